import { expect, test } from 'vitest';
import { fixesOf, mended, problemsOf } from '../support/catalog';

const inXml = (lines) =>
  `<apidoc>\n<system refname="a">\n<abstract>x</abstract>\n<api refname="b">\n<abstract>y</abstract>\n${lines}</api>\n</system>\n</apidoc>\n`;
const inMarkdown = (lines) => `# a -- x\n## b -- y\n${lines}Text\n`;

test.each([
  ['<synopsis/>\n', ''],
  ['<synopsis>\n\n</synopsis>\n', ''],
  ['<synopsis>\n  <!-- later -->\n</synopsis>\n', '<!-- later -->\n'],
])('%j is an empty synopsis in either form', (written, rest) => {
  for (const [name, around] of Object.entries({ 'a.xml': inXml, 'a.md': inMarkdown })) {
    expect(problemsOf({ [name]: around(written) })).toEqual(['empty-synopsis synopsis']);
    expect(mended({ [name]: around(written) })).toBe(around(rest));
  }
});

test('an empty synopsis on one line of Markdown is one mistake, and its fix leaves one blank line', () => {
  const files = { 'a.md': inMarkdown('\n<synopsis></synopsis>\n\n') };
  expect([problemsOf(files), mended(files)]).toEqual([['empty-synopsis synopsis'], inMarkdown('\n')]);
});

test('the fix that removes the only element leaves no empty synopsis', () => {
  expect(fixesOf({ 'a.xml': inXml('<synopsis><queue/></synopsis>\n') }).at(-1).text).toBe(inXml(''));
});

test.each([
  ['<synopsis>GET /</synopsis>\n', 'unexpected-text GET /'],
  ['<synopsis><queue/></synopsis>\n', 'unknown-synopsis queue'],
])('%j has only its own problem', (written, problem) => {
  expect(problemsOf({ 'a.xml': inXml(written) })).toEqual([problem]);
});
