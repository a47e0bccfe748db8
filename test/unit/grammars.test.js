import fs from 'node:fs';
import path from 'node:path';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';
import { builtInExtensions } from '../../scripts/code-server';
import { ROOT } from '../support/fixture';

await oniguruma.loadWASM(fs.readFileSync(path.join(ROOT, 'node_modules/vscode-oniguruma/release/onig.wasm')).buffer);
const onigLib = Promise.resolve({
  createOnigScanner: (sources) => new oniguruma.OnigScanner(sources),
  createOnigString: (text) => new oniguruma.OnigString(text),
});

const grammarsOf = (folder) =>
  JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')).contributes.grammars.map((grammar) => ({
    ...grammar,
    path: path.join(folder, grammar.path),
  }));
const builtIn = ['xml', 'markdown-basics', 'html'].flatMap((name) => grammarsOf(path.join(builtInExtensions(), name)));

/** Each token's text and scopes, by VS Code's own grammars, with or without ours. */
async function tokensOf(text, scope, grammars = [...builtIn, ...grammarsOf(ROOT)]) {
  const registry = new textmate.Registry({
    onigLib,
    loadGrammar: async (name) =>
      grammars
        .filter(({ scopeName }) => scopeName === name)
        .map((grammar) => JSON.parse(fs.readFileSync(grammar.path, 'utf8')))[0],
    getInjections: (name) =>
      grammars.filter(({ injectTo }) => injectTo?.includes(name)).map(({ scopeName }) => scopeName),
  });
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.join(' ')]);
  });
}
const having = (tokens, scope) => tokens.filter(([, scopes]) => scopes.includes(scope)).map(([text]) => text);

test('in XML, references and placeholders stand out', async () => {
  const tokens = await tokensOf(
    `<apidoc><system refname="a">
    <uses ref="hr/person"/><link href='apidoc:lønn'/><link href="https://h/{no}"/>
    <description>See apidoc:a.b/c. <!-- apidoc:no --></description>
    <api refname="b"><synopsis><httpservice action="/{årstall}?a&amp;b"><content>apidoc:no {no}</content></httpservice></synopsis></api>
  </system><other ref="no"/></apidoc>`,
    'text.xml',
  );
  expect(having(tokens, 'reference.apidoc')).toEqual(['hr/person', 'apidoc:lønn', 'apidoc:a.b/c']);
  expect(having(tokens, 'placeholder.apidoc')).toEqual(['{årstall}']);
  expect(having(tokens, 'string.quoted')).toContain('https://h/{no}');
});

test('in Markdown, the XML is XML, blank lines and all, and ends where it should', async () => {
  const tokens = await tokensOf(
    `# a -- x
<uses
    ref="hr"/>

See apidoc:hr/person, not \`apidoc:no\`.

<synopsis>
  <httpservice action="/{id}">

    <param name="id/>
  </httpservice>
</synopsis>

**bold**
<synopsis>

## open -- heading

\`\`\`
<synopsis>
apidoc:no
\`\`\``,
    'text.html.markdown',
  );
  expect(having(tokens, 'reference.apidoc')).toEqual(['hr', 'apidoc:hr/person']);
  expect(having(tokens, 'placeholder.apidoc')).toEqual(['{id}']);
  expect(having(tokens, 'entity.name.tag.localname.xml')).toEqual([
    'uses',
    'synopsis',
    'httpservice',
    'param',
    'synopsis',
    'synopsis',
  ]);
  expect([having(tokens, 'markup.bold').join(''), having(tokens, 'entity.name.section')]).toEqual([
    '**bold**',
    ['a -- x', 'open -- heading'],
  ]);
});

test.each([
  [
    'text.xml',
    '<apidoc><system id="1"><uses ref="a"/><form action="/{id}"/><description>apidoc:a</description></system></apidoc>',
  ],
  [
    'text.html.markdown',
    '# Notes\n\nRun apidoc:build, it is {fine}.\n\n<form action="/{id}" ref="a">\n<class>\n\n    <synopsis>',
  ],
  ['text.html.markdown', '# Notes\n\n```\n# a -- b\n```\n\napidoc:a'],
])('other files of %s keep their colours', async (scope, text) => {
  expect(await tokensOf(text, scope)).toEqual(await tokensOf(text, scope, builtIn));
});

test('the prose of an apidoc file keeps the colours of Markdown', async () => {
  const text =
    '# tool -- x\n\nRun apidoc: it is *fine*.\n\n- a\n  - b\n\n> c\n\n```sh\n# d -- e\n```\n\n<class>\n\n    <synopsis>\n\n# f -- g';
  const ours = (await tokensOf(text, 'text.html.markdown')).map(([piece, scopes]) => [
    piece,
    scopes.replace(' meta.document.apidoc', ''),
  ]);
  expect(ours).toEqual(await tokensOf(text, 'text.html.markdown', builtIn));
});

test('in XML, the words of every text count as a string, where VS Code suggests no words', async () => {
  const tokens = await tokensOf(
    '<system refname="a"><abstract>one two</abstract><uses ref="b">three</uses><uses ref="c"/> api\n<description><p>four</p> apidoc:a</description> synopsis',
    'text.xml',
  );
  expect(having(tokens, 'words.string')).toEqual(['one', 'two', 'three', 'four']);
});
