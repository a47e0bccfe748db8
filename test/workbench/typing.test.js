import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { check } from '../support/cli';
import { write } from '../support/fixture';
import { documentOf, keysOf } from '../support/typed-documents';
import { Workbench } from '../support/workbench';

let code;
let page;
let count = 0;

beforeAll(async () => {
  code = await Workbench.start({
    prepare: (folder) => write(folder, { '.apidocrc.json': '{ "exclude": ["draft.md"] }', 'draft.md': '# a -- x\n\n' }),
  });
  page = code.page;
  await code.open('hr.xml');
  await code.previewButton.waitFor();
});
afterEach(async ({ task }) => {
  if (task.result.state === 'fail') await code.screenshot(`failed-${task.id}.png`);
  await code.reset();
});
afterAll(() => code?.stop());

/** Opens a new file with the cursor at the `|`. */
async function begin(extension, marked, { isOurs = marked !== '|' } = {}) {
  const file = `new${++count}.${extension}`;
  write(code.folder, { [file]: marked.replace('|', '') });
  await code.open(file, marked);
  if (isOurs) await code.previewButton.waitFor();
  return file;
}
const shows = (text) => expect.poll(() => code.shownText()).toContain(text);
const lists = (label) => expect.poll(() => code.suggestions()).toContain(label);

async function choose(typed, label) {
  await code.keys(typed);
  await expect.poll(async () => (await code.suggestions())[0]).toBe(label);
  await code.keys('{Enter}');
}

/** Nothing can be waited for here, so this gives a list the time that it takes to open. */
async function staysClosed() {
  await page.waitForTimeout(500);
  expect(await code.suggestions()).toEqual([]);
}

async function saved(file) {
  await code.keys('{Control+s}');
  await expect.poll(() => page.locator('.tab.dirty').count()).toBe(0);
  return fs.readFileSync(path.join(code.folder, file), 'utf8');
}

/** Nothing can be waited for here either. */
async function staysSaved() {
  await page.waitForTimeout(1000);
  expect(await page.locator('.tab.dirty').count()).toBe(0);
}

const indented = (text, indent) => text.replace(/^(?=.)/gm, indent);
const FORMS = {
  xml: {
    around: (synopsis) =>
      `<apidoc>\n  <system refname="s${count}">\n    <abstract>x</abstract>\n    <api refname="b">\n      <abstract>y</abstract>\n${indented(synopsis, '      ')}\n    </api>\n  </system>\n</apidoc>\n`,
    indent: '      ',
  },
  md: { around: (synopsis) => `# s${count} -- x\n\n## b -- y\n\n${synopsis}\n`, indent: '' },
};

describe.each(Object.keys(FORMS))('in %s', (form) => {
  const { around, indent } = FORMS[form];
  const inSynopsis = (xml) => begin(form, around(`<synopsis>\n${indented(xml, '  ')}\n</synopsis>`));
  const showsInSynopsis = (xml) => shows(indented(`<synopsis>\n${indented(xml, '  ')}\n</synopsis>`, indent));

  test('Enter opens a pair of tags at every cursor, and one undo takes it back', async () => {
    await inSynopsis('<file>|</file>\n<file></file>');
    await code.keys('{Control+Shift+ArrowDown}{Enter}');
    await showsInSynopsis('<file>\n  \n</file>\n<file>\n  \n</file>');
    await code.keys('{Control+z}');
    await showsInSynopsis('<file></file>\n<file></file>');
    await code.keys('{Enter}<content>');
    await shows('<content></content>');
    await code.keys('x');
    await showsInSynopsis('<file>\n  <content>x</content>\n</file>\n<file>\n  <content>x</content>\n</file>');
  });

  test('Enter after a start tag indents, an end tag finds its column, and a sample stays as it is', async () => {
    await inSynopsis('<file>|');
    await code.keys('{Enter}<content>');
    await shows('<content></content>');
    await code.keys('<![CDATA[');
    await shows('<![CDATA[]]>');
    await code.keys('{Enter}<a>{Enter}</a>');
    await code.keys('{ArrowDown}{End}{Enter}</');
    await showsInSynopsis('<file>\n  <content><![CDATA[\n    <a>\n    </a>\n  ]]></content>\n</file>');
  });

  test('a space or a letter opens the attributes, and quotes close themselves', async () => {
    await inSynopsis('<dbview>\n  <column name="a"|/>\n  <column name="b" />\n</dbview>');
    await code.keys(' ');
    await lists('type');
    await code.keys('{Escape}{Backspace}{ArrowDown}{End}{ArrowLeft}{ArrowLeft}t');
    await lists('type');
    await code.keys('{Backspace}{Escape}{End}{Enter}<column name="');
    await shows('<column name=""');
    await code.keys('c"/>');
    await showsInSynopsis('<dbview>\n  <column name="a"/>\n  <column name="b" />\n  <column name="c"/>\n</dbview>');
  });

  test.each([
    [
      15,
      [
        [2, 2],
        [1, 1],
        [3, 0],
      ],
    ],
    [50, [[3, 2]]],
    [120, [[0, 0]]],
  ])('typed in full at %i ms a key and saved at once, a document is as it was typed', async (delay, apis) => {
    const text = documentOf(form === 'md' ? 'markdown' : form, `s${count}`, apis).replace(/^ +/gm, '$&$&');
    const firstLine = form === 'md' ? text.split('\n')[0] : '<apidoc>\n    <system refname="';
    const file = await begin(form, `${firstLine}|`);
    await code.typeAtPace(keysOf(text.slice(firstLine.length)), delay);
    await code.keys('{Control+s}');
    // After a long burst VS Code may stop waiting for us. The file is then saved a second time.
    await expect.poll(() => fs.readFileSync(path.join(code.folder, file), 'utf8')).toBe(text);
    await staysSaved();
  });

  test('a new file is as it was typed, though the server answers nothing', async () => {
    const text = documentOf(form === 'md' ? 'markdown' : form, `s${count}`, [[2, 0]]).replace(/^ +/gm, '$&$&');
    await code.open('hr.xml');
    await code.previewButton.waitFor();
    const server = code.languageServer();
    process.kill(server, 'SIGSTOP');
    onTestFinished(() => process.kill(server, 'SIGCONT'));
    const file = await begin(form, '|');
    await code.typeAtPace(keysOf(text), 50);
    await code.keys('{Control+s}');
    await expect.poll(() => fs.readFileSync(path.join(code.folder, file), 'utf8')).toBe(text);
    process.kill(server, 'SIGCONT');
    await code.previewButton.waitFor();
    await staysSaved();
  });

  test('an end tag that was added and then typed again is gone before the save', async () => {
    const file = await inSynopsis('<dbview/>|');
    await code.keys('{Enter}<file>');
    await shows('<file></file>');
    await code.typeAtPace('\n<content>x</content>\n</file>', 15);
    expect(await saved(file)).toContain(
      indented('<file>\n  <content>x</content>\n</file>', `${indent}  `) + `\n${indent}</synopsis>`,
    );
    await staysSaved();
  });

  test('an end tag that is due when the file is saved does not come after the save', async () => {
    const file = await inSynopsis('<dbview/>|');
    await code.keys('<file><content>', 0);
    const text = await saved(file);
    await staysSaved();
    await shows(text.trimEnd());
  });
});

test('in prose nothing pops up but references, and quotes are left alone', async () => {
  await begin('xml', FORMS.xml.around('<description>\n  A document, a commander|\n</description>'));
  for (const word of [' command', ' api', ' doc']) {
    await code.keys(word);
    await staysClosed();
  }
  await code.keys('{Enter}See apidoc:');
  await choose('lib', 'library');
  await shows('commander command api doc\n        See apidoc:library\n');

  await begin('md', '# prose[1] -- x\n\nA commander.|\n');
  await code.keys('{Enter}api');
  await staysClosed();
  await code.keys('{Enter}<details>{Enter}"a');
  await shows('A commander.\napi\n<details>\n"a\n');
});

test.each(['xml', 'md'])('in %s, Enter after a reference is a new line, or completes it', async (form) => {
  await begin(form, FORMS[form].around(form === 'xml' ? '<description>\nFirst.|\n</description>' : 'First.|'));
  for (const text of ['apidoc:hr.', 'apidoc:library', 'apidoc:hr/staff.csv', 'table.v2']) {
    await code.keys(`{Enter}${text}`, 80);
    await staysClosed();
  }
  await code.keys('{Enter}apidoc:library/');
  await expect.poll(() => code.suggestions()).not.toEqual([]);
  await code.typeAtPace('loans\napidoc:hr', 5);
  await staysClosed();
  await choose('{Enter}(apidoc:hr/staff.c', 'hr/staff.csv');
  await choose(') apidoc:studies.r', 'studies.records');
  await shows(
    indented(
      'apidoc:hr.\napidoc:library\napidoc:hr/staff.csv\ntable.v2\napidoc:library/loans\napidoc:hr\n(apidoc:hr/staff.csv) apidoc:studies.records\n',
      FORMS[form].indent,
    ),
  );
});

test('in the prose of Markdown, what is pasted and what follows a list is not indented', async () => {
  await begin('md', '# list -- x\n\n- one\n  more\n\n|');
  await page.evaluate(() => navigator.clipboard.writeText('## b -- y\n\n    code'));
  await code.keys('{Enter}{Control+v}');
  await shows('  more\n\n\n## b -- y\n\n    code');
});

test('a bracket that closed itself before the file was apidoc is typed over', async () => {
  const file = await begin('md', '# Notes\n\n|', { isOurs: false });
  // Markdown's own rules are loaded once its colours show.
  await code.editor(file).locator('.mtkb').first().waitFor();
  await code.keys('<');
  await shows('<>');
  await code.keys('uses ');
  await code.previewButton.waitFor();
  await code.keys('ref="library">Loans</uses>');
  expect(await saved(file)).toBe('# Notes\n\n<uses ref="library">Loans</uses>');
});

test('an excluded file keeps the typing rules of its language, though it starts as apidoc', async () => {
  await code.open('draft.md', 'x\n\n|');
  await code.languageStatus('exclude');
  await code.open('draft.md', 'x\n\n|');
  await code.editor('draft.md').locator('.mtkb').first().waitFor();
  await code.keys('[');
  await shows('[]');
});

test('nothing of ours shows in a file that is not apidoc', async () => {
  await code.open('hr.xml');
  await code.previewButton.waitFor();
  await begin('xml', '<project>\n  <name>Converts a |</name>\n  <file></file>\n</project>\n', { isOurs: false });
  await code.keys('document');
  await staysClosed();
  await code.keys('{ArrowDown}{Home}{ArrowRight}{ArrowRight}{ArrowRight}{ArrowRight}{ArrowRight}{ArrowRight}{Enter}');
  await shows('  <file>\n  </file>');
  await code.keys('{Shift+F10}');
  const menu = () => page.getByRole('menuitem').allInnerTexts().then(String);
  await expect.poll(menu).toContain('Command Palette');
  expect(await menu()).not.toMatch(/Rename Symbol|Call Hierarchy|Go to|Source Action|Peek/);
  await code.keys('{Escape}');
  await code.open('hr.xml');
  await code.previewButton.waitFor();
  await code.keys('{Shift+F10}');
  await expect.poll(menu).toMatch(/Call Hierarchy[^]*Rename Symbol/);
});

describe('a system is written from an empty file, with the keys alone', () => {
  const SYNOPSES = [
    '<synopsis>\n    <httpservice action="https://example.org/{id}">\n        <param name="id">The key</param>\n        <httpresponse code="200" content-type="application/json"></httpresponse>\n    </httpservice>\n</synopsis>',
    '<synopsis>\n    <file path="/out/all.csv">\n        <csv-file>\n            <column name="id">The key</column>\n        </csv-file>\n    </file>\n</synopsis>',
  ];
  const marked = () => code.webview.locator('.at-cursor').innerText();

  async function uses() {
    await choose('<us', 'uses');
    await lists('directory');
    await choose('hr/st', 'hr/staff.csv');
    await code.keys('{Tab}Who works here{Tab}');
  }
  async function service() {
    await choose('<sy', 'synopsis');
    await choose('<ht', 'httpservice');
    await code.keys('https://example.org/{{id}{Tab}');
    await choose('<pa', 'param');
    await choose('', 'id');
    await code.keys('{Tab}The key{Tab}{Enter}');
    await expect.poll(marked).toContain('The key');
    await choose('<httpr', 'httpresponse');
    await code.keys('{Tab}{Tab}{Tab}');
  }
  async function file() {
    await choose('<sy', 'synopsis');
    await choose('<fi', 'file');
    await code.keys('/out/all.csv{Tab}');
    await choose('<cs', 'csv-file');
    await choose('<co', 'column');
    await code.keys('id{Tab}The key');
    await expect.poll(marked).toMatch(/id\s+string\s+The key/);
  }
  async function isDone(name, text) {
    expect(await saved(name)).toBe(text);
    expect(check(code.folder, name).diagnostics).toEqual([]);
    await code.screenshot(`written-${name}.png`);
  }

  test('in Markdown', async () => {
    const name = await begin('md', '|');
    await code.keys('# shop -- sells things{Enter}{Enter}');
    await code.previewButton.waitFor();
    await code.keys('{Control+k}v');
    await code.webview.locator('h1', { hasText: 'shop' }).waitFor();
    await uses();
    await code.keys('{Enter}{Enter}## one -- an order{Enter}{Enter}');
    await service();
    await code.keys('{Control+End}{Enter}{Enter}## all -- every order{Enter}{Enter}');
    await file();
    await isDone(
      name,
      `# shop -- sells things\n\n<uses ref="hr/staff.csv">Who works here</uses>\n\n## one -- an order\n\n${SYNOPSES[0]}\n\n## all -- every order\n\n${SYNOPSES[1]}`,
    );
  });

  test('in XML', async () => {
    const name = await begin('xml', '|');
    await choose('<', 'apidoc-document');
    await code.previewButton.waitFor();
    await code.keys('{Control+k}v');
    await code.webview.locator('h1').waitFor();
    await code.keys('store{Tab}sells things{Tab}one{Tab}an order{Tab}{Enter}');
    await service();
    await code.keys('{ArrowDown}{ArrowDown}{ArrowDown}{End}{Enter}');
    await choose('<ap', 'api');
    await code.keys('all{Tab}every order{Tab}{Enter}');
    await file();
    const api = (refname, abstract, synopsis) =>
      indented(
        `<api refname="${refname}">\n    <abstract>${abstract}</abstract>\n${indented(synopsis, '    ')}\n</api>`,
        '        ',
      );
    await isDone(
      name,
      `<?xml version="1.0" encoding="UTF-8"?>\n<apidoc>\n    <system refname="store">\n        <abstract>sells things</abstract>\n\n${api('one', 'an order', SYNOPSES[0])}\n${api('all', 'every order', SYNOPSES[1])}\n    </system>\n</apidoc>\n`,
    );
  });
});
