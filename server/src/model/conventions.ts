/**
 * The format has no place for a required header, a credential, an upload or a tag. These conventions carry them in
 * text that is valid for every apidoc tool. docs/format.md describes them.
 */
import { unescapeMarkdown } from '../syntax/prose/escape';
import type { Header, Param } from './types';

/** `{token}` in a header's value, which the caller must fill in. */
export const BLANK = /\{([\p{L}\p{N}_][\p{L}\p{N}_.-]*)\}/gu;

export function blanksIn(headers: readonly Header[]): string[] {
  return [...new Set(headers.flatMap(({ value }) => Array.from(value.matchAll(BLANK), (match) => match[1])))];
}

/** At the start of a param's text, `(form)` makes it a field of the body whatever the method, and `(file)` an upload. */
export function fieldMarkOf(text: string): '(form)' | '(file)' | undefined {
  return /^\((?:form|file)\)(?= |$)/.exec(text)?.[0] as '(form)' | '(file)' | undefined;
}

export function isUpload(param: Param): boolean {
  return param.in === 'body' && fieldMarkOf(param.text) === '(file)';
}

/** The first tag on a description's line `Tags: pets, shop.` */
export function firstTagIn(description: string): string | undefined {
  const written = description.includes('Tags: ') ? /^[ \t]*Tags: ((?:\\.|[^\\,\r\n])+)(,?)/m.exec(description) : null;
  const tag = written?.[2] ? written[1] : written?.[1].replace(/\.\s*$/, '');
  return tag && unescapeMarkdown(tag).trim();
}
