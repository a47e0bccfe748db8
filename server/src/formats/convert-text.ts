import { dump } from 'js-yaml';
import { Document } from '../catalog/document';
import { verdictOf } from '../catalog/verdict';
import { format } from '../features/format';
import { buildModel, systemElements } from '../model/build';
import { withDerivedValues } from '../model/derived';
import { formatReference } from '../model/names';
import { scansOf } from '../model/prose-scans';
import { GRAMMAR } from '../model/schema';
import type { Apidoc } from '../model/types';
import { RULES } from '../rule-table';
import type { TargetFormat } from '../shared/formats';
import { FORBIDDEN, replaceForbidden } from '../syntax/characters';
import { applyEdits } from '../syntax/edits';
import { SYSTEM_TAGS } from '../syntax/markdown/tags';
import { counted } from '../syntax/problem';
import { read } from '../syntax/read';
import { closest, descendants, type Form, type Tree, Trivia } from '../syntax/tree';
import { withChecksums } from './checksums';
import { writeDocbook } from './export/docbook';
import { writeMan } from './export/man';
import { writeMarkdown } from './export/markdown';
import { writeOpenApi } from './export/openapi';
import { writeXml } from './export/xml';
import { ConversionError, LossError, type Notes } from './outcome';
import { writtenSynopses } from './written-synopses';

export interface Output {
  readonly format: TargetFormat;
  readonly lossy?: boolean;
  /** The source's path relative to the output, for the "Generated from" comment. */
  readonly sourcePath?: string;
  /** OpenAPI as YAML, not JSON. */
  readonly yaml?: boolean;
  /** The date on a manual page. */
  readonly date: Date;
}

const MAX_LISTED = 20;
/** The indentation of a synopsis in XML, where it stands inside `apidoc`, `system` and `api`. */
const SYNOPSIS_INDENT = 6;

function refuse(
  lines: readonly string[],
  conclusion: string,
  Refusal: typeof ConversionError = ConversionError,
): never {
  const more = lines.length > MAX_LISTED ? [`and ${lines.length - MAX_LISTED} more`] : [];
  throw new Refusal([...lines.slice(0, MAX_LISTED), ...more, conclusion].join('\n'));
}

/** Reads a document, and throws if it has a problem that would make the conversion lose content. */
function checked(text: string, form: Form, file: string, quiet: boolean, notes: Notes): Document {
  const document = new Document(text, { id: file, form, quiet });
  const at = (offset: number, message: string): string => {
    return `${file}:${document.lines.placeOf(offset)}: ${message}`;
  };
  const problems = document.summary.problems
    .filter(({ code }) => !quiet || code === 'merge-conflict')
    .sort((a, b) => a.span.start - b.span.start);
  const losses = problems
    .filter(({ code }) => RULES[code].traits.convert === 'stops')
    .map(({ span, message, code }) => at(span.start, `${message} (${code})`));
  if (losses.length > 0) refuse(losses, 'Nothing was converted, as content would be lost.');
  for (const { span, message, code } of problems)
    if (RULES[code].traits.convert === 'remarks') notes.addLocated(at(span.start, `${message} (${code})`));
  const forbidden = FORBIDDEN.exec(text);
  if (forbidden)
    refuse([at(forbidden.index, 'This control character cannot be converted. Remove it.')], 'Nothing was converted.');
  return document;
}

/** Whether Markdown has front matter, or comments before its first heading or among a system's tags. */
function leavesRemarksBehind(tree: Tree): boolean {
  const systems = systemElements(tree);
  const heads = systems.map((system) =>
    tree.text.slice(
      system.nameSpan.end,
      system.elements().findLast(({ name }) => SYSTEM_TAGS.includes(name))?.start ?? 0,
    ),
  );
  return (
    /^---|<!--/.test(tree.text.slice(0, systems[0].start)) || heads.some((head) => /<!--(?! imported )/.test(head))
  );
}

function dropsDefinition({ root }: Tree, model: Apidoc): boolean {
  const definitions = root
    .elements('description')
    .flatMap(scansOf)
    .flatMap(({ scan }) => scan.definitions);
  const all = definitions.length > 0 ? JSON.stringify(model) : '';
  return definitions.some(({ source }) => !all.includes(JSON.stringify(source).slice(1, -1)));
}

function formatted(text: string, form: Form): string {
  return applyEdits(text, format(read(text, form, GRAMMAR), '  '));
}

function toMarkdown(tree: Tree, model: Apidoc, file: string, lossy: boolean, notes: Notes): string {
  const { text, losses, remarks } = writeMarkdown(model, writtenSynopses(tree, model, 0));
  if (losses.length > 0 && !lossy)
    refuse(
      losses.map((loss) => `${file}: ${loss}`),
      'Nothing was converted.',
      LossError,
    );
  for (const line of [...losses, ...remarks]) notes.add(line);
  const outside = [tree.root, ...descendants(tree.root)].filter((element) => !closest(element, 'synopsis'));
  const comments = outside.flatMap(({ children }) =>
    children.filter(
      (node) =>
        node instanceof Trivia &&
        /^<!--(?! Generated from | imported )/.test(tree.text.slice(node.start, node.start + 20)),
    ),
  );
  if (comments.length > 0) notes.add(`left out ${counted(comments.length, 'XML comment')}`);
  if (verdictOf(text, 'markdown').kind !== 'apidoc')
    notes.add('nothing in the result shows that it is apidoc; give it a name that ends in .apidoc.md');
  return formatted(text, 'markdown');
}

/** Converts apidoc, in either form. It reads that text alone, so unresolved references do not matter. */
export function convertApidoc(
  text: string,
  form: Form,
  file: string,
  quiet: boolean,
  target: Output,
  notes: Notes,
): string {
  const document = checked(text, form, file, quiet, notes);
  const { tree } = document;
  const model = buildModel(tree);
  if (target.format === 'json') return `${JSON.stringify(withDerivedValues(model), undefined, 2)}\n`;
  if (target.format === 'xml' && form === 'xml')
    return text.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/, '$1UTF-8');
  if (model.systems.length === 0) throw new ConversionError(`${file}: it has no system to convert`);
  if (target.format !== 'md' && dropsDefinition(tree, model))
    notes.add('left out a definition above the first heading that nothing uses');
  switch (target.format) {
    case 'xml':
      if (leavesRemarksBehind(tree)) notes.add('left out the front matter and the comments that stand before any text');
      return formatted(writeXml(model, writtenSynopses(tree, model, SYNOPSIS_INDENT), target.sourcePath), 'xml');
    case 'md':
      return form === 'markdown' ? text : toMarkdown(tree, model, file, target.lossy ?? false, notes);
    case 'docbook':
      return writeDocbook(withDerivedValues(model), (name) => {
        const anchor = document.anchors.find(name);
        return anchor && formatReference({ system: anchor.system.head.name, api: anchor.api?.name });
      });
    case 'man':
      return writeMan(withDerivedValues(model), target.date);
    case 'openapi': {
      const description = writeOpenApi(model, notes);
      if (!description)
        throw new ConversionError(
          [...notes.lines, `${file}: it has no HTTP service that OpenAPI can describe`].join('\n'),
        );
      const json = `${JSON.stringify(description, undefined, 2)}\n`;
      return target.yaml ? dump(JSON.parse(json), { lineWidth: 120 }) : json;
    }
  }
}

/**
 * Converts a model that was read from another format. It is written as XML first, so that it gets the same checks and
 * defaults as an author's file.
 */
export function convertModel(
  model: Apidoc,
  file: string,
  target: Output,
  notes: Notes,
  hasChecksums: boolean = false,
): string {
  const xml = replaceForbidden(writeXml(model, hasChecksums ? withChecksums(model) : undefined), () => {
    notes.add('replaced a character that XML cannot hold');
    return '\uFFFD';
  });
  return convertApidoc(xml, 'xml', `${file} (as apidoc)`, false, target, notes);
}
