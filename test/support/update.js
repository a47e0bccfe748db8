import { MemoryFiles } from '../../server/src/files/memory';
import { convertPath } from '../../server/src/formats/convert-path';
import { Notes } from '../../server/src/formats/outcome';
import { planUpdate } from '../../server/src/update';
import { configuredSources } from '../../server/src/update/configured';
import { load } from './catalog';

function memoryOf(sources) {
  const files = new MemoryFiles();
  for (const [name, text] of Object.entries(sources)) files.set(`/work/${name}`, text);
  return files;
}

export function imported(name, text, to) {
  return convertPath(memoryOf({ [name]: text }), { input: { path: `/work/${name}`, shown: name }, to }, new Notes());
}

/** Updates one document from some sources, by default each for its first system. Gives its new text and the notes. */
export function update(text, sources, entry = {}) {
  const { catalog, document } = load({ [text.startsWith('#') ? 'a.apidoc.md' : 'a.apidoc.xml']: text });
  const files = memoryOf(sources);
  const entries = Object.keys(sources).map((path) => ({ ref: catalog.names[0], path, add: [], keep: [], ...entry }));
  const specs = configuredSources(entries, '/work', files, { shown: (path) => path.slice('/work/'.length) });
  const plan = planUpdate(catalog, specs, files);
  return {
    text: plan.documents.get(document)?.text ?? text,
    notes: plan.notes.map(({ kind, message }) => `${kind}: ${message}`),
  };
}
