import { expect, test } from 'vitest';
import { followUp } from '../../server/src/features/typing/follow-up';
import { surroundingsAt } from '../../server/src/features/typing/surroundings';
import { applyEdits } from '../../server/src/syntax/edits';
import { open } from '../support/catalog';
import { inApi, inBothForms, inService } from '../support/fixture';

/** `|` follows the key, and `^` marks how far the typing has got since. */
function after(text, closes = true) {
  const context = open(text.replace('^', ''));
  const since = { start: context.offset, end: text.includes('^') ? text.indexOf('^') - 1 : context.offset };
  return applyEdits(context.document.text, followUp(context, since, closes)?.edits ?? []);
}

test.each([
  ['<file>|', '<file></file>'],
  ['<command>|ls -l^', '<command>ls -l</command>'],
  ['  <file>|\n    ^', '  <file>\n    \n  </file>'],
  ['<command>|ls\n<file/>^', '<command>ls</command>\n<file/>'],
  ['<command>|ls</command>^', '<command>ls</command>'],
  ['<command>run <file>|</command>', '<command>run <file></command>'],
  ['  <file>\n    <content/>\n    </|', '  <file>\n    <content/>\n  </file>'],
  ['  <file>\n    <content/>\n    </|\n  </file>', '  <file>\n    <content/>\n  </file>'],
  ['  <file>\n    </file>|', '  <file>\n  </file>'],
  ['  <file>\n    </file>|\n  </file>', '  <file>\n  </file>'],
  ['  <file>\n    <content/>\n    |</file>', '  <file>\n    <content/>\n  </file>'],
  ['<command>ls</|</command>', '<command>ls</command>'],
  ['<command>ls</command>command>|', '<command>ls</command>'],
  ['<file path="a"|">\n</file>', '<file path="a">\n</file>'],
  ['<file path="a"| ho^">\n</file>', '<file path="a" ho>\n</file>'],
  ['<file path="a">|>\n</file>', '<file path="a">\n</file>'],
  ['<file path="a"/>|>\n</file>', '<file path="a"/>'],
  ['<file path="a">|/>', '<file path="a"></file>'],
  ['<file path="a"|/>', '<file path="a"/>'],
  ['<command><![CDATA[|ls^</command>', '<command><![CDATA[ls]]></command>'],
  ['<command><![CDATA[|ls]]></command>', '<command><![CDATA[ls]]></command>'],
  ['<command><![CDATA[ls]]>|]]></command>', '<command><![CDATA[ls]]></command>'],
  ['<file><!-- <content>|', '<file><!-- <content>'],
  ['<file><content><![CDATA[</|', '<file><content><![CDATA[</'],
  ['  <command><![CDATA[\n    ]]></|', '  <command><![CDATA[\n  ]]></command>'],
  ['<command>|> out</command>', '<command>> out</command>'],
  ['<command>echo "a"|"</command>', '<command>echo "a""</command>'],
  ['<command><![CDATA[\n<a>\n    </a>|</a>]]></command>', '<command><![CDATA[\n<a>\n    </a></a>]]></command>'],
])('%j becomes %j, in either form', (before, expected) => {
  expect(inBothForms(`\n${before}`).map((text) => after(text))).toEqual(inBothForms(`\n${expected}`));
});

test.each([
  ['<p>a<br>|</p>', '<p>a<br></p>'],
  ['<!--|', '<!---->'],
  ['<!--| a -->', '<!-- a -->'],
  ['<!--|<!-- a -->', '<!----><!-- a -->'],
  ['<![CDATA[<!--|]]>', '<![CDATA[<!--]]>'],
  ['Send <token>| now', 'Send <token> now'],
  ['<ul><li><ul><li>a</li></ul>|</li></ul>', '<ul><li><ul><li>a</li></ul></li></ul>'],
  ['<div><div>a</div>|</div>', '<div><div>a</div></div>'],
  ['<pre>\n   </pre>|', '<pre>\n   </pre>'],
])('in a description, %j becomes %j', (before, expected) => {
  expect(after(inApi(`<description>${before}</description>`))).toBe(inApi(`<description>${expected}</description>`));
});

test('the prose of Markdown is left alone, and so are tags where closing them is off', () => {
  expect(after('# a -- x\n\nSome <b>|')).toBe('# a -- x\n\nSome <b>');
  expect(after(inService('<content>|'), false)).toBe(inService('<content>'));
});

test.each([
  [inApi('|'), 'markup'],
  [inApi('<description>a|</description>'), 'verbatim'],
  [inApi('<description><ul>|</ul></description>'), 'markup'],
  [inApi('<!-- | -->'), 'verbatim'],
  ...inBothForms('<file><content><![CDATA[<a>|]]></content></file>').map((text) => [text, 'verbatim']),
  ...inBothForms('<file path=|').map((text) => [text, 'markup']),
  ['# a -- x\n<uses ref=|', 'markup'],
  ['# a -- x\n<uses ref="a"/>\n\nHe said |', 'prose'],
  ['# a -- x\n```\n<file>|\n```', 'verbatim'],
])('the cursor in %j is in %s', (text, expected) => {
  const context = open(text);
  expect(surroundingsAt(context, context.offset)).toBe(expected);
});

test.each([
  ['# a -- x\n<uses ref="a">b</uses>uses>|\n', '# a -- x\n<uses ref="a">b</uses>\n'],
  ['# a -- x\n## b -- y\n<synopsis>\n</synopsis>synopsis>|', '# a -- x\n## b -- y\n<synopsis>\n</synopsis>'],
  ['<apidoc>\n</apidoc>apidoc>|', '<apidoc>\n</apidoc>'],
  ['<!-- a -->|-->\n<apidoc/>', '<!-- a -->\n<apidoc/>'],
])('at the outermost level, %j becomes %j', (before, expected) => {
  expect(after(before)).toBe(expected);
});
