import { diagnose } from '../../server/src/catalog/diagnose';
import { MemoryFiles } from '../../server/src/files/memory';
import { filesOf } from './fixture';

/** A file system that has the fixture in `/work`. */
export function inMemory(fixture) {
  const files = new MemoryFiles();
  for (const [name, content] of Object.entries(filesOf(fixture))) files.set(`/work/${name}`, content);
  return files;
}

/** Each problem in a workspace, as its file and its code. */
export function problemsIn({ entries }) {
  const all = entries.flatMap(({ catalog, document, path }) =>
    diagnose(catalog, document).map(({ code }) => `${path} ${code}`),
  );
  return all.map((problem) => problem.replace('/work/', '')).sort();
}
