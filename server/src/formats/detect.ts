import { formOfName, isNamedApidoc, prologOf, verdictOf } from '../catalog/verdict';
import { ConversionError, UnknownFormatError } from './outcome';
import { MXMLDOC_ITEMS } from './import/mxmldoc';
import type { SourceFormat } from '../shared/formats';

/** By content. The file's name only tells Markdown from the rest, and vouches for a `.apidoc` file. */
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

  if (/^\s*</.test(text)) {
    const root = /^<([^\s/>]+)/.exec(text.slice(prologOf(text).end))?.[1] ?? '';
    if (verdictOf(text, 'xml').kind === 'apidoc') return 'xml';
    if (root === 'API') return 'mozilla';
    if (root === 'config' || root === 'method') return 'apidox';
    if (root === 'mxmldoc' || root === 'codedoc' || MXMLDOC_ITEMS.includes(root)) return 'mxmldoc';
    if (form === undefined && isMarkdown()) return 'md';
    return fail(
      root === 'apidoc'
        ? "its <apidoc> holds no <system>, so it is another tool's file"
        : root
          ? `no format that can be read has the root element <${root}>`
          : 'it has no root element',
    );
  }
  if (/^\s*\{/.test(text) || /^["']?(?:openapi|swagger)["']?\s*:/m.test(text)) return 'openapi';
  return isMarkdown() ? 'md' : fail('this is neither apidoc, Apidox, Mozilla APIDOC, mxmldoc nor OpenAPI');
}
