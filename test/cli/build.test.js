import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeHTML } from 'entities';
import { expect, test } from 'vitest';
import { apidoc } from '../support/cli';
import { EXAMPLES, folderWith, listFiles, write } from '../support/fixture';
import { provider, user } from '../support/server';

const read = (folder, name) => fs.readFileSync(path.join(folder, name), 'utf8');
const pagesIn = (site) => listFiles(site).filter((name) => name.endsWith('.html'));

function deadLinks(site) {
  return pagesIn(site).flatMap((page) =>
    Array.from(
      read(site, page).matchAll(/ (?:href|src)="([^"]*)"/g),
      ([, link]) => new URL(decodeHTML(link), pathToFileURL(path.join(site, page))),
    )
      .filter((url) => url.protocol === 'file:' && !(fileURLToPath(url).startsWith(site) && fs.existsSync(url)))
      .map((url) => `${page}: ${url}`),
  );
}

test("the examples become a site at UiB's addresses, with no dead link", () => {
  const site = folderWith();
  expect(apidoc(EXAMPLES, 'build', '-o', site, '--title', 'A <b> title').status).toBe(0);
  expect(pagesIn(site)).toEqual(
    expect.arrayContaining([
      'index.html',
      'system/studies.records.html',
      'system/lønn/endringer.html',
      'system/rooms/signs/today.txt.html',
    ]),
  );
  expect(deadLinks(site)).toEqual([]);
  expect(read(site, 'index.html')).toContain('<title>A &lt;b&gt; title</title>');
  expect(read(site, 'system/hr.html')).toContain('href="https://cmdb.example.org/services/7"');
});

test('any refname gets its own page inside the folder', () => {
  const apis = ['..', '../../x', '/', 'a#b?c', 'p', 'P', '%41', 'a\\b'].map((name) => `## ${name} -- y\n`).join('');
  const folder = folderWith({
    'a.md': `# a -- x\n[t](other.md)\n${apis}# A -- x\n# a.html -- x\n# a#b -- x\n<uses ref="a/../../x"/>\n`,
  });
  expect(apidoc(folder, 'build', '-o', 'site').status).toBe(0);
  expect(
    new Set(
      pagesIn(folder)
        .filter((page) => page.startsWith('site/system/'))
        .map((page) => page.toLowerCase()),
    ).size,
  ).toBe(12);
  expect(deadLinks(path.join(folder, 'site'))).toEqual([]);
});

test('errors stop a build unless it is forced, and quiet files that are left out are named', () => {
  const folder = folderWith({
    'a.md': `${user('nope')}apidoc:used`,
    'used.md': '# used -- x',
    'README.md': '# tool -- x',
  });
  expect(apidoc(folder, 'build', '-o', 'site')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('unresolved-ref'),
  });
  expect(fs.existsSync(path.join(folder, 'site'))).toBe(false);
  expect(apidoc(folder, 'build', '-o', 'site', '--force')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('README.md: left out'),
  });
  expect(pagesIn(path.join(folder, 'site/system'))).toEqual(['used.html', 'user.html']);
  expect(deadLinks(path.join(folder, 'site'))).toEqual([]);
});

test('a part of a catalog links only to itself', () => {
  const folder = folderWith({ 'a/a.md': user('hr'), 'b/hr.md': provider('hr') });
  expect(apidoc(folder, 'build', 'a', '-o', 'site').status).toBe(0);
  expect([pagesIn(path.join(folder, 'site/system')), deadLinks(path.join(folder, 'site'))]).toEqual([
    ['user.html'],
    [],
  ]);
});

test('images come from inside the catalog only', () => {
  const folder = folderWith({
    'secret.png': 's',
    'c/.apidocrc.json': '{}',
    'c/in side.png': 'i',
    'c/.env': 'e',
    'c/a.md': '# a[1] -- x\n![](in%20side.png) ![](../secret.png) ![](link.png) ![](.env) ![](gone.png)',
  });
  fs.symlinkSync('../secret.png', path.join(folder, 'c/link.png'));
  const { stderr } = apidoc(folder, 'build', 'c', '-o', 'site');
  expect(listFiles(path.join(folder, 'site/images')).map((name) => read(folder, `site/images/${name}`))).toEqual(['i']);
  expect(stderr.match(/left out the image/g)).toHaveLength(4);
  expect(deadLinks(path.join(folder, 'site'))).toEqual([]);
});

test('a rebuild removes its own stale pages, and never another file', () => {
  const folder = folderWith({ 'a.md': '# a -- x\n## p -- y\n# b -- x\n## q -- y\n# c -- x', 'keep.txt': 'k' });
  apidoc(folder, 'build', '-o', 'site');
  const manifest = JSON.parse(read(folder, 'site/.apidoc-site.json'));
  manifest.files['../stolen.html'] = manifest.files['system/a.html'];
  write(folder, {
    'a.md': provider('a'),
    'site/system/a/mine.html': 'm',
    'site/system/c.html': 'edited',
    'stolen.html': read(folder, 'site/system/a.html'),
    'site/.apidoc-site.json': JSON.stringify(manifest),
  });
  expect(apidoc(folder, 'build', '-o', 'site').status).toBe(0);
  expect(pagesIn(folder)).toEqual([
    'site/index.html',
    'site/map.html',
    'site/system/a.html',
    'site/system/a/mine.html',
    'site/system/c.html',
    'stolen.html',
  ]);
  expect(fs.existsSync(path.join(folder, 'site/system/b'))).toBe(false);
});

test("someone else's file is not overwritten, and then nothing at all is written", () => {
  const folder = folderWith({ 'a.md': provider('a'), 'site/index.html': 'mine' });
  expect(apidoc(folder, 'build', '-o', 'site')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('index.html is not from an earlier build'),
  });
  expect([listFiles(path.join(folder, 'site')), read(folder, 'site/index.html')]).toEqual([['index.html'], 'mine']);
});

test('a linked file is published, unless it is hidden, ignored, outside or able to run a script', () => {
  const left = ['.env', 'secret.txt', 'page.html', 'feed.xml', 'shell.php.txt', 'bare', '../outside.txt', 'docs/'];
  const top = folderWith({
    'outside.txt': 'x',
    'in/.apidocrc.json': '{}',
    'in/.gitignore': 'secret.txt',
    'in/a.md': `# a[1] -- x\n\n[guide](docs/veil%C3%A5r.pdf#page=2) ![p](på.png) ${left.map((href) => `[x](${href})`).join(' ')}\n`,
    ['in/docs/veilår.pdf'.normalize('NFD')]: 'pdf',
    ['in/på.png'.normalize('NFD')]: 'png',
    ...Object.fromEntries(left.slice(0, 6).map((name) => [`in/${name}`, name === 'bare' ? '<script>' : 'x'])),
  });
  const folder = path.join(top, 'in');
  const { status, stderr } = apidoc(folder, 'build', '-o', 'site');
  expect([status, [...stderr.matchAll(/left out the \w+ (?:to )?(\S+),/g)].map((match) => match[1])]).toEqual([
    0,
    left,
  ]);
  const [, link, image] = /href="\.\.\/(files[^"]*)#page=2".*src="\.\.\/([^"]*)"/.exec(
    read(folder, 'site/system/a.html'),
  );
  expect([link, image].map((url) => read(folder, `site/${decodeURI(url)}`))).toEqual(['pdf', 'png']);
  expect(listFiles(path.join(folder, 'site/files'))).toEqual([expect.stringMatching(/\/veilår\.pdf$/)]);
});
