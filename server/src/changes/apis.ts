import { synopsisLine } from '../model/derived';
import { collapse } from '../model/text';
import type { Api, Command, FuncSynopsis, Synopsis } from '../model/types';
import { compareFiles, compareRelations, placeOf } from './data';
import { Differences, fromTo, type Note, pairUp, shown } from './difference';
import { compareServices, urlOf } from './services';

/** A table and a view count as one kind, since their users read them in the same way. */
function kindOf(synopsis: Synopsis): string {
  return synopsis.kind === 'other' ? `<${synopsis.name}>` : synopsis.kind === 'dbview' ? 'dbtable' : synopsis.kind;
}

function signatureOf(synopsis: Command | FuncSynopsis): string {
  return collapse(synopsis.kind === 'command' ? synopsis.text : synopsis.prototypes.join(' '));
}

/** Spaces count only within a command's quotes. */
function quotedIn(command: string): string | undefined {
  return command.match(/"[^"\n]*"|'[^'\n]*'/g)?.join();
}

/** What a user needs to reach the synopsis, such as its method and URL, or its host and path. */
function addressOf(synopsis: Synopsis): string {
  switch (synopsis.kind) {
    case 'httpservice':
      return `${synopsis.method} ${urlOf(synopsis)}`;
    case 'command':
      return `$ ${signatureOf(synopsis)}`;
    case 'funcsynopsis':
      return signatureOf(synopsis).replace(/ ?([*&(),;[\]]) ?/g, '$1');
    case 'other':
      return collapse(synopsis.xml);
    default:
      return `${kindOf(synopsis)} ${placeOf(synopsis)}`;
  }
}

/** A key that tells apart synopses with the same address. It does not depend on the order of their parts. */
function outlineOf(synopsis: Synopsis): string {
  const parts =
    synopsis.kind === 'httpservice'
      ? [
          ...synopsis.params.map(
            ({ name, type, optional, default: preset }) => `${name} ${type} ${optional} ${preset}`,
          ),
          ...[synopsis, ...synopsis.responses].flatMap((message) => [
            `${'code' in message ? message.code : message.enctype} ${message.contentType}`,
            ...message.headers.map(({ name, value }) => `${name} ${value}`),
          ]),
        ]
      : synopsis.kind === 'file'
        ? [synopsis.contentType, ...(synopsis.csv?.columns ?? []).map(({ name }) => name)]
        : 'columns' in synopsis
          ? synopsis.columns.map(({ name }) => name)
          : [];
  return [addressOf(synopsis), ...parts.sort()].join('\n');
}

/** A key for detecting renames: two APIs with the same key are the same API. An API without a synopsis has no key. */
export function keyOf({ synopsis }: Api, describe: (synopsis: Synopsis) => string = addressOf): string | undefined {
  return synopsis.map(describe).sort().join('\n') || undefined;
}

export function exactKeyOf(api: Api): string | undefined {
  return keyOf(api, outlineOf);
}

export function compareApis(before: Api, after: Api): Differences {
  const differences = new Differences();
  const noteIn = (synopsis?: Synopsis): Note => differences.noteIn(synopsis && after.synopsis.indexOf(synopsis));
  if (before.dataflow !== after.dataflow)
    noteIn()('dataflow-changed', 'breaking', undefined, `The dataflow ${fromTo(before.dataflow, after.dataflow)}.`, {
      attribute: 'dataflow',
    });

  const url = (synopsis: Synopsis): string | undefined =>
    synopsis.kind === 'httpservice' ? urlOf(synopsis) : undefined;
  const method = (synopsis: Synopsis): string | undefined =>
    synopsis.kind === 'httpservice' ? synopsis.method : undefined;
  const keys =
    before.synopsis.length === 1 && after.synopsis.length === 1
      ? [kindOf]
      : [outlineOf, addressOf, url, method, kindOf];
  const { pairs, removed, added } = pairUp(before.synopsis, after.synopsis, ...keys);
  for (const [was, is] of pairs) compareSynopses(was, is, after, noteIn(is));
  for (const line of removed.map(synopsisLine))
    noteIn()('synopsis-removed', 'breaking', line, `The synopsis ${shown(line)} is removed.`);
  for (const synopsis of added)
    noteIn(synopsis)(
      'synopsis-added',
      'safe',
      synopsisLine(synopsis),
      `The synopsis ${shown(synopsisLine(synopsis))} is new.`,
    );
  return differences;
}

function compareSynopses(before: Synopsis, after: Synopsis, { dataflow }: Api, note: Note): void {
  if (before.kind === 'httpservice' && after.kind === 'httpservice') compareServices(before, after, note);
  else if (before.kind === 'file' && after.kind === 'file') compareFiles(before, after, dataflow, note);
  else if ('columns' in before && 'columns' in after) compareRelations(before, after, dataflow, note);
  else if (
    (before.kind === 'command' || before.kind === 'funcsynopsis') &&
    (after.kind === 'command' || after.kind === 'funcsynopsis')
  ) {
    const [was, is] = [signatureOf(before), signatureOf(after)];
    if (addressOf(before) !== addressOf(after))
      note('signature-changed', 'risky', undefined, `The signature ${fromTo(was, is)}.`);
    else if ('xml' in before && 'xml' in after && before.xml.replace(/\s/g, '') !== after.xml.replace(/\s/g, ''))
      note.notCompared('funcsynopsis');
    else if ('text' in before && 'text' in after && quotedIn(before.text) !== quotedIn(after.text))
      note.notCompared('command');
  } else if (before.kind === 'other' && after.kind === 'other') {
    const [was, is] = [before, after].map(({ xml }) => collapse(xml).replace(/ ?([<>]) ?/g, '$1'));
    if (was !== is) note.notCompared(`<${after.name}>`);
  }
}
