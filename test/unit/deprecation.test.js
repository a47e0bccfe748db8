import { expect, test } from 'vitest';
import { catalogRows } from '../../server/src/features/catalog-tree';
import { completeAt } from '../../server/src/features/completion';
import { hoverAt } from '../../server/src/features/hover';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { Notes } from '../../server/src/formats/outcome';
import { renderPreview } from '../../server/src/render/preview';
import { open, problemsOf } from '../support/catalog';
import { inApi, inSystem } from '../support/fixture';
import { graphviz } from '../support/graphviz';

const cache = new WeakMap();

const USER = '# user -- x\n<uses ref="a/b"/>\n\nSee apidoc:a/b\n';
const SYNOPSIS = '<synopsis>\n<httpservice action="https://h/b"/>\n</synopsis>';
const markdown = (text) => `# a -- x\n\n## b -- y\n\n${SYNOPSIS}\n\n${text}\n`;

test.each([
  [markdown('Deprecated: use c.'), true],
  [markdown('**Deprecated.**'), true],
  [markdown('_DEPRECATED_ since 2020'), true],
  [markdown('<b>Deprecated</b>'), true],
  [markdown('Not deprecated.'), false],
  [markdown('Deprecatedness'), false],
  [markdown('### Examples\n\nDeprecated'), false],
  [markdown('').replace('\n', '\n<class name="deprecated"/>\n'), true],
  [markdown('').replace('\n', '\n\n*Deprecated*\n'), true],
  [inApi(`${SYNOPSIS}<description>\n  <p><em>Deprecated</em>, sorry</p></description>`), true],
  [inApi(`${SYNOPSIS}<description format="markdown"><![CDATA[**Deprecated**]]></description>`), true],
  [inSystem(`<description>Deprecated</description><api refname="b"><abstract>y</abstract>${SYNOPSIS}</api>`), true],
])('%j is deprecated: %s', (text, is) => {
  const [name, form] = text.startsWith('<') ? ['a.xml', 'xml'] : ['a.md', 'markdown'];
  expect(problemsOf({ [name]: text, 'user.md': USER })).toEqual(is ? ['deprecated-ref a/b'] : []);
  const openApi = JSON.parse(convertApidoc(text, form, name, false, { format: 'openapi' }, new Notes()));
  expect(openApi.paths['/b'].get.deprecated).toBe(is || undefined);
});

test('a deprecation shows in completion, hover, the Catalog view, the pages and the map', () => {
  const context = open({
    'a.md': markdown('**Deprecated:** use apidoc:a/c.\n\nMore.\n\n## c -- z'),
    'user.md': USER.replace('a/b', 'a/|b'),
  });
  const { catalog, offset, documents } = context;
  expect(completeAt(context, offset, true).items.map(({ label, deprecated }) => [label, deprecated])).toEqual([
    ['a/b', true],
    ['a/c', undefined],
  ]);
  expect(hoverAt(context, offset).markdown).toContain('**Deprecated.** use a/c.\n');
  expect(catalogRows(catalog, { kind: 'system', name: 'a' }).map(({ description }) => description)).toEqual([
    'deprecated · y',
    'z',
    '1',
  ]);
  const [user] = renderPreview(catalog, documents['user.md'], { graphviz, cache });
  expect(user.html).toContain('<s title="Deprecated">a/b</s>');
  expect(user.html).toContain('>b (deprecated)</text>');
  expect(
    renderPreview(catalog, documents['a.md'], { graphviz, cache }).map(({ html }) => html.includes('badge deprecated')),
  ).toEqual([false, true, false]);
});
