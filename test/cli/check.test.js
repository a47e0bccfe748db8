import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { apidoc, check, codesIn } from '../support/cli';
import { EXAMPLES, folderWith, inService, inSystem } from '../support/fixture';
import { provider, user } from '../support/server';

const read = (folder, name, encoding = 'utf8') => fs.readFileSync(path.join(folder, name), encoding);

describe('output', () => {
  const files = {
    'a, b.md':
      '# a -- x\n\n\t😀 `x`\n😀 apidoc:nope\n## b -- y\n<synopsis>\n<httpservice action="/{id}"/>\n</synopsis>\n',
  };
  const message = 'There is no system "nope". Correct the name, or define it.';

  test('pretty underlines the place', () => {
    const { status, stdout } = apidoc(folderWith(files), 'check');
    expect(status).toBe(1);
    expect(stdout).toContain(
      `a, b.md:4:11: error unresolved-ref: ${message}\n   4 | 😀 apidoc:nope\n     |           ^^^^\n`,
    );
    expect(stdout).toMatch(/1 error, 1 hint in 1 file \(1 system, 1 API\)\.\n$/);
  });

  test('json', () => {
    expect(check(folderWith(files))).toEqual({
      files: 1,
      systems: 1,
      apis: 1,
      diagnostics: [
        {
          file: 'a, b.md',
          line: 4,
          column: 11,
          endLine: 4,
          endColumn: 15,
          severity: 'error',
          code: 'unresolved-ref',
          message,
        },
        expect.objectContaining({ severity: 'hint' }),
      ],
    });
  });

  test('github', () => {
    const lines = apidoc(folderWith(files), 'check', '--format', 'github').stdout.split('\n');
    expect(lines[0]).toBe(
      `::error file=a%2C b.md,line=4,endLine=4,col=11,endColumn=15,title=unresolved-ref::${message}`,
    );
    expect(lines[1]).toMatch(/^::notice /);
  });

  test('sarif', () => {
    const [{ tool, results }] = JSON.parse(apidoc(folderWith(files), 'check', '--format', 'sarif').stdout).runs;
    expect(results.map(({ ruleIndex, level }) => [tool.driver.rules[ruleIndex].id, level])).toEqual([
      ['unresolved-ref', 'error'],
      ['undeclared-placeholder', 'note'],
    ]);
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'a%2C%20b.md' },
      region: { startLine: 4, startColumn: 11 },
    });
  });

  test("an author's text cannot steer the terminal", () => {
    expect(apidoc(folderWith({ 'a.md': '# a -- x\n\x1b[2J apidoc:nope' }), 'check').stdout).not.toContain('\x1b');
  });
});

describe('exit codes', () => {
  test.each([
    [['check'], 0],
    [['check', '--max-warnings', '1'], 0],
    [['check', '--max-warnings', '0'], 1],
    [['check', '--max-warnings', 'x'], 2],
    [['check', '--format', 'xml'], 2],
    [['check', '--nope'], 2],
    [['check', 'missing.md'], 2],
    [['chekc'], 2],
    [[], 2],
    [['--help'], 0],
  ])('%j gives %i', (args, status) => {
    expect(apidoc(folderWith({ 'a.md': '# a[1] --' }), ...args).status).toBe(status);
  });

  test('a catalog with no apidoc file gives 2', () => {
    expect(apidoc(folderWith({ 'README.md': '# tool -- x' }), 'check')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no apidoc file'),
    });
  });

  test('a named file that is not apidoc is passed over with a note', () => {
    const folder = folderWith({ 'README.md': '# Title', 'a.md': provider('a') });
    expect(apidoc(folder, 'check', 'README.md')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('README.md: skipped'),
    });
  });
});

describe('the catalog of the paths', () => {
  const files = { 'c/a/user.md': user('hr'), 'c/b/hr.md': user('nope', 'hr'), 'elsewhere/x.txt': '' };

  test('is the nearest folder with a configuration', () => {
    expect(check(path.join(folderWith({ ...files, 'c/.apidocrc.json': '{}' }), 'c/a'))).toMatchObject({
      files: 1,
      diagnostics: [],
    });
  });

  test('is the current folder if there is no configuration, or else the paths themselves', () => {
    const folder = folderWith(files);
    expect(codesIn(folder, 'c/a/user.md')).toEqual([]);
    expect(codesIn(path.join(folder, 'elsewhere'), '../c/a')).toEqual(['../c/a/user.md unresolved-ref']);
    expect(codesIn(path.join(folder, 'elsewhere'), '../c/a', '../c/b/hr.md')).toEqual(['../c/b/hr.md unresolved-ref']);
  });

  test('counts a quiet file only if something refers to it, and a copy not at all', () => {
    expect(
      check(
        folderWith({ 'a.md': user('one', 'a'), 'a.xml': inSystem(''), 'one.md': '# one -- x', 'two.md': '# two -- x' }),
      ),
    ).toMatchObject({ files: 3, systems: 2, diagnostics: [] });
    expect(check(EXAMPLES)).toEqual({ files: 8, systems: 8, apis: 13, diagnostics: [] });
  });

  test('a broken configuration is reported in its place, and the rest of it applies', () => {
    const folder = folderWith({
      '.apidocrc.json': '{\n"rules": { "unresolved-ref": "off", "missing-abstrct": "off" },\n"exclude": "x" }',
      'a.md': user('nope'),
    });
    expect(check(folder).diagnostics.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '2 There is no rule "missing-abstrct". Did you mean "missing-abstract"?',
      '3 "exclude" must be a list of glob patterns: ["drafts/**"].',
    ]);
  });

  test('a file that cannot be read or decoded is reported, and the rest goes on', () => {
    const folder = folderWith({
      'a.md': user('hr'),
      'bad.xml': Buffer.from(
        `<?xml version="1.0" encoding="UTF-8"?>${inSystem('<description>ø</description>', 'hr')}`,
        'latin1',
      ),
    });
    fs.symlinkSync('nowhere', path.join(folder, 'gone.apidoc.md'));
    expect(codesIn(folder)).toEqual(['bad.xml unreadable-file', 'gone.apidoc.md unreadable-file']);
  });
});

test('files as people save them give the result of the clean file', () => {
  const variants = {
    bom: (text) => `\uFEFF${text}`,
    utf16: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    utf16be: (text) => Buffer.from(text, 'utf16le').swap16(),
    latin1: (text) => Buffer.from(text.replace(' encoding="UTF-8"', ''), 'latin1'),
    crlf: (text) => text.replaceAll('\n', '\r\n'),
    cr: (text) => text.replaceAll('\n', '\r'),
    tabs: (text) => text.replace(/^( {2})+/gm, (blanks) => '\t'.repeat(blanks.length / 2)),
    blanks: (text) => text.replaceAll('\n', ' \n').trimEnd(),
  };
  for (const name of ['payroll.xml', 'directory.md']) {
    const text = read(EXAMPLES, name);
    const folder = folderWith(
      Object.fromEntries(Object.entries(variants).map(([variant, make]) => [`${variant}-${name}`, make(text)])),
    );
    const clean = apidoc(EXAMPLES, 'convert', name, '--to', 'json').stdout;
    for (const file of fs.readdirSync(folder))
      expect(apidoc(folder, 'convert', file, '--to', 'json').stdout, file).toBe(clean);
  }
});

test('what is past a limit is refused, within a 1 GB heap', () => {
  const laughs = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`).join(
    '',
  );
  const folder = folderWith({
    'big.xml': inSystem(' '.repeat(51 * 1024 * 1024)),
    'deep.xml': inSystem('<a>'.repeat(100_000)),
    'laughs.xml': `<!DOCTYPE a [<!ENTITY e0 "ha">${laughs}]>${inSystem('&e12;')}`,
    'many.apidoc.md': '#\n'.repeat(300_000),
    'other.xml': `<log>${' '.repeat(51 * 1024 * 1024)}</log>`,
  });
  expect(codesIn(folder)).toEqual(
    ['big.xml', 'deep.xml', 'laughs.xml', 'many.apidoc.md'].map((name) => `${name} limit-exceeded`),
  );
});

describe('changing files', () => {
  const latin1 = (xml) => `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${xml}`;

  test('--fix applies the safe fixes in the encoding of the file, and reports what is left', () => {
    const text = (type) => latin1(inService(`<param name="å" type="${type}"/><param name="b" type="strng"/>`));
    const folder = folderWith({ 'a.xml': Buffer.from(text('int'), 'latin1') });
    expect(codesIn(folder, '--fix')).toEqual(['a.xml unknown-type']);
    expect(read(folder, 'a.xml', 'latin1')).toBe(text('integer'));
  });

  test('format keeps encoding and line ends, and --check changes nothing', () => {
    const text = latin1('<apidoc><system refname="lønn"/></apidoc>');
    const folder = folderWith({ 'a.xml': Buffer.from(text, 'latin1'), 'README.md': '# Title' });
    expect(apidoc(folder, 'format', '--check')).toMatchObject({ status: 1, stdout: 'a.xml\n' });
    expect(read(folder, 'a.xml', 'latin1')).toBe(text);
    expect(apidoc(folder, 'format').status).toBe(0);
    expect(read(folder, 'a.xml', 'latin1')).toBe(latin1('<apidoc>\r\n  <system refname="lønn"/>\r\n</apidoc>\r\n'));
    expect(apidoc(folder, 'format', '--check').status).toBe(0);
  });

  test('format leaves broken XML alone, and says where it is broken', () => {
    const folder = folderWith({ 'a.xml': inSystem('&') });
    expect(apidoc(folder, 'format')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('a.xml:1:51: left as it is'),
    });
    expect(read(folder, 'a.xml')).toBe(inSystem('&'));
  });
});

test('a check of an XML file says why a system that the Markdown beside it also has is not counted', () => {
  const folder = folderWith({
    'a.md': '# a[1] -- x\n',
    'a.xml': '<apidoc><system refname="a"><abstract>x</abstract></system></apidoc>',
  });
  expect(apidoc(folder, 'check', 'a.xml')).toEqual({
    status: 0,
    stdout: 'No problems in 1 file (0 systems, 0 APIs).\n',
    stderr: 'a.xml: it is checked. But where it defines the same system as a.md, the catalog uses the Markdown.\n',
  });
  expect([apidoc(folder, 'check').stderr, apidoc(folder, 'check', 'a.md').stderr]).toEqual(['', '']);
});

test('a check of generated XML points to its source', () => {
  const folder = folderWith({ 'a.md': '# a[1] -- x\n', 'a.xml': '<!-- Generated from a.md -->\n<apidoc/>' });
  expect(apidoc(folder, 'check', 'a.xml').stderr).toBe(
    'a.xml: skipped. It is generated from a.md. Edit that file instead.\n',
  );
});

test.each(['drafts', 'drafts/b.xml'])('a check of %s says that it is excluded', (given) => {
  const folder = folderWith({
    '.apidocrc.json': '{ "exclude": ["drafts"] }',
    'a.md': '# a[1] -- x\n',
    'drafts/b.xml': '<apidoc><system',
  });
  expect(apidoc(folder, 'check', given)).toMatchObject({
    status: 0,
    stderr: `${given}: skipped. "exclude" in .apidocrc.json names it.\n`,
  });
});

test('a link to nowhere gets a remark, by its path from the current folder', () => {
  const folder = folderWith({ 'a.md': '# a[1] -- x\n' });
  fs.symlinkSync('nowhere', path.join(folder, 'dead.xml'));
  expect(apidoc(folder, 'check')).toMatchObject({
    status: 0,
    stderr: 'apidoc: dead.xml: the file cannot be read: no such file or directory\n',
  });
});
