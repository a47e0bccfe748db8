import path from 'node:path';
import { Catalog } from '../../server/src/catalog/catalog';
import { diagnose } from '../../server/src/catalog/diagnose';
import { Document } from '../../server/src/catalog/document';
import { Source } from '../../server/src/catalog/source';
import { formOfName, isNamedApidoc, verdictOf } from '../../server/src/catalog/verdict';
import { quickFixesIn } from '../../server/src/features/quick-fixes';
import { buildModel } from '../../server/src/model/build';
import { applyEdits } from '../../server/src/syntax/edits';
import { filesOf } from './fixture';

/** What links find, where these are all the files there are. A fixture that names no file lies in no folder. */
function filesAmong(names) {
  const from = (document, written) => path.posix.join(path.posix.dirname(document.id), written, '.');
  const below = (folder) => names.filter((name) => folder === '.' || name.startsWith(`${folder}/`));
  return {
    hasFolder: () => !/^a\.apidoc\.\w+$/.test(names.join()),
    find(document, written) {
      const id = from(document, written);
      return names.includes(id) || below(id).length > 0
        ? { id, path: written, isFolder: !names.includes(id) }
        : undefined;
    },
    named: (document, name) =>
      names
        .filter((each) => path.posix.basename(each) === name)
        .map((each) => path.posix.relative(path.posix.dirname(document.id), each)),
    list(document, written) {
      const rests = below(from(document, written)).map((name) => path.posix.relative(from(document, written), name));
      return [...new Map(rests.map((rest) => [rest.split('/')[0], rest.includes('/')]))].map(([name, isFolder]) => ({
        name,
        isFolder,
      }));
    },
  };
}

/** A catalog in memory. The file with the cursor, `|`, is open and is the context's document; otherwise the last is. */
export function open(fixture, cursor = '|') {
  const catalog = new Catalog(undefined, filesAmong(Object.keys(filesOf(fixture))));
  const context = { catalog, documents: {} };
  for (const [id, marked] of Object.entries(filesOf(fixture))) {
    const offset = marked.indexOf(cursor);
    const text = offset < 0 ? marked : marked.replace(cursor, '');
    const form = formOfName(id);
    if (!form) continue;
    const { kind } = isNamedApidoc(id) ? { kind: 'apidoc' } : verdictOf(text, form);
    if (kind === 'other') continue;
    const document = new Document(offset < 0 ? text : new Source(text), { id, form, quiet: kind === 'quiet' });
    catalog.update((context.documents[id] = document));
    if (offset >= 0) context.offset = offset;
    if (offset >= 0 || context.offset === undefined) context.document = document;
  }
  return context;
}

/** For fixtures in which `|` is just a character. */
export const load = (fixture) => open(fixture, '\0cursor');

export const textAt = ({ document, span }) => document.text.slice(span.start, span.end);

export function diagnosticsOf(fixture) {
  const { catalog } = load(fixture);
  return catalog.documents.flatMap((document) =>
    diagnose(catalog, document).map((diagnostic) => ({ ...diagnostic, document })),
  );
}

/** Each problem as its code and the text that it marks. */
export const problemsOf = (fixture) =>
  diagnosticsOf(fixture).map((diagnostic) => `${diagnostic.code} ${textAt(diagnostic)}`);

export const modelOf = (fixture) => JSON.parse(JSON.stringify(buildModel(load(fixture).document.tree)));

/** All files of a context, with changes applied. */
export function changed({ documents }, changes) {
  return Object.fromEntries(
    Object.entries(documents).map(([id, document]) => [id, applyEdits(document.text, changes.get(document) ?? [])]),
  );
}

/** A snippet as it is inserted, with `filler` for the stops that have no text of their own. */
export function expand(snippet, filler = '') {
  return snippet.replace(
    /\$\{\d+\|([^,|]*)[^}]*\}|\$\{\d+:([^}]*)\}|\$(\d+)/g,
    (_, choice, preset, stop) => choice ?? preset ?? (stop === '0' ? '' : filler),
  );
}

/** The fixes of a fixture's problems, each with the text that it leads to. */
export function fixesOf(fixture) {
  const { catalog } = load(fixture);
  return catalog.documents.flatMap((document) =>
    quickFixesIn({ catalog, document }, { start: 0, end: document.text.length }).map((fix) => ({
      ...fix,
      text: applyEdits(fix.document.text, fix.edits),
    })),
  );
}

/** The files after an author has taken the first preferred fix again and again, until there is none. */
export function mendedFiles(fixture) {
  const files = { ...filesOf(fixture) };
  for (let round = 0; round < 20; round++) {
    const fix = fixesOf(files).find(({ preferred }) => preferred);
    if (!fix) return files;
    files[fix.document.id] = fix.text;
  }
  throw new Error(`The fixes never end: ${JSON.stringify(files)}`);
}

/** The same for a fixture of one file. */
export const mended = (text) => Object.values(mendedFiles(text))[0];
