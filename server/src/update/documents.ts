import { Document } from '../catalog/document';
import { type Definition, elementOf } from '../catalog/targets';
import { parseErrorOf } from '../changes/parse-errors';
import { withoutClosingMarks } from '../formats/export/markdown';
import { apiLines, synopsisLines } from '../formats/export/xml';
import { buildApi, buildSystem } from '../model/build';
import { groupBy } from '../model/group-by';
import { formatReference } from '../model/names';
import type { Api, Synopsis } from '../model/types';
import { applyEdits, indentUnit, insert } from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import { Editor } from './editor';
import type { Match, Tell } from './matching';
import { withoutSamples } from './services';
import type { Source } from './source';
import { updateWordsOfApi, updateWordsOfSystem } from './words';

/** What one document gets from the sources. */
export interface Work {
  readonly matches: readonly Match[];
  /** By a system's name, the source whose description is that system's. */
  readonly systems: ReadonlyMap<string, Source>;
  /** Makes the links in a source's text work in the document, as it now stands. */
  fitLinks(text: string, source: Source, document: Document): string;
}

/** Each round makes edits of one kind, and an API needs about ten rounds at most. */
const MAX_ROUNDS = 30;

/** An edit that cannot be made without harm. The document then stays as it is. */
export class CannotUpdate extends Error {}

function definitionIn(document: Document, name: string): Definition {
  const system = document.summary.systems.find(({ head }) => head.name === name);
  if (!system) throw new CannotUpdate(`the system "${name}" would be lost`);
  return { document, system };
}

/** A new API has only its facts at first. Its texts and samples come as for any other API that lacks them. */
function bare({ offer: { api }, address }: Match): Api {
  const factsOf = (synopsis: Synopsis): Synopsis =>
    synopsis.kind === 'httpservice'
      ? { ...withoutSamples(synopsis), responses: synopsis.responses.map(withoutSamples) }
      : synopsis;
  const abstract = api.abstract === api.refname ? address.api : api.abstract;
  return { refname: address.api, dataflow: 'pull', abstract, synopsis: api.synopsis.map(factsOf) };
}

function additionsTo(document: Document, matches: readonly Match[], unit: string): Edit[] {
  const editor = new Editor(document.tree, unit);
  return [...groupBy(matches, ({ address }) => address.system)].map(([name, own]) => {
    const system = elementOf(document, definitionIn(document, name).system.head);
    const apis = own.map(bare);
    if (document.form === 'xml')
      return editor.insertion(
        system,
        apis.map((api) => ['', ...apiLines(api)]),
        system.elements().at(-1),
      );
    const sections = apis.flatMap((api) => [
      `## ${api.refname} -- ${withoutClosingMarks(api.abstract)}`,
      editor.laidOut(synopsisLines(api), ''),
    ]);
    return insert(editor.endOfTextBefore(system.end), ['', ...sections].join(editor.eol.repeat(2)));
  });
}

function roundOf(document: Document, work: Work, unit: string, tell: Tell): Edit[] {
  const { tree, proseCache } = document;
  const ofSystems = [...work.systems].flatMap(([name, source]) => {
    const element = elementOf(document, definitionIn(document, name).system.head);
    const editor = new Editor(tree, unit);
    const fitLinks = (text: string): string => work.fitLinks(text, source, document);
    const own = {
      editor,
      element,
      fitLinks,
      tell: (...[kind, message]: Parameters<Tell>) => tell(kind, message, { system: name }),
    };
    updateWordsOfSystem(own, buildSystem(element, proseCache, []), source.systems!.get(name)!);
    return editor.edits;
  });
  // The APIs' texts link to the system's headings, so those come first.
  if (ofSystems.length > 0) return ofSystems;

  return [...groupBy(work.matches, ({ address }) => formatReference(address)).values()].flatMap((matches) => {
    const [{ address, offer, source, index }] = matches;
    const declaration = definitionIn(document, address.system).system.apisByName.get(address.api);
    if (!declaration)
      throw new CannotUpdate(
        `the API "${address.api}" would be lost. Look for a code fence or a comment that is not closed`,
      );
    const element = elementOf(document, declaration);
    const api = buildApi(element, proseCache);
    const editor = new Editor(tree, unit);
    const tellOwn = (...[kind, message]: Parameters<Tell>): void => tell(kind, message, address);
    for (const match of matches)
      if (editor.edits.length === 0)
        match.offer.update({
          editor,
          element: element.child('synopsis')!.elements()[match.index],
          synopsis: api.synopsis[match.index],
          tell: tellOwn,
        });
    if (editor.edits.length === 0)
      updateWordsOfApi(
        { editor, element, tell: tellOwn, fitLinks: (text) => work.fitLinks(text, source, document) },
        api,
        offer.api,
        index,
      );
    return editor.edits;
  });
}

/** Edits a document in rounds, until a round finds nothing to do. So a second update changes nothing. */
export function updated(original: Document, work: Work, tell: Tell): Document {
  const { id, form } = original;
  const unit = indentUnit(original.text);
  const edited = (before: Document, edits: readonly Edit[]): Document => {
    const after = new Document(applyEdits(before.text, edits), { id, form });
    const problem = parseErrorOf(after);
    if (problem) throw new CannotUpdate(`the result would have an error. ${problem.message.replace(/\.$/, '')}`);
    return after;
  };
  const additions = additionsTo(
    original,
    work.matches.filter(({ isNew }) => isNew),
    unit,
  );
  let document = additions.length > 0 ? edited(original, additions) : original;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const edits = roundOf(document, work, unit, tell);
    if (edits.length === 0) return document;
    document = edited(document, edits);
  }
  throw new CannotUpdate('its edits do not come to an end. Please report this');
}
