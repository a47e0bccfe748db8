/** The documents, commands and links in the README and the docs. The tutorial and the rules' examples have their own tests. */
import fs from 'node:fs';
import path from 'node:path';
import { slug } from 'github-slugger';
import { expect, test } from 'vitest';
import { codesIn } from '../support/cli';
import { EXAMPLES, folderWith, ROOT, write } from '../support/fixture';
import { commitAll } from '../support/git';
import { shell } from '../support/shell';

const FENCE = /^(`{3,})(\w*)\n([^]*?)^\1$/gm;
const read = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');
const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const blocksOf = (languages) =>
  PAGES.filter((page) => page !== 'docs/tutorial.md').flatMap((page) =>
    Array.from(read(page).split('<!-- The rest of this page')[0].matchAll(FENCE))
      .filter((match) => languages.includes(match[2]))
      .map(([, , language, text]) => ({ page, language, text })),
  );

test('every link and picture leads to a file, and to a heading in it', () => {
  const prose = (page) => read(page).replace(FENCE, '');
  const anchorsOf = (page) => Array.from(prose(page).matchAll(/^#+ (.*)/gm), (match) => slug(match[1]));
  const dead = PAGES.flatMap((page) =>
    Array.from(
      prose(page)
        .replace(/(`+).*?\1/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    )
      .filter(([, file, anchor]) => {
        const target = file ? path.join(path.dirname(page), file) : page;
        return !fs.existsSync(path.join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(dead).toEqual([]);
});

test('every document passes check, and every configuration is valid', () => {
  const documents = blocksOf(['markdown', 'xml']);
  const configurations = blocksOf(['json']).filter(({ text }) =>
    /^\{\s*"(?:exclude|title|rules|accept|owners|sources)"/.test(text),
  );
  expect(Math.min(documents.length, configurations.length)).toBeGreaterThan(3);
  const files = [...documents, ...configurations].flatMap(({ page, language, text }, index) =>
    Object.entries({
      '.apidocrc.json': '{}',
      [{ markdown: 'a.apidoc.md', xml: 'a.apidoc.xml', json: '.apidocrc.json' }[language]]: text,
    }).map(([name, content]) => [`${path.basename(page, '.md')}-${index}/${name}`, content]),
  );
  // A configuration is shown without the systems that it names.
  const problems = codesIn(folderWith(Object.fromEntries(files)));
  expect(problems.filter((problem) => !problem.endsWith('unknown-name-in-config'))).toEqual([]);
});

const INPUTS = {
  'openapi.yaml':
    'openapi: 3.1.0\ninfo: {title: Shop, version: "1"}\npaths: {/pets: {get: {tags: [pets], responses: {}}}}\n',
  'hr.sql': 'CREATE VIEW v_staff AS SELECT 1 AS id;\n',
  'feeds/leave.csv': 'id,name\n1,a\n',
};
const COMMANDS = blocksOf(['sh']).flatMap(({ page, text }) =>
  (text.match(/^(?:.*\| )?apidoc .*/gm) ?? []).map((line) => [page, line]),
);

test.each(COMMANDS)('%s: %s', (_, line) => {
  const folder = folderWith(INPUTS);
  // The commands that read SQL and CSV get a system "hr" that has no other tables or files.
  if (/hr\.sql|update hr/.test(line)) write(folder, { 'hr.apidoc.md': '# hr -- staff records\n' });
  else fs.cpSync(EXAMPLES, folder, { recursive: true });
  const { status, stderr } = shell(commitAll(folder), `pg_dump() { cat hr.sql; }\n${line}`);
  expect(status, stderr).toBe(0);
});

test("the README's npm commands exist", () => {
  const { scripts, name, version } = JSON.parse(read('package.json'));
  const named = Array.from(read('README.md').matchAll(/^npm (?:run )?(\w+)/gm), (match) => match[1]);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
  expect(read('README.md')).toContain(`${name}-${version}.vsix`);
});
