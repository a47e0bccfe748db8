import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EXAMPLES = path.join(ROOT, 'examples');

/** The files of a text in which `-- name --` starts each. A text without any is one file, named by its form. */
export function filesOf(fixture) {
  if (typeof fixture !== 'string') return fixture;
  const indent = /^\n( +)/.exec(fixture)?.[1];
  const text = indent ? fixture.slice(1).replace(new RegExp(`^${indent}`, 'gm'), '') : fixture;
  const parts = text.split(/^-- (.+) --\n/m);
  if (parts.length === 1) return { [/^\s*</.test(text) ? 'a.apidoc.xml' : 'a.apidoc.md']: text };
  return Object.fromEntries(parts.flatMap((name, index) => (index % 2 === 1 ? [[name, parts[index + 1]]] : [])));
}

export function write(folder, fixture) {
  for (const [name, content] of Object.entries(filesOf(fixture))) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function temporaryFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-test-')));
}

/** A folder with the files, for as long as the test runs. */
export function folderWith(fixture = {}) {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return write(folder, fixture);
}

export function listFiles(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return names.map((name) => name.replaceAll(path.sep, '/')).sort();
}

export function exampleFiles() {
  const names = listFiles(EXAMPLES).filter((name) => /\.(md|xml)$/.test(name));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(EXAMPLES, name), 'utf8')]));
}

/** A whole XML document around what stands in a system, an API, a synopsis or a service. */
export const inSystem = (xml, name = 'a') =>
  `<apidoc><system refname="${name}"><abstract>x</abstract>${xml}</system></apidoc>`;
export const inApi = (xml) => inSystem(`<api refname="b"><abstract>y</abstract>${xml}</api>`);
export const inSynopsis = (xml) => inApi(`<synopsis>${xml}</synopsis>`);
export const inService = (xml) => inSynopsis(`<httpservice action="/x">${xml}</httpservice>`);

/** The same synopsis in both forms. */
export const inBothForms = (xml) => [inSynopsis(xml), `# a -- x\n\n## b -- y\n\n<synopsis>\n${xml}\n</synopsis>\n`];
