import { expect, test } from 'vitest';
import { verdictOf } from '../../server/src/catalog/verdict';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { Notes } from '../../server/src/formats/outcome';
import { diagnosticsOf, fixesOf, problemsOf } from '../support/catalog';

const SYSTEM = '# a -- x\n\n';
const API = `${SYSTEM}## b -- y\n\n`;
const SYNOPSIS = '<synopsis>\n  <file/>\n</synopsis>\n';
const indent = (text, by) => text.replace(/^(?=.)/gm, by);
const file = (text) => ({ 'a.md': text });

function expectOneFix(text, intended) {
  for (const eol of ['\n', '\r\n']) {
    const files = file(text.replaceAll('\n', eol));
    expect(diagnosticsOf(files)).toMatchObject([{ code: 'indented-markup', severity: 'warning' }]);
    expect(fixesOf(files).find(({ preferred }) => preferred).text).toBe(intended.replaceAll('\n', eol));
  }
  expect(problemsOf(file(intended))).toEqual([]);
}

test.each([
  [API, '## c -- d\n'],
  [API, '# c -- d\n\nAnother system.\n'],
  [API, '# c -- d\n<uses ref="a"/>\n'],
  [`${API}Text\n`, '## c -- d\nmore text\n'],
  [`${API}- item\n\n`, '## c -- d\n'],
  [API + SYNOPSIS, `## c -- d\n\n${SYNOPSIS}\nText\n\n    # rm -- file\n    ls\n\n## e -- f\n`],
  [API, '### Examples\n\n```sh\n# rm -- file\n  ls\n```\n'],
  [API, 'Some text.\n\n## c -- d\n'],
  [API, SYNOPSIS],
  [`${API}Text\n`, SYNOPSIS],
  [SYSTEM, '<uses ref="a"/>\n<class name="c"/>\n'],
  [SYSTEM, '<class name="c"/>\n'],
  [SYSTEM, '## c -- d\n'],
])('after %j, one fix undoes the indentation of %j', (before, moved) => {
  for (const by of ['    ', '\t', '      ', '\t\t']) expectOneFix(before + indent(moved, by), before + moved);
});

test.each([
  [`${API}  ### Examples\n`, `${API}### Examples\n`],
  [`${API}- item\n  ## c -- d\n`, `${API}- item\n## c -- d\n`],
  [`${API}    ## c - d\n`, `${API}## c -- d\n`],
  [`${API}    ${SYNOPSIS}`, API + SYNOPSIS],
  [`${API}    ## c -- d\n${indent(SYNOPSIS, '\t\t')}`, `${API}## c -- d\n${SYNOPSIS}`],
  [`${API}    ## c -- d\n\n    curl -s x\n`, `${API}## c -- d\n\n    curl -s x\n`],
  [`${API}    ls -l\n\n    ## c -- d\n`, `${API}    ls -l\n\n## c -- d\n`],
  [`${SYSTEM}Text\n    <uses ref="a"/>\n`, `${SYSTEM}<uses ref="a"/>\n\nText\n`],
])('%j becomes %j', expectOneFix);

test.each([
  '    # install it\n    npm install\n',
  '    cd /tmp\n    # rm -- file\n    rm -- file\n',
  '    frobnicate\n\n    # rm -- file\n',
  '\t# rm -- file\n\t# and so on\n',
  '    ## build -- all of it\n    make all\n',
  '    ## Options\n',
  "    <class 'int'>\n",
  '    <mapping>\n      <class name="c"/>\n    </mapping>\n',
  '```\n    ## c -- d\n    <synopsis>\n```\n',
  '- item\n  ```\n  ## c -- d\n  ```\n',
  '    ```\n    ## c -- d\n    ```\n',
  '<pre>\n    ## c -- d\n</pre>\n',
  '<!--\n    ## c -- d\n-->\n',
  '### Examples\n\n    ### Examples\n',
  '<synopsis>\n<command>\n    # rm -- file\n</command>\n</synopsis>\n',
])('%j is left alone', (text) => {
  expect(problemsOf(file(API + text))).toEqual([]);
});

test('an indented first heading is not also text before the first heading', () => {
  expect(problemsOf({ 'a.apidoc.md': indent(API, '    ') })).toEqual(['indented-markup # a -- x']);
});

test('an indented heading that is only an example can go into a fence', () => {
  const { text } = fixesOf(file(`${API}    ## c -- d\n`)).at(-1);
  expect([text, problemsOf(file(text))]).toEqual([`${API}\`\`\`\n    ## c -- d\n\`\`\`\n`, []]);
});

test('a README that shows an indented API stays quiet', () => {
  expect(verdictOf(`${SYSTEM}## Usage\n\n    ## c -- d\n`, 'markdown').kind).toBe('quiet');
});

test('an indented heading does not stop a conversion', () => {
  const xml = convertApidoc(`${API}    ## c -- d\n`, 'markdown', 'a.md', false, { format: 'xml' }, new Notes());
  expect(xml).toContain('## c -- d');
});
