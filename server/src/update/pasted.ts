import type { Document } from '../catalog/document';
import { UTF8 } from '../files/encoding';
import { columnLines, partLines } from '../formats/export/xml';
import { csvColumnsOf, layoutOf } from '../formats/import/csv/layout';
import { apisOfSchema } from '../formats/import/sql';
import { readSql } from '../formats/import/sql/reader';
import type { XmlLines } from '../formats/xml-lines';
import type { Relation } from '../model/types';
import { skipSpace, skipSpaceBack } from '../syntax/characters';
import { addAttribute, indentAt, indentUnit, replace } from '../syntax/edits';
import type { Edit, Fix } from '../syntax/fix';
import { elementAt, type Span, touches } from '../syntax/tree';
import { Editor } from './editor';

/** The tags that may stand around a pasted text. The text itself is no XML, and may hold `<` and `&`. */
const TAG = /<\/?(synopsis|dbtable|dbview|csv-file|column|file|httpservice|command)(?:\s[^<>]*)?>|<!--[^]*?-->/g;

interface Pasted extends Span {
  /** The name of the element that it stands in, and where that starts. */
  readonly parent: string;
  readonly parentStart: number;
}

/** The text between two tags of a synopsis that the offset is in, or is next to. */
function pastedAt(text: string, offset: number): Pasted | undefined {
  const open: { name: string; start: number }[] = [];
  let position = text.lastIndexOf('<synopsis', offset);
  if (position < 0) return undefined;
  TAG.lastIndex = position;
  for (let tag = TAG.exec(text); tag && position <= offset; tag = TAG.exec(text)) {
    const parent = open.at(-1);
    const start = skipSpace(text, position, tag.index);
    if (parent && start < tag.index && touches({ start: position, end: tag.index }, offset))
      return { start, end: skipSpaceBack(text, tag.index), parent: parent.name, parentStart: parent.start };
    if (tag[0].startsWith('</')) open.pop();
    else if (tag[1] && !tag[0].endsWith('/>')) open.push({ name: tag[1], start: tag.index });
    position = TAG.lastIndex;
  }
  return undefined;
}

function replacement({ tree, text }: Document, pasted: Pasted, items: readonly XmlLines[]): Edit {
  const editor = new Editor(tree, indentUnit(text));
  const outer = indentAt(text, pasted.parentStart) ?? '';
  const indent = outer + indentUnit(text);
  const markup = items.map((lines) => editor.eol + indent + editor.laidOut(lines, indent)).join('');
  const end = skipSpace(text, pasted.end);
  return replace(
    { start: skipSpaceBack(text, pasted.start), end },
    markup + editor.eol + (text.startsWith('</', end) ? outer : indent),
  );
}

function fromHeaderRow(document: Document, pasted: Pasted): Fix | undefined {
  const layout = layoutOf({ text: document.text.slice(pasted.start, pasted.end), encoding: UTF8 });
  if (!layout) return undefined;
  const edits = [replacement(document, pasted, columnLines(csvColumnsOf(layout, true)))];
  const holder = elementAt(document.tree.root, pasted.parentStart + 1);
  // A spreadsheet copies its cells with tabs between them, whatever the file has.
  const { separator = ',' } = layout;
  if (holder.name === 'csv-file' && !holder.attribute('separator') && !/[,\t]/.test(separator))
    edits.push(addAttribute(holder, 'separator', separator));
  return { title: 'Make columns of this header row', edits };
}

function fromStatements(document: Document, pasted: Pasted): Fix | undefined {
  const text = document.text.slice(pasted.start, pasted.end);
  const schema = readSql([{ name: '', text }]);
  const tables = [...apisOfSchema(schema)];
  if (tables.length === 0 || schema.cutShort || tables.some(([{ columns }]) => columns.length === 0)) return undefined;
  const relations = tables.map(([, { synopsis }]) => synopsis[0] as Relation);
  if (pasted.parent !== 'synopsis' && relations.length > 1) return undefined;
  const items =
    pasted.parent === 'synopsis'
      ? relations.map((relation) => partLines(relation, ''))
      : columnLines(relations[0].columns);
  const isWhole = tables.every(([{ doubt }]) => doubt === undefined);
  return {
    title: isWhole ? 'Make columns of this SQL' : 'Make columns of this SQL, as far as they can be known',
    edits: [replacement(document, pasted, items)],
  };
}

/** The fix for a header row in a `csv-file`, or a `CREATE TABLE` or `CREATE VIEW` in a synopsis. */
export function columnsOfPasted(document: Document, offset: number): Fix | undefined {
  const pasted = pastedAt(document.text, offset);
  if (pasted?.parent === 'csv-file') return fromHeaderRow(document, pasted);
  return pasted && ['synopsis', 'dbtable', 'dbview'].includes(pasted.parent)
    ? fromStatements(document, pasted)
    : undefined;
}
