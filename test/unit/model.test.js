import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { verdictOf } from '../../server/src/catalog/verdict';
import { withDerivedValues } from '../../server/src/model/derived';
import { NameIndex } from '../../server/src/model/nearest';
import { holds } from '../support/arbitraries';
import { modelOf } from '../support/catalog';
import { inBothForms, inSystem } from '../support/fixture';

const synopsisOf = (text) => modelOf(text).systems[0].apis[0].synopsis[0];

describe('derived values', () => {
  test.each(
    inBothForms(
      '<httpservice method="post" action="/{a}/{b}"><param name="a"/><param name="c" default=""/><httpresponse/><httpresponse code="404"/></httpservice>',
    ),
  )('of a service', (text) => {
    const { method, enctype, params, responses } = synopsisOf(text);
    expect([method, enctype]).toEqual(['POST', 'application/x-www-form-urlencoded']);
    expect(params.map((param) => [param.name, param.type, param.in, param.optional])).toEqual([
      ['a', 'string', 'url', false],
      ['c', 'string', 'body', true],
      ['b', 'string', 'url', false],
    ]);
    expect(responses.map(({ code, message }) => `${code} ${message}`)).toEqual(['200 OK', '404 Not Found']);
  });

  test.each(inBothForms('<file><csv-file/></file>'))('of a file', (text) => {
    expect(synopsisOf(text)).toEqual({
      kind: 'file',
      host: 'localhost',
      path: 'b',
      contentType: 'text/csv',
      charset: 'UTF-8',
      csv: { separator: ',', eol: '\\n', escape: '"', columns: [] },
    });
  });

  test('of uses and classes', () => {
    const uses =
      '<uses ref="a"/><uses ref="a/b"/><uses ref="a/b" dataflow="pull"/><uses ref="far/away"/><api refname="b" dataflow="push"/>';
    const [system] = withDerivedValues(modelOf(inSystem(uses))).systems;
    expect(system.uses.map(({ dataflow }) => dataflow)).toEqual(['both', 'push', 'pull', undefined]);
    expect(system.classes).toEqual(['server', 'client']);
  });
});

describe('prose', () => {
  test.each([
    [inSystem('<description>\n\t\tone\n\n\t\t    code\n\t</description>'), 'markdown', 'one\n\n    code'],
    [inSystem('<description>one\n\n      two</description>'), 'markdown', 'one\n\ntwo'],
    [inSystem('<description> <p>a &amp; <b>b</b></p> </description>'), 'xhtml', '<p>a &amp; <b>b</b></p>'],
    ['# a -- x\n\n    only\n      code\n', 'markdown', '```\nonly\n  code\n```'],
    ['# a -- x  \r\n<class name="c"/> \r\n\r\nhard  \r\nbreak \t\r\n', 'markdown', 'hard  \nbreak'],
  ])('%j', (text, format, expected) => {
    expect(modelOf(text).systems[0].description).toEqual({ format, text: expected });
  });

  test('a synopsis may stand anywhere in its section, and the examples run to the end', () => {
    const [api] = modelOf(
      '# a -- x\n## b -- y -- z\none\n<synopsis>\n<file/>\n</synopsis>\ntwo\n### EXAMPLE\nthree\n### More\nfour',
    ).systems[0].apis;
    expect([api.abstract, api.description.text, api.examples.text]).toEqual([
      'y -- z',
      'one\n\ntwo',
      'three\n### More\nfour',
    ]);
  });
});

describe('which files are apidoc', () => {
  test.each([
    ['xml', '<?xml version="1.0"?><!-- <x> --><!DOCTYPE a [<!ENTITY e "<y>">]><apidoc>\n<system/></apidoc>', 'apidoc'],
    ['xml', '<apidoc><sytem refname="a"/></apidoc>', 'apidoc'],
    ['xml', '<apidoc>\n  <sys', 'apidoc'],
    ['xml', '<apidoc><title>x</title></apidoc>', 'other'],
    ['xml', '<apidocs><system refname="a"/></apidocs>', 'other'],
    ['markdown', 'Text\n\n<uses ref="a"/>', 'apidoc'],
    ['markdown', '```\n<synopsis>\n```', 'other'],
    ['markdown', '# Title\n<class name="c"/>', 'apidoc'],
    ['markdown', '# a[1] -- x', 'apidoc'],
    ['markdown', '# a — x\n## b -- y', 'apidoc'],
    ['markdown', '---\n# c\n---\n# ø -- x\nSee apidoc:b', 'apidoc'],
    ['markdown', '# tool -- x\n## Install\n`apidoc:b`', 'quiet'],
    ['markdown', '# tool - x', 'other'],
    ['markdown', '# 0.2 -- 2020\n## 0.1 -- 2019', 'other'],
    ['markdown', '# next\n# a -- x\n## b -- y', 'other'],
    ['markdown', '# My tool -- x\n## b -- y', 'other'],
    ['markdown', 'Title\n=====\n# a[1] -- x', 'other'],
  ])('%s %j is %s', (form, text, kind) => {
    expect(verdictOf(text, form).kind).toBe(kind);
  });
});

test('the name index finds a name as near as any, whenever one is near enough', () => {
  const distance = (a, b, i = a.length, j = b.length, known = new Map()) => {
    if (i === 0 || j === 0) return i + j;
    const rest = (di, dj) => distance(a, b, i - di, j - dj, known);
    const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
    if (!known.has(`${i} ${j}`))
      known.set(
        `${i} ${j}`,
        Math.min(
          rest(1, 0) + 1,
          rest(0, 1) + 1,
          rest(1, 1) + Number(a[i - 1] !== b[j - 1]),
          swapped ? rest(2, 2) + 1 : Infinity,
        ),
      );
    return known.get(`${i} ${j}`);
  };
  const word = (minLength) => fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength, maxLength: 8 });
  holds(
    fc.property(fc.array(word(1), { maxLength: 40, size: 'max' }), word(5), (names, wanted) => {
      const least = Math.min(...names.map((name) => distance(name, wanted)));
      const found = new NameIndex(names).nearest(wanted);
      expect(found && distance(found, wanted)).toBe(least <= 2 ? least : undefined);
    }),
    300,
  );
});
