import { checksumOf, type Checksums, checksumsIn, commentOf, partNameOf } from '../formats/checksums';
import { withoutClosingMarks } from '../formats/export/markdown';
import { block, leaf } from '../formats/xml-lines';
import type { Api, HttpService, Response, System } from '../model/types';
import { lineEnd, skipSpace, skipSpaceBack } from '../syntax/characters';
import { insert, remove, replace } from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import { containMarkdown } from '../syntax/markdown/contain';
import type { Element, Span } from '../syntax/tree';
import type { Editor } from './editor';
import { responseLike } from './services';
import type { Subject } from './source';

/** A text or a sample, in the document and in the source. */
interface Part {
  /** Its name among the checksums. */
  readonly name: string;
  readonly title: string;
  readonly current: string | undefined;
  readonly theirs: string | undefined;
  /** The source's text with links that work in this document. */
  readonly fitted?: string;
  /** Writes a text, or with none removes the part. */
  write(text: string | undefined): Edit[];
}

export interface Block extends Pick<Subject, 'editor' | 'tell'> {
  /** The `system` or `api` element. */
  readonly element: Element;
  fitLinks(text: string): string;
}

/**
 * Fills the parts that are empty, and rewrites those that are still as an import wrote them. `holder` has the comment
 * with the checksums.
 */
function updateParts({ editor, tell }: Block, holder: Element, parts: readonly Part[]): void {
  const comment = checksumsIn(editor.tree, holder);
  const old: Checksums = comment?.checksums ?? new Map<string, string>();
  const checksums: Checksums = new Map();
  const edits: Edit[] = [];
  const names = new Set(parts.map(({ name }) => name));
  for (const part of parts) {
    const { name, title, theirs, fitted = theirs } = part;
    const [own, ...sources] = [part.current, theirs, fitted].map((text) =>
      text?.trim() ? checksumOf(text) : undefined,
    );
    const noted = old.get(name);
    // A response may have got another code, and its checksum is then under a name that no part has.
    const isImported =
      own !== undefined &&
      (noted === undefined ? [...old].some(([other, sum]) => sum === own && !names.has(other)) : noted === own);
    // The source's text is the same, but a heading that it links to has moved to another file.
    const hasMovedLink = isImported && own !== sources[1] && fitted?.split('](').length === theirs?.split('](').length;
    if (sources.includes(own) && !hasMovedLink) {
      if (own !== undefined && (isImported || noted)) checksums.set(name, own);
    } else if (isImported || (own === undefined && noted === undefined)) {
      edits.push(...part.write(sources[1] === undefined ? undefined : fitted));
      if (sources[1] !== undefined) checksums.set(name, sources[1]);
    } else if (noted !== undefined) {
      checksums.set(name, noted);
      if (own !== undefined && !sources.includes(noted))
        tell('note', `The source of its ${title} has changed. That has been edited here, so it stays.`);
    }
  }
  const isSame = old.size === checksums.size && [...checksums].every(([name, sum]) => old.get(name) === sum);
  if (!isSame && comment)
    edits.push(checksums.size > 0 ? replace(comment.span, commentOf(checksums)) : remove(editor.tree, comment.span));
  else if (!isSame && holder.ending === 'implied')
    edits.unshift(insert(endOfHeading(editor, holder), editor.eol.repeat(2) + commentOf(checksums)));
  else if (!isSame) edits.unshift(editor.insertion(holder, [[commentOf(checksums)]]));
  // Two of these may go to the same offset, and then stand in this order.
  editor.edits.push(...edits);
}

function endOfHeading({ tree }: Editor, section: Element): number {
  return lineEnd(tree.text, section.start);
}

function trimmed({ tree: { text } }: Editor, { start, end }: Span): Span {
  return { start: skipSpace(text, start), end: skipSpaceBack(text, end) };
}

function writeInMarkdown(editor: Editor, section: Element, name: string, markdown: string | undefined): Edit[] {
  const { text } = editor.tree;
  const old = section.child(name);
  const contained = markdown && containMarkdown(markdown, name === 'description' && section.name === 'api').text;
  const lines =
    contained && (name === 'examples' ? `### Examples\n\n${contained}` : contained).replaceAll('\n', editor.eol);
  // A synopsis may split a description in two.
  const pieces = (name === 'examples' && old ? [old] : (old?.children ?? [])).map((piece) => trimmed(editor, piece));
  const removals = pieces.map(({ start, end }) => ({ start: skipSpaceBack(text, start), end, text: '' }));
  if (!lines) return removals;
  if (pieces.length > 0) return [replace(pieces[0], lines), ...removals.slice(1)];
  const next = name === 'examples' ? undefined : (section.child('examples') ?? section.child('api'));
  return [insert(editor.endOfTextBefore(next?.start ?? section.end), editor.eol.repeat(2) + lines)];
}

/** Writes an element with text. A new one comes after the last child that `follows` names. */
function writeElement(
  editor: Editor,
  parent: Element,
  name: string,
  text: string | undefined,
  follows: RegExp,
): Edit[] {
  const old = parent.child(name);
  if (text === undefined) return old ? [remove(editor.tree, old)] : [];
  if (old) return [editor.replacement(old, block(name, text))];
  return [
    editor.insertion(
      parent,
      [block(name, text)],
      parent.elements().findLast((each) => follows.test(each.name)),
    ),
  ];
}

function prosePart(
  own: Block,
  name: 'description' | 'examples',
  current: string | undefined,
  theirs: string | undefined,
): Part {
  const { editor, element } = own;
  const follows = name === 'examples' ? /./ : /^(?!api|examples)/;
  return {
    name,
    title: name,
    current,
    theirs,
    fitted: theirs && own.fitLinks(theirs),
    write: (text) =>
      element.ending === 'implied'
        ? writeInMarkdown(editor, element, name, text)
        : writeElement(editor, element, name, text, follows),
  };
}

function sampleParts(editor: Editor, element: Element, current: HttpService, theirs: HttpService): Part[] {
  const partsOf = (
    where: string,
    parent: Element,
    own: HttpService | Response,
    other?: HttpService | Response,
  ): Part[] => [
    {
      name: partNameOf(own),
      title: `sample of ${where}`,
      current: own.content,
      theirs: other?.content,
      write: (text) => writeElement(editor, parent, 'content', text, /^httpheader$/),
    },
    ...own.headers.map((header, index): Part => {
      const holder = parent.elements('httpheader')[index];
      const source = other?.headers.find(({ name }) => name.toLowerCase() === header.name.toLowerCase());
      return {
        name: partNameOf(own, header),
        title: `header ${header.name}`,
        current: header.value,
        theirs: source?.value,
        write: (text) => (source ? editor.textEdits(holder, text ?? '') : [remove(editor.tree, holder)]),
      };
    }),
  ];
  const elements = element.elements('httpresponse');
  const parts = [
    ...partsOf('the request', element, current, theirs),
    ...current.responses.flatMap((response, index) =>
      partsOf(`the response ${response.code}`, elements[index], response, responseLike(response, theirs.responses)),
    ),
  ];
  // Of several cases with one code and type, only the first is the source's.
  return parts.filter(({ name }, index) => parts.findIndex((other) => other.name === name) === index);
}

/** An abstract that only repeats the name counts as empty, as an import writes that when it has none. */
function fillAbstract({ editor, element }: Block, current: Api, { abstract, refname }: Api): void {
  if (abstract === refname || abstract === current.abstract || ![current.refname, ''].includes(current.abstract))
    return;
  const old = element.child('abstract');
  if (element.ending === 'implied') {
    const start = element.attribute('refname')!.end;
    editor.add({ start, end: endOfHeading(editor, element), text: ` -- ${withoutClosingMarks(abstract)}` });
  } else if (old) editor.setText(old, abstract);
  else editor.add(editor.insertion(element, [leaf('abstract', {}, abstract)]));
}

/** One round for an API's abstract, texts and samples. `index` is that of the synopsis which the source has. */
export function updateWordsOfApi(own: Block, current: Api, theirs: Api, index: number): void {
  const { editor, element } = own;
  fillAbstract(own, current, theirs);
  if (editor.edits.length > 0) return;
  const holder = element.child('synopsis')!;
  const [service, operation] = [current.synopsis[index], theirs.synopsis[0]];
  updateParts(own, holder, [
    prosePart(own, 'description', current.description?.text, theirs.description?.text),
    prosePart(own, 'examples', current.examples?.text, theirs.examples?.text),
    ...(service.kind === 'httpservice' && operation.kind === 'httpservice'
      ? sampleParts(editor, holder.elements()[index], service, operation)
      : []),
  ]);
}

export function updateWordsOfSystem(own: Block, current: System, theirs: System): void {
  updateParts(own, own.element, [prosePart(own, 'description', current.description?.text, theirs.description?.text)]);
}
