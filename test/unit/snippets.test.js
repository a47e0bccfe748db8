import fs from 'node:fs';
import { expect, test } from 'vitest';
import { completeAt } from '../../server/src/features/completion';
import { completeEmpty } from '../../server/src/features/completion/snippets';
import { applyEdits } from '../../server/src/syntax/edits';
import { expand, modelOf, open, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inSystem } from '../support/fixture';

const snippetsIn = (name) =>
  Object.values(JSON.parse(fs.readFileSync(new URL(`../../snippets/${name}.json`, import.meta.url), 'utf8'))).map(
    ({ prefix, body }) => [prefix, expand(body.join('\n'))],
  );

test.each(snippetsIn('xml'))('%s expands to valid XML', (prefix, text) => {
  const around = { 'apidoc-document': text, 'apidoc-system': `<apidoc>${text}</apidoc>`, 'apidoc-api': inSystem(text) };
  expect(problemsOf(around[prefix])).toEqual([]);
});

test.each(snippetsIn('markdown'))('%s expands to valid Markdown', (prefix, text) => {
  expect(prefix).toMatch(/^apidoc-/);
  expect(problemsOf(`# a -- x\n\n${text}`)).toEqual([]);
});

test.each(snippetsIn('synopses'))('%s expands to a valid synopsis in either form', (prefix, synopsis) => {
  for (const text of [inApi(synopsis), `# a -- x\n## b -- y\n${synopsis}`]) {
    expect(problemsOf(text)).toEqual([]);
    expect(`apidoc-${modelOf(text).systems[0].apis[0].synopsis[0].kind}`).toBe(prefix);
  }
});

const SYNOPSES = snippetsIn('synopses').map(([prefix]) => prefix);

function offered(text, invoked) {
  const context = open(text);
  const { span, items = [] } = completeAt(context, context.offset, invoked) ?? {};
  return items
    .filter(({ kind }) => kind === 'snippet')
    .map(({ label, insert }) => ({
      label,
      result: applyEdits(context.document.text, [{ ...span, text: expand(insert) }]),
    }));
}

test.each([
  ['<apidoc>\n  api|\n</apidoc>', ['apidoc-system']],
  [inSystem('|'), ['apidoc-api']],
  [inApi('apidoc-|'), SYNOPSES],
  [inApi('<synopsis/>|'), []],
  ...inBothForms('|').map((text) => [text, SYNOPSES]),
  ...inBothForms('<file>|</file>').map((text) => [text, []]),
  ['# a -- x\n\napidoc-|', ['apidoc-api', 'apidoc-system']],
  ['# a -- x\n\n|\n\n## b -- y', ['apidoc-api']],
  ['# a -- x\n## b -- y\n\napidoc-h|\n\nText of b.', SYNOPSES],
  ['# a -- x\n## b -- y\n\n|\n# c -- z', [...SYNOPSES, 'apidoc-api', 'apidoc-system']],
])('%j is offered %j, and each leaves it valid', (text, labels) => {
  const found = offered(text, true);
  expect(found.map(({ label }) => label)).toEqual(labels);
  for (const { result } of found) expect(problemsOf(result)).toEqual([]);
});

test.each([
  inApi('<description>Converts a document|</description>'),
  inApi('<description>\n  api|\n</description>'),
  inApi('Runs a command|'),
  inSystem('<uses ref="a">api|</uses>'),
  '# a -- x\n## b -- y\nThe api|',
  '# a -- x\n## b -- y\ncommand|',
  '# a -- x\n## b -- y\napi| keys are needed',
  '# a -- x\n## b -- y\n```\napidoc-|',
  '# a -- x\n## b -- y\n```\n|',
  { 'README.md': '# tool -- x\n\n## Install\n\n|' },
])('%j is offered no snippet, even when asked', (text) => {
  expect(offered(text, true)).toEqual([]);
});

test('in Markdown, only their own names bring the snippets up unasked', () => {
  const count = (typed) => offered(`# a -- x\n## b -- y\n${typed}|`, false).length;
  expect(['api', 'apidoc', 'apidoc-'].map(count)).toEqual([0, 0, 8]);
  expect(['api', 'apidoc'].map((text) => completeEmpty(text, 'markdown', text.length, false)?.items.length)).toEqual([
    undefined,
    1,
  ]);
});

test('VS Code is not told of the snippets, as it would offer them in every file', () => {
  expect(
    JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url))).contributes.snippets,
  ).toBeUndefined();
});
