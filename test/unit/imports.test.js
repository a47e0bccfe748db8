import fs from 'node:fs';
import path from 'node:path';
import typescript from 'typescript';
import { expect, test } from 'vitest';
import { listFiles, ROOT } from '../support/fixture';

const files = ['client/src', 'server/src'].flatMap((folder) =>
  listFiles(path.join(ROOT, folder))
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name}`),
);

function importsOf(file) {
  const { importedFiles } = typescript.preProcessFile(fs.readFileSync(path.join(ROOT, file), 'utf8'));
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => path.posix.join(path.posix.dirname(file), fileName))
    .flatMap((target) => [`${target}.ts`, `${target}/index.ts`].filter((each) => files.includes(each)));
}

test('no imports run in a circle, not even those of types', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' -> '));
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(done.size).toBeGreaterThan(100);
  expect(circles).toEqual([]);
});
