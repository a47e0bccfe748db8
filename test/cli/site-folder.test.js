import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { apidoc, CLI } from '../support/cli';
import { folderWith, listFiles, write } from '../support/fixture';
import { provider } from '../support/server';
import { ordinaryUserIn, shell } from '../support/shell';

const withHook = (name, ...args) => ['--import', new URL(`../support/${name}.js`, import.meta.url).href, CLI, ...args];
const systemsIn = (folder) => listFiles(path.join(folder, 'site/system'));
const stagingIn = (folder) => fs.readdirSync(path.join(folder, 'site')).filter((name) => name.includes('staging'));

describe('two builds into one folder', () => {
  const FILES = { 'a.md': provider('a'), 'b.md': provider('b') };
  const buildB = (folder) => apidoc(folder, 'build', 'b.md', '-o', 'site');

  async function heldBuild(folder) {
    const child = spawn(process.execPath, withHook('holding-build', 'build', 'a.md', '-o', 'site'), { cwd: folder });
    onTestFinished(() => child.kill());
    await once(child.stdout, 'data');
    return child;
  }

  test('the second is refused, and the first is unharmed', async () => {
    const folder = folderWith(FILES);
    const first = await heldBuild(folder);
    expect(buildB(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('another build is writing') });
    first.stdin.end();
    expect(await once(first, 'exit')).toEqual([0, null]);
    expect([systemsIn(folder), stagingIn(folder)]).toEqual([['a.html'], []]);
  });

  test('a build that was killed stops nothing', async () => {
    const folder = folderWith({ ...FILES, 'site/.apidoc-staging/1': 'from an earlier release' });
    const first = await heldBuild(folder);
    first.kill('SIGKILL');
    await once(first, 'exit');
    expect([buildB(folder).status, systemsIn(folder), stagingIn(folder)]).toEqual([0, ['b.html'], []]);
  });

  test('a build that has long been silent is taken over, and fails should it wake', async () => {
    const folder = folderWith(FILES);
    const first = await heldBuild(folder);
    fs.utimesSync(path.join(folder, 'site', stagingIn(folder)[0]), 1, 1);
    expect(buildB(folder).status).toBe(0);
    first.stdin.end();
    expect([await once(first, 'exit'), systemsIn(folder)]).toEqual([[1, null], ['b.html']]);
  });

  test('a build on another machine is respected', () => {
    expect(buildB(folderWith({ ...FILES, 'site/.apidoc-staging-0a0a0a0a-99999999-0b/1': '' })).status).toBe(1);
  });
});

test.each([
  ['# shop -- x\n## getUser -- y', '# shop -- x\n## getuser -- y', ['shop.html', 'shop/getuser.html']],
  ['# Shop -- x\n## get -- y', '# shop -- x\n## get -- y', ['shop.html', 'shop/get.html']],
])('where names ignore case, %j can become %j', (before, after, pages) => {
  const folder = folderWith();
  for (const text of [before, after, after]) {
    write(folder, { 'a.md': text });
    const options = { cwd: folder, encoding: 'utf8' };
    expect(spawnSync(process.execPath, withHook('ignoring-case', 'build', '-o', 'site'), options)).toMatchObject({
      status: 0,
      stderr: '',
    });
    if (text === after) expect(systemsIn(folder)).toEqual(pages);
  }
});

test('the folder may be a link to one that is not there yet', () => {
  const folder = folderWith({ 'a.md': provider('a') });
  expect([shell(folder, 'ln -s site link; apidoc build -o link').status, systemsIn(folder)]).toEqual([0, ['a.html']]);
});

test('a pipe in place of the manifest is refused', () => {
  const folder = folderWith({ 'a.md': provider('a') });
  const { status, stderr } = shell(folder, 'mkdir site; mkfifo site/.apidoc-site.json; apidoc build -o site');
  expect([status, stderr, stagingIn(folder)]).toEqual([1, expect.stringContaining('is damaged'), []]);
});

test('an image that cannot be read stops the build', () => {
  const run = ordinaryUserIn(folderWith({ 'a.md': `${provider('a')}![](i.png)`, 'i.png': '' }));
  expect(run('chmod 000 i.png; apidoc build -o site')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the image i.png cannot be read: permission denied'),
  });
});

test('an SVG image is published as it is, or left out if it has a script', () => {
  const svg = (content) => `<svg xmlns="http://www.w3.org/2000/svg">\n${content}</svg>`;
  const folder = folderWith({
    'a.md': `${provider('a')}![](ok.svg) ![](bad.SVG)`,
    'ok.svg': svg('<g/>'),
    'bad.SVG': svg('<script/>'),
  });
  expect(apidoc(folder, 'build', '-o', 'site')).toMatchObject({
    status: 0,
    stderr: 'a.md: left out the image bad.SVG, as it can run a script (<script>, line 2)\n',
  });
  const images = path.join(folder, 'site/images');
  expect(listFiles(images).map((name) => fs.readFileSync(path.join(images, name), 'utf8'))).toEqual([svg('<g/>')]);
});
