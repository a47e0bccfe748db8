import { Document } from '../../catalog/document';
import { elementOf } from '../../catalog/targets';
import { verdictOf } from '../../catalog/verdict';
import { systemElements } from '../../model/build';
import { type Address, nameFault } from '../../model/names';
import { skipSpaceBack } from '../../syntax/characters';
import { applyEdits, eolOf, escapeAttribute, indentUnit, insert, insertChild } from '../../syntax/edits';
import type { Edit, Fix } from '../../syntax/fix';
import { quote } from '../../syntax/problem';
import type { Element, Span, Tree } from '../../syntax/tree';
import type { Context } from '../common/context';

/** A fix, and the document that its edits go to. */
export interface DocumentFix extends Fix {
  readonly document: Document;
  /** A file to create beside the document. */
  readonly newFile?: { readonly name: string; readonly text: string };
  /** The placeholder to select afterwards. Its offsets are in the new file, or else in the edited document. */
  readonly selects?: Span;
}

const TODO = 'TODO';
/** Trying out an edit means reading the whole text again, which is skipped in a text longer than this. */
const MAX_TRIED_LENGTH = 200_000;

/** The fixes that create the system or the API that an unresolved reference names. */
export function creationsOf({ catalog, document }: Context, address: Address): DocumentFix[] {
  const { system, api } = address;
  if (nameFault('system', system) || (api !== undefined && nameFault('api', api))) return [];
  const owner = catalog.resolve({ system }, document);
  const defining = owner?.document ?? document;
  const places = owner
    ? placesForApi(defining.tree, elementOf(defining, owner.system.head), api!)
    : placesForSystem(defining.tree, address);
  const edit = defining.quiet ? undefined : places.find((each) => defines(defining, each, address));
  const title = owner ? `Create the API ${quote(api!)} in ${quote(system)}` : `Create the system ${quote(system)}`;
  const inPlace = edit
    ? [{ title, edits: [edit], document: defining, selects: abstractIn(edit.text, edit.start) }]
    : [];
  return owner ? inPlace : [...inPlace, inNewFile(document, address)];
}

function abstractIn(text: string, base: number): Span {
  const start = base + /(?<= -- |<abstract>)TODO/.exec(text)!.index;
  return { start, end: start + TODO.length };
}

/** Whether the edit really defines the name. It does not if the new heading lands in an unclosed code fence. */
function defines(document: Document, edit: Edit, { system, api }: Address): boolean {
  if (document.form === 'xml' || document.text.length > MAX_TRIED_LENGTH) return true;
  return new Document(applyEdits(document.text, [edit]), document).summary.systems.some(
    ({ head, apisByName }) => head.name === system && (api === undefined || apisByName.has(api)),
  );
}

function xmlLines(kind: string, name: string, inner: string[] = []): string[] {
  return [
    `<${kind} refname="${escapeAttribute(name)}">`,
    ...[`<abstract>${TODO}</abstract>`, ...inner].map((line) => `\t${line}`),
    `</${kind}>`,
  ];
}

function systemLines({ system, api }: Address): string[] {
  return xmlLines('system', system, api === undefined ? [] : xmlLines('api', api));
}

function systemHeadings({ system, api }: Address): string[] {
  return [`# ${system} -- ${TODO}`, ...(api === undefined ? [] : [`## ${api} -- ${TODO}`])];
}

/** The edits that could add the headings, the best first: at the end, or else before the last section. */
function placesForHeadings({ text }: Tree, end: number, last: Element | undefined, headings: string[]): Edit[] {
  const gap = eolOf(text).repeat(2);
  const sections = headings.join(gap);
  return [insert(skipSpaceBack(text, end), gap + sections), ...(last ? [insert(last.start, sections + gap)] : [])];
}

function placesForApi(tree: Tree, system: Element, name: string): Edit[] {
  if (tree.form === 'markdown')
    return placesForHeadings(tree, system.end, system.elements('api').at(-1), [`## ${name} -- ${TODO}`]);
  return system.ending === 'missing'
    ? []
    : [insertChild(tree, system, xmlLines('api', name), system.elements().at(-1))];
}

function placesForSystem(tree: Tree, address: Address): Edit[] {
  const last = systemElements(tree).at(-1)!;
  if (tree.form === 'markdown') return placesForHeadings(tree, tree.text.length, last, systemHeadings(address));
  return last.ending === 'missing' ? [] : [insertChild(tree, last.parent!, systemLines(address), last)];
}

/** The fix that creates a new file. It has the same form, line ends and indentation as the document. */
function inNewFile(document: Document, address: Address): DocumentFix {
  const unit = indentUnit(document.text);
  const body = systemLines(address).map((line) => unit + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length)));
  const lines =
    document.form === 'xml'
      ? ['<?xml version="1.0" encoding="UTF-8"?>', '<apidoc>', ...body, '</apidoc>', '']
      : systemHeadings(address).flatMap((heading) => [heading, '']);
  const text = lines.join(eolOf(document.text));
  const extension =
    document.form === 'xml' ? '.xml' : verdictOf(text, 'markdown').kind === 'other' ? '.apidoc.md' : '.md';
  const name = address.system.replace(/[^\p{L}\p{N}\p{M}._-]/gu, '-').slice(0, 60) + extension;
  const title = `Create the system ${quote(address.system)} in a new file, ${name}`;
  return { title, edits: [], document, newFile: { name, text }, selects: abstractIn(text, 0) };
}
