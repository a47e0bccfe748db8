import { describe, expect, test } from 'vitest';
import { diagnosticsOf, fixesOf, mended, mendedFiles, modelOf, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inSystem } from '../support/fixture';

/** In these texts, `¤` stands for the character. */
const withCharacter = (text, character) => text.replaceAll('¤', character);
const codeOf = (character) => `U+${character.codePointAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
const API = '# shop -- x\n\n## orders -- y\n\n';

describe.each(['\u200b', '\u00ad', '\u200d', '\u200e', '\u2060', '\u202e', '\ufe0f', '\u{e0041}'])(
  '%j',
  (character) => {
    test.each([
      '# shop¤ -- x',
      '# ¤sh¤op[1] -- x',
      '# shop[1]¤ -- x',
      '¤# shop -- x\n## orders -- y',
      `${API}¤## refunds -- z\n\napidoc:shop/refunds`,
      `${API}##¤ refunds -- z`,
      `${API}¤### Examples\n\nText`,
      `${API}### Exam¤ples\n\nText`,
      `${API}###¤ Notes`,
      `${API}¤<synopsis>\n<file/>\n</synopsis>`,
      '# shop -- x\n¤<uses ref="shop"/>\n<class name="c"/>',
      `${API}See apidoc:shop¤/orders.`,
      inSystem('<class name="co¤re"/>'),
      inSystem('', 'shop¤'),
      ...inBothForms('<dbview><column name="id¤"/></dbview>'),
    ])('is one warning, which its fix mends, in %j', (marked) => {
      // A variation selector is a mark, so it does not end a bare reference.
      const code = character === '\ufe0f' && marked.includes('apidoc:shop¤') ? 'unresolved-ref' : 'invisible-character';
      const text = withCharacter(marked, character);
      expect(diagnosticsOf(text)).toMatchObject([{ code, message: expect.stringContaining(codeOf(character)) }]);
      expect(mended(text)).toBe(withCharacter(marked, ''));
    });

    test.each([
      ['unresolved-ref', '# shop -- x\n<uses ref="sh¤op"/>'],
      ['unresolved-ref', `${API}See apidoc:shop/ord¤ers.`],
      ['unresolved-ref', `${API}See [it](apidoc:shop¤/orders).`],
      ['unresolved-ref', inApi('<description><a href="apidoc:a¤">it</a></description>')],
      ['malformed-heading', '# shop ¤-- x'],
      ['malformed-heading', '# shop --¤ x'],
    ])('is named by the error %s that it causes in %j', (code, marked) => {
      const text = withCharacter(marked, character);
      expect(diagnosticsOf(text)).toMatchObject([{ code, message: expect.stringContaining(codeOf(character)) }]);
      expect(mended(text)).toBe(withCharacter(marked, ''));
    });
  },
);

describe.each(['\u00a0', '\u202f', '\u2003', '\u3000'])('the space %j', (space) => {
  test.each([
    [`${API}###¤Examples\n\nText`, ' '],
    [`${API}##¤refunds -- z`, ' '],
    [`${API}## refunds¤--¤z`, ' '],
    [`${API}¤¤## refunds -- z`, ''],
    ['# shop -- x\n¤¤<uses ref="shop"/>', ''],
    ['# shop -- x\n<uses ref="shop¤"/>', ''],
    [inSystem('', 'shop¤'), ''],
    [inBothForms('<dbview><column name="first¤name"/></dbview>')[1], ' '],
  ])('is named and mended in %j', (marked, meant) => {
    const text = withCharacter(marked, space);
    expect(diagnosticsOf(text)).toMatchObject([{ message: expect.stringContaining(codeOf(space)) }]);
    expect(mended(text)).toBe(withCharacter(marked, meant));
  });
});

test('the warning lies on the character, and a heading is read as it looks', () => {
  const text = `${API}\u200b## refunds -- z\n###\u00a0Examples\nText`;
  expect(problemsOf(text)).toEqual(['invisible-character \u200b', 'invisible-character \u00a0']);
  expect(modelOf(text).systems[0].apis[1]).toMatchObject({ refname: 'refunds', examples: { text: 'Text' } });
});

test('a comment that an invisible character keeps from being a heading stays text', () => {
  expect(problemsOf(`${API}\u200b# fetch the list`)).toEqual(['invisible-character \u200b']);
});

test.each([
  '# می\u200cخواهم -- Persian',
  '# क्\u200dष -- Hindi',
  '# 👩🏽\u200d💻❤\ufe0f1\ufe0f\u20e3 -- emoji',
  '# shop -- 10\u00a0kr, in\u00adside\n\n### Prices\u00a0today\n\napidoc:shop\u200b and\u00a0apidoc:shop\u00a0too, `apidoc:sh\u200bop`',
  inBothForms('<httpservice action="/"><httpresponse label="10\u00a0kr"/></httpservice>')[0],
])('%j is fine', (text) => {
  expect(problemsOf(text)).toEqual([]);
});

test.each([
  ['shop.md', '# shop¤¤ -- x\n## orders -- y', 'shop'],
  ['shop.md', '# ¤shop -- x\n## ord¤ers -- y', 'shop/orders'],
  ['shop.xml', inSystem('', 'sh¤op'), 'shop'],
])('the fix of a reference mends the name in %s, and copies nothing', (name, marked, ref) => {
  const user = `# user -- x\n<uses ref="${ref}"/>\n# shops -- a near name`;
  const files = { 'a.md': user, [name]: withCharacter(marked, '\u200b') };
  const [fix] = fixesOf(files).filter(({ diagnostic }) => diagnostic.code === 'unresolved-ref');
  expect([fix.document.id, fix.preferred]).toEqual([name, true]);
  expect(fix.diagnostic.message).toContain('zero-width space');
  expect(mendedFiles(files)).toEqual({ 'a.md': user, [name]: withCharacter(marked, '') });
});
