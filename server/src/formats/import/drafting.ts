import { STATUS_PHRASES } from '../../model/http';
import { validName } from '../../model/names';
import { enumValues, fitsType } from '../../model/param-types';
import { defaultOf } from '../../model/schema';
import { collapse, dedent } from '../../model/text';
import type { Api, HttpService, Param, Prose, Response, System } from '../../model/types';
import { applyEdits, replace } from '../../syntax/edits';
import { escapeMarkdown } from '../../syntax/prose/escape';
import { percentEncode, SCHEME } from '../../syntax/prose/references';
import { referencesInMarkdown } from '../../syntax/prose/scan';
import { withLf } from '../../syntax/tree';
import { readUriTemplate } from '../../syntax/uri-template';
import { containMarkdown } from '../../syntax/markdown/contain';

/** Helpers with which the importers build a model. */

/** Makes valid, unique names, the same on every run: `get`, `get-2`, `get-3`. */
export class Names {
  private readonly uses = new Map<string, number>();

  constructor(private readonly kind: 'system' | 'api') {}

  take(wanted: string, fallback: string): string {
    const valid = validName(this.kind, wanted).replace(/^--$/, '') || fallback;
    let name = valid;
    for (let number = this.uses.get(valid) ?? 1; this.uses.has(name); this.uses.set(valid, number))
      name = `${valid}-${++number}`;
    this.uses.set(name, 1);
    return name;
  }
}

/** A title as a refname: lower case, with hyphens. */
export function slug(title: string): string {
  return title
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}_]+/gu, '-')
    .replace(/^-|-$/g, '');
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function titled(title: string, body: string): string {
  return body && `### ${title}\n\n${body}`;
}

/** Whether Markdown is more than one paragraph, and so more than a table's cell can hold. */
export function hasBlocks(markdown: string): boolean {
  return /\n[ \t]*\n|\n[ \t]*(?:[-*+] |\d+[.)] |[>|#]|```|~~~)/.test(markdown.trim());
}

/** A table of Markdown cells. A cell with several blocks goes below the table. Empty columns are left out. */
export function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return '';
  const shown = titles.map((_, column) => column).filter((column) => rows.some((row) => row[column]));
  const cell = (markdown: string): string =>
    hasBlocks(markdown) ? 'See below.' : collapse(markdown).replace(/(?<!\\)\|/g, '\\|');
  const line = (cells: readonly string[]): string => `| ${shown.map((column) => cell(cells[column])).join(' | ')} |`;
  const below = rows.flatMap((row) =>
    row
      .filter(hasBlocks)
      .map((blocks) => `${hasBlocks(row[0]) || row[0] === '' ? 'More' : `About ${collapse(row[0])}`}:\n\n${blocks}`),
  );
  return paragraphs([line(titles), line(titles.map(() => '---')), ...rows.map(line)].join('\n'), ...below);
}

/** One line of plain text as Markdown, with no more escapes than a person would write. A web address becomes a link. */
export function escaped(text: string): string {
  return text
    .split(/(?<![\p{L}\p{N}])(https?:\/\/[^\s<>|`\\"]*[\p{L}\p{N}/])/u)
    .map((part, index) =>
      index % 2 === 1
        ? `<${part}>`
        : escapeMarkdown(part).replace(
            /\\\\|(?<=[\p{L}\p{N}])\\_(?=[\p{L}\p{N}])|\\&(?!\\?#|\w+;)|(?<=\S ?)\\(?:>|#(?=\w))/gu,
            (escape) => (escape === '\\\\' ? escape : escape[1]),
          ),
    )
    .join('');
}

export function link(label: string, url: string): string {
  return `[${label}](${url
    .trim()
    .replace(/[\s()<>\\]/g, percentEncode)
    .replace(/^apidoc:/, 'apidoc%3A')})`;
}

export function linkToEntry(label: string, reference: string): string {
  return `[${label}](${SCHEME}${percentEncode(reference)})`;
}

/** Another tool's plain text, as Markdown that keeps its paragraphs. */
export function plainText(text: string): string {
  return paragraphs(
    ...withLf(text)
      .split(/\n\s*\n/)
      .map((paragraph) => escaped(collapse(paragraph))),
  );
}

/** Escapes another tool's Markdown, so that nothing in it is read as an apidoc reference or section. */
export function foreignMarkdown(text: string): string {
  const contained = containMarkdown(dedent(withLf(text), false, true), true).text;
  return applyEdits(
    contained,
    referencesInMarkdown(contained).map(({ start }) => replace({ start: start - 1, end: start }, '&#58;')),
  );
}

const MAX_ABSTRACT = 140;

/** The first sentence of a plain text, and whether that is all of it. */
export function firstSentence(text: string): { abstract: string; isAll: boolean } {
  const paragraph = collapse(text.trim().split(/\n\s*\n/, 1)[0]);
  const sentence =
    paragraph.length <= MAX_ABSTRACT ? paragraph : (/^.*?[.!?](?= \p{Lu}|$)/u.exec(paragraph)?.[0] ?? paragraph);
  const abstract =
    sentence.length <= MAX_ABSTRACT
      ? sentence
      : `${sentence.slice(0, MAX_ABSTRACT).replace(/ \S*$/, '').toWellFormed()} …`;
  return { abstract, isAll: abstract === collapse(text) };
}

function prose(text: string | undefined): Prose | undefined {
  return text ? { format: 'markdown', text } : undefined;
}

export function system(refname: string, abstract: string, description: string, apis: Api[]): System {
  return {
    refname,
    abstract: collapse(abstract) || refname,
    classes: [],
    uses: [],
    links: [],
    description: prose(description),
    apis,
  };
}

export function api(
  refname: string,
  abstract: string,
  synopsis: Api['synopsis'],
  description: string,
  examples?: string,
): Api {
  return {
    refname,
    dataflow: 'pull',
    abstract: collapse(abstract) || refname,
    synopsis,
    description: prose(description),
    examples: prose(examples),
  };
}

/** Braces in `action` that are not placeholders are percent-encoded, and `{{id}}` becomes `{id}`. */
export function service(method: string, action: string, parts: Partial<HttpService>): HttpService {
  const braceEdits = readUriTemplate(action).faults.map((fault) =>
    replace(
      fault,
      fault.kind === 'doubled'
        ? action.slice(fault.start + 1, fault.end - 1)
        : encodeURIComponent(action.slice(fault.start, fault.end)),
    ),
  );
  const enctype = defaultOf('httpservice', 'enctype')!;
  return {
    kind: 'httpservice',
    method: method.toUpperCase(),
    action: applyEdits(action, braceEdits) || '/',
    enctype,
    headers: [],
    params: [],
    responses: [],
    ...parts,
  };
}

export function response(code: number, parts: Partial<Response>): Response {
  return { code, message: STATUS_PHRASES.get(code) ?? '', headers: [], ...parts };
}

/** An enum type for the values, if they can all be written in one. */
export function enumOf(values: readonly string[]): string | undefined {
  const type = `enum(${values.join(',')})`;
  return values.length > 0 && enumValues(type)?.join('\n') === values.join('\n') && !/[\t\r\n]/.test(type)
    ? type
    : undefined;
}

/** If the param is required, or its default does not fit its type, the default goes into the text. */
export function param(
  name: string,
  type: string,
  required: boolean,
  preset: string | undefined,
  sentences: (string | false | undefined)[],
): Param {
  const fits = preset !== undefined && !required && (preset === '' || fitsType(preset, type));
  const parts = [...sentences, preset !== undefined && !fits && `Default: ${preset}`]
    .map((part) => collapse(part || ''))
    .filter(Boolean);
  const text = parts.map((part) => (parts.length === 1 || /[.!?:]$/.test(part) ? part : `${part}.`)).join(' ');
  return { name, type, default: fits ? preset : undefined, optional: !required, in: 'query', text };
}
