import fs from 'node:fs';
import { expect, test } from 'vitest';
import { expand, modelOf, problemsOf } from '../support/catalog';
import { inApi, inSystem } from '../support/fixture';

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
