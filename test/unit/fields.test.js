import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Comparison } from '../../server/src/changes/comparison';
import { readSample } from '../../server/src/changes/fields/samples';
import { notComparedIn } from '../../server/src/changes/not-compared';
import { holds } from '../support/arbitraries';
import { load, textAt } from '../support/catalog';

const RESPONSE = '<httpservice action="/"><httpresponse>@</httpresponse></httpservice>';
const documentWith = (sample, synopsis, attributes) =>
  `<apidoc><system refname="a"><abstract>x</abstract><api refname="b" ${attributes}><abstract>y</abstract><synopsis>${synopsis.replace('@', () => `<content><![CDATA[\n${sample}\n]]></content>`)}</synopsis></api></system></apidoc>`;
const compare = (samples, synopsis = RESPONSE, attributes = '') =>
  new Comparison(...samples.map((sample) => load(documentWith(sample, synopsis, attributes)).catalog));
const told = (comparison) => [
  ...comparison.all().map(({ code, level, name }) => `${code} ${level} ${name}`),
  ...notComparedIn(comparison).map(() => 'not compared'),
];

test.each([
  ['{"a": 1, "b": 2}', '{"a": 1, "c": 2}', 'field-removed risky b', 'field-added safe c'],
  ['{"address": {"city": "x", "zip": 1}}', '{"address": {"zip": 1}}', 'field-removed risky address.city'],
  ['{"address": {"city": "x"}, "n": 1}', '{"n": 1}', 'field-removed risky address'],
  ['{"items": [{"id": 1}, {"n": 2}]}', '{"items": [{"n": 2}]}', 'field-removed risky items[].id'],
  ['[{"id": 1}]', '[{"id": "1"}]', 'field-retyped risky [].id'],
  ['{"a": {"b": 1}}', '{"a": [{"b": 1}]}', 'field-retyped risky a'],
  ['{"a": 1}', '[{"a": 1}]', 'field-retyped risky undefined'],
  ['{"a": 1, "b": 2}', '{"a": 7}', 'field-removed risky b', 'not compared'],
  ["{a: 1, // one\n 'b': ..., /* more */ c: <id>, ...,}", '{a: 1\n c: <id>\n ... }', 'field-removed risky b'],
  ['{"a": "http://h/#x", "b": 1}\n{"a": "y"}\n...', '{"a": "http://h/#x"}\n{"a": "y"}', 'field-removed risky b'],
  ['{"a": 1}', '{"a": 1.5}', 'not compared'],
  ['{"a": {"b": 1}}', '{"a": null}', 'not compared'],
  ['{"a": {"b": 1}}', '{"a": "..."}', 'not compared'],
  ['{"a": {"b": 1}}', '{"a": {...}}', 'not compared'],
  ['{"a": [{"b": 1}]}', '{"a": []}', 'not compared'],
  ['{"a": [{"b": 1}]}', '{"a": [...]}', 'not compared'],
  ['{"a": []}', '{"a": 1}', 'not compared'],
  ['{"a": 1, "b": 2}', '{"a": 1, "b"', 'not compared'],
  ['{"a": 1}', '<a>1</a>', 'not compared'],
  ['{"a": 1}', 'No data', 'not compared'],
  ['{"a":1,"b":[2]}', '{\n  "a": 1,\n  "b": [ 2 ],\n}'],
  ['<person id="1"><name>A</name></person>', '<person><name>A</name></person>', 'field-removed risky person/@id'],
  ['<p>\n<a>...</a><b>...</b>\n...\n</p>', '<p><a>...</a>...</p>', 'field-removed risky p/b'],
  ['<?xml version="1.0"?><p a="1" ...>A & B</p>', '<p ...>A & B</p>', 'field-removed risky p/@a'],
  ['<p><a/></p>', '<q><a/></q>', 'field-removed risky p', 'field-added safe q'],
  ['<p><a>x</a></p>', '<p><a><b>x</b></a></p>', 'field-retyped risky p/a'],
  ['<p id="1"><a>x</a></p>', '<p>...</p>', 'field-removed risky p/@id', 'not compared'],
  ['<p><a>x</a><b/></p>', '<p><a>x</a>', 'not compared'],
  ['<html><p>x</p></html>', '<html><b>x</b></html>', 'not compared'],
  ['{"a": 1, "b": 2}', '{"b": 2, "a": 1}'],
  ['{"a": 1, "b": 2}', '{"a": 2, "b": 1}', 'not compared'],
  ['<p><a>x</a></p>', '<p>\n  <a>x</a>\n</p>'],
])('from the sample %s to %s', (before, after, ...expected) => {
  expect(told(compare([before, after]))).toEqual(expected);
});

test.each([
  ['<httpservice method="PUT" action="/">@</httpservice>', '', 'risky'],
  ['<file host="h">@</file>', 'dataflow="push"', 'risky'],
  ['<file host="h">@</file>', '', 'safe'],
])('a new field in %s %s is %s', (synopsis, attributes, level) => {
  expect(told(compare(['{}', '{"a": 1}'], synopsis, attributes))).toEqual([`field-added ${level} a`]);
});

test('a removed field is marked at the field that held it, in the right one of two responses', () => {
  const synopsis = RESPONSE.replace(
    '<httpresponse>',
    '<httpresponse label="none"><content>{"to": {}}</content></httpresponse>$&',
  );
  const [change] = compare(
    ['{\n"total": 1,\n"total": 1, "to": {"a": 1}}', '{\n"total": 1,\n"total": 1, "to": {}}'],
    synopsis,
  ).all();
  const place = change.place();
  expect([textAt(place), place.document.lines.lineOf(place.span.start)]).toEqual(['to', 3]);
});

test('any JSON is read with the fields that JSON.parse finds, and no text makes a reader fail', () => {
  holds(
    fc.property(fc.dictionary(fc.string({ unit: 'grapheme' }), fc.jsonValue()), fc.nat(), (value, cut) => {
      const content = JSON.stringify(value, undefined, 1);
      const names = Object.keys(value).filter((name) => !/^\s*(?:\.{3,}|…)\s*$/.test(name));
      expect(new Set(readSample({ content }).shape.fields.keys())).toEqual(
        new Set(names.map((name) => name.normalize())),
      );
      expect(readSample({ content: content.slice(0, cut % content.length) })).toBeUndefined();
    }),
    200,
  );
  for (const content of ['['.repeat(100_000), '<a>'.repeat(100_000)]) expect(readSample({ content })).toBeUndefined();
});
