import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../server/src/features/format';
import { applyEdits } from '../../server/src/syntax/edits';
import { holds, markdownDocument, xmlDocument } from '../support/arbitraries';
import { load, modelOf, problemsOf } from '../support/catalog';
import { exampleFiles } from '../support/fixture';

const formatted = (text, within, indent = '  ') => applyEdits(text, format(load(text).document.tree, indent, within));

test('lays out elements, and keeps comments, CDATA, mixed content, one blank line and the line ends', () => {
  const text =
    '<apidoc>\r\n<system   refname = "a" ><!-- c --><abstract> x </abstract>\r\n\r\n\r\n<class name="c" /><description><p>a\r\n<b>b</b></p><![CDATA[ <x> ]]></description></system ></apidoc>';
  expect(formatted(text, undefined, '\t')).toBe(
    '<apidoc>\r\n\t<system refname="a"> <!-- c -->\r\n\t\t<abstract> x </abstract>\r\n\r\n\t\t<class name="c"/>\r\n\t\t<description><p>a\r\n<b>b</b></p><![CDATA[ <x> ]]></description>\r\n\t</system>\r\n</apidoc>\r\n',
  );
});

test('in Markdown, formatting touches only the synopses that are well-formed', () => {
  const text = (xml) =>
    `#  a  -- x\n<uses   ref="a"/>\n## b -- y\n<synopsis>${xml}</synopsis>\n*  item\n## c -- z\n<synopsis>\n<file><content></file>\n</synopsis>\n`;
  expect(formatted(text('<file/>'))).toBe(text('\n  <file/>\n'));
});

test('broken XML is left alone', () => {
  expect(formatted('<apidoc><system refname="a"></apidoc>')).toBe('<apidoc><system refname="a"></apidoc>');
});

test('a selection is formatted alone', () => {
  const text = '<apidoc>\n<system refname="a"/>\n<system refname="b"/>\n</apidoc>';
  expect(formatted(text, { start: 9, end: 20 })).toBe(text.replace('<system', '  <system'));
});

test('the examples are formatted', () => {
  for (const text of Object.values(exampleFiles())) expect(formatted(text)).toBe(text);
});

test.each([
  ['XML', xmlDocument],
  ['Markdown', markdownDocument],
])('in %s formatting is idempotent, changes only white space, and never the model', (_, documents) => {
  holds(
    fc.property(documents, fc.constantFrom('\n', '\r\n'), (source, eol) => {
      const text = source.replaceAll('\n', eol);
      const once = formatted(text);
      expect(formatted(once)).toBe(once);
      expect(once.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
      expect(modelOf(once)).toEqual(modelOf(text));
      expect(problemsOf(once).length).toBeLessThanOrEqual(problemsOf(text).length);
    }),
    280,
  );
});
