import { describe, expect, test } from 'vitest';
import { fixAll } from '../../server/src/features/quick-fixes';
import { diagnosticsOf, fixesOf, load, mended, modelOf, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inSystem } from '../support/fixture';

const inDescription = (xml) => inApi(`<description>${xml}</description>`);

/** The API that the text describes once its preferred fixes are taken. They must leave no problem. */
function apiAfterFixes(text) {
  const result = mended(text);
  expect(problemsOf(result), result).toEqual([]);
  return modelOf(result).systems[0].apis[0];
}

describe('quotes', () => {
  test.each([
    '“”',
    '””',
    '„“',
    '‘’',
    '‚‘',
    '«»',
    '»«',
    '‹›',
    '″″',
    '＂＂',
    '「」',
    '"”',
    '“"',
    "'’",
    '"\'',
    '``',
    '´´',
  ])('%s around values become straight, all in one fix', ([open, close]) => {
    const xml = `<file host=${open}h${close} path=${open}/my files/a&amp;b${close}/>`;
    for (const text of inBothForms(xml)) {
      expect(problemsOf(text)).toEqual([`xml-syntax ${open}h${close}`]);
      expect(fixesOf(text)).toHaveLength(1);
      expect(modelOf(fixesOf(text)[0].text).systems[0].apis[0].synopsis).toMatchObject([
        { host: 'h', path: '/my files/a&b' },
      ]);
    }
  });

  test('the message names curly quotes, and the name answers references meanwhile', () => {
    const text = inSystem('<uses ref="a/b"/><api refname=“b”><abstract>y</abstract></api>');
    expect(diagnosticsOf(text)).toMatchObject([{ message: expect.stringContaining('curly quotes') }]);
  });

  test.each([
    ['path=“Kari’s file” host="h"', 'Kari’s file'],
    ['path="p” host="h"', 'p'],
    ['path="p host="h"', 'p'],
    ['path=p" host="h"', 'p'],
    ['path=\\"p\\" host=\\"h\\"', 'p'],
    ['path=&quot;p&quot; host="h"', 'p'],
    ['path=my old file host=h', 'my old file'],
    ['path= p host="h"', 'p'],
    ['path=a&amp;b&c host="h"', 'a&b&c'],
    ['path="p", host="h"', 'p'],
    ['path="p"host="h"', 'p'],
    ['path: "p" host="h"', 'p'],
    ['path="p"\u00a0host="h"', 'p'],
    ['path="p" \u200bhost="h"', 'p'],
    ['path="“p”" host="h"', '“p”'],
  ])('%s gives the path %s', (attributes, path) => {
    for (const text of inBothForms(`<file ${attributes}/>`))
      expect(apiAfterFixes(text).synopsis).toMatchObject([{ host: 'h', path }]);
  });

  test('an attribute that is given two values has no preferred fix', () => {
    expect(fixesOf(inBothForms('<file host="a" host="b"/>')[0])).toMatchObject([{ preferred: false }]);
  });
});

describe('entities', () => {
  test.each([
    ['L&oslash;nn', 'Lønn'],
    ['&Aring;&euro;&hellip;&rarr;&frac12;&NotEqualTilde;&fjlig;', 'Å€…→½≂\u0338fj'],
    ['a&nbsp;b&shy;c', 'a\u00a0b\u00adc'],
    ['&LT;&AMP;&QUOT;&semi;', '<&";'],
    ['p&aring vei', 'på vei'],
    ['&#248 &#XF8; &#xD83D;&#xDE00;', 'ø ø 😀'],
    ['/?a=1&copy=2&reg', '/?a=1&copy=2&reg'],
    ['R&D &notify', 'R&D &notify'],
  ])('%s means %s, in text and in a value', (written, meant) => {
    for (const text of inBothForms(`<file charset="${written}"/><command>${written}</command>`))
      expect(apiAfterFixes(text).synopsis).toMatchObject([{ charset: meant }, { text: meant }]);
  });

  test('a character that cannot be seen is written as its number', () => {
    expect(mended(inDescription('a&nbsp;b'))).toBe(inDescription('a&#160;b'));
  });

  test('a name that only starts like an entity is not taken for it', () => {
    expect(fixesOf(inDescription('&notes;')).map(({ title }) => title)).toEqual([
      'Change to "&amp;notes;"',
      'Wrap the text in CDATA',
    ]);
  });

  test('fix-all leaves an entity that lacks its semicolon', () => {
    expect(fixAll(load(inDescription('&aring & &#229'))).text).toBe(inDescription('&aring &amp; &#229'));
  });

  const declaring = (subset) => `<!DOCTYPE apidoc [${subset}]>${inSystem('<link href="&base;"/>')}`;

  test.each([
    ['https://h.example/?a=1&b=2', '&'],
    ['https://h.example/a%20b', '%'],
  ])('the value %s is refused where it is declared, and mended', (url, place) => {
    const text = declaring(`<!ENTITY base "${url}">`);
    expect(problemsOf(text)).toEqual([`xml-syntax ${place}`]);
    expect(modelOf(fixAll(load(text)).text).systems[0].links[0].href).toBe(url);
  });

  // The verdicts are those of xmllint.
  test.each([
    ['<!ENTITY x "a&b">', false],
    ['<!ENTITY % x "a&b">', false],
    ['<!ENTITY x "100%">', false],
    ['<!ENTITY % p "v"><!ENTITY x "%p;">', false],
    ['<!ENTITY x "&#0;">', false],
    ['<!ENTITY x "&#zz;">', false],
    ['<!ENTITY 1x "v">', false],
    ['<!ENTITY x PUBLIC "{" "u">', false],
    ['<!ENTITY % x SYSTEM "u" NDATA n>', false],
    ['<!-- a -- b -->', false],
    ['<!ENTITY x "&later; &amp; &#38; &#37; <b>">', true],
    ['<!ENTITY x PUBLIC "-//A//B 1.0//EN" "u?a&b%20">', true],
  ])('%s is well-formed, though never used: %s', (subset, isSound) => {
    const codes = diagnosticsOf(declaring(`<!ENTITY base "b">${subset}`)).map(({ code }) => code);
    expect(codes).toEqual(isSound ? [] : ['xml-syntax']);
  });
});

describe('tags in text', () => {
  test.each([
    'Send <token> in the **header**',
    'Send <token> and <input> as List<String>',
    'Use the <a> tag',
    'One<br>**two**',
    'Mail <a@example.org>, or see <https://example.org/a/>',
    'If x <y then stop',
    'A <b>bold</b> <name> and `code`',
  ])('%s stays Markdown', (text) => {
    expect(apiAfterFixes(inDescription(text)).description).toEqual({ format: 'markdown', text });
  });

  test('CDATA keeps what the escapes and the indentation meant', () => {
    const text = inDescription('Send <token> &amp; wait.\n\n        Then go on.\n      ');
    expect(apiAfterFixes(text).description.text).toBe('Send <token> & wait.\n\nThen go on.');
  });

  test.each([
    ['<ul><li>one<li>two</ul>', '<ul><li>one</li><li>two</li></ul>'],
    [
      '<ol><LI>a<ul><li>b<li>c</ul><LI><p>d<LI>e</ol>',
      '<ol><LI>a<ul><li>b</li><li>c</li></ul></LI><LI><p>d</p></LI><LI>e</LI></ol>',
    ],
    ['<p>one<p>two<ul><li>x</li></ul>end', '<p>one</p><p>two</p><ul><li>x</li></ul>end'],
    ['<dl><dt>a<dd>b<dt>c<dd>d</dl>', '<dl><dt>a</dt><dd>b</dd><dt>c</dt><dd>d</dd></dl>'],
    [
      '<table><col><thead><tr><th>a<th>b<tbody><tr><th>c<td>d<tr><td>e</table>',
      '<table><col/><thead><tr><th>a</th><th>b</th></tr></thead><tbody><tr><th>c</th><td>d</td></tr><tr><td>e</td></tr></tbody></table>',
    ],
    [
      '<p>a<BR>b<wbr>c<img src="i">d<input type="x">e<hr>f',
      '<p>a<BR/>b<wbr/>c<img src="i"/>d<input type="x"/>e</p><hr/>f',
    ],
    ['<p>a</br>b</p>', '<p>a<br/>b</p>'],
    ['<p>a <b>bold<b> word</p>', '<p>a <b>bold</b> word</p>'],
    ['<ul><li>x <y <li>z</ul>', '<ul><li>x &lt;y</li> <li>z</li></ul>'],
    ['<p>Send <token> now</p>', '<p>Send &lt;token> now</p>'],
    ['<p><b>x</b is > y</p>', '<p><b>x</b> is > y</p>'],
    ['<details open>x</details>', '<details open="open">x</details>'],
  ])('%s is read as HTML', (written, meant) => {
    expect(apiAfterFixes(inDescription(written)).description).toEqual({ format: 'xhtml', text: meant });
    const [file] = apiAfterFixes(inBothForms(`<file><xml-file>${written}</xml-file></file>`)[1]).synopsis;
    expect(file.xml.xhtml).toBe(meant);
  });

  test.each([
    ['<command>run <file> &amp;&amp; stop</command>', { text: 'run <file> && stop' }],
    ['<dbview><column name="c">Like <id>-1</column></dbview>', { columns: [{ text: 'Like <id>-1' }] }],
    ['<file><content><p>a&nbsp;b<br></p></content></file>', { content: '<p>a&nbsp;b<br></p>' }],
    ['<file><content><?xml version="1.0"?><a/></content></file>', { content: '<?xml version="1.0"?><a/>' }],
    ['<command>run<command>', { text: 'run' }],
    ['<command>run< /command>', { text: 'run' }],
    ['<command>run\vit</command>', { text: 'run it' }],
    ['<command><![CDATA[a]]</command>', { text: 'a' }],
    ['<command><![CDATA[[[1]]</command>', { text: '[[1]]' }],
    ['<command><![cdata[a]]></command>', { text: 'a' }],
    ['<!— note —><command>a</command>', { text: 'a' }],
  ])('%s keeps its text', (xml, part) => {
    for (const text of inBothForms(xml)) expect(apiAfterFixes(text).synopsis).toMatchObject([part]);
  });
});

describe('the XML declaration', () => {
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>';

  test.each(['<!-- Licence -->\n', '<!-- a -->\n<?tool x?>\n<!DOCTYPE apidoc>\n'])(
    'moves above %j by fix-all',
    (before) => {
      expect(fixAll(load(`${before}${declaration}\n${inSystem('')}`)).text).toBe(
        `${declaration}\n${before}${inSystem('')}`,
      );
    },
  );

  test.each([
    '<?xml version=“1.0” encoding=“UTF-8”?>',
    '<?XML encoding=UTF-8?>',
    '<?xml version="1.0" encoding="UTF-8">',
  ])('%s is mended, and keeps its encoding', (written) =>
    expect(mended(written + inSystem(''))).toBe(declaration + inSystem('')),
  );

  test('a second declaration is removed, and not moved', () => {
    expect(mended(`${declaration}\n${declaration}\n${inSystem('')}`)).toBe(`${declaration}\n${inSystem('')}`);
  });
});
