import { formOfName, isNamedApidoc, prologOf, verdictOf } from '../catalog/verdict';
import type { SourceFormat } from '../shared/formats';
import { IMPORTS, titlesOf } from '../shared/formats';
import { IMPORTERS } from './import';
import { ConversionError, UnknownFormatError } from './outcome';

/** Detects by content. The name only says whether a file is Markdown, or is apidoc by its `.apidoc` suffix. */
export function detectFormat(text: string, file: string): SourceFormat {
  const form = formOfName(file);
  const fail = (cause: string): never => {
    throw new UnknownFormatError(`${file}: ${cause}.`);
  };
  if (text.trim() === '') throw new ConversionError(`${file}: the file is empty`);
  if (form && isNamedApidoc(file)) return form === 'xml' ? 'xml' : 'md';
  const isMarkdown = (): boolean => verdictOf(text, 'markdown').kind !== 'other';
  if (form === 'markdown')
    return isMarkdown()
      ? 'md'
      : fail('this Markdown is not apidoc, as its first heading is not "# refname -- abstract"');

  const root = /^\s*</.test(text) ? (/^<([^\s/>]+)/.exec(text.slice(prologOf(text).end))?.[1] ?? '') : undefined;
  if (root !== undefined && verdictOf(text, 'xml').kind === 'apidoc') return 'xml';
  const other = IMPORTS.find((name) => IMPORTERS[name].recognises(text, root));
  if (other) return other;
  if ((root === undefined || form === undefined) && isMarkdown()) return 'md';
  if (root === undefined) return fail(`this is neither apidoc, ${titlesOf(IMPORTS, 'nor')}`);
  if (root === 'apidoc') return fail("its <apidoc> holds no <system>, so it is another tool's file");
  return fail(root ? `no format that can be read has the root element <${root}>` : 'it has no root element');
}
