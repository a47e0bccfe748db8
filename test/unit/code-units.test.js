import { describe, expect, test } from 'vitest';
import { GRAMMAR } from '../../server/src/model/schema';
import { copyNatively } from '../../server/src/node/native-copy';
import { read } from '../../server/src/syntax/read';
import { codeUnitsOf } from '../../server/src/syntax/xml/code-units';

const codesOf = (text) => Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
const problemsOf = (text) => read(text, 'xml', GRAMMAR).problems.map(({ message }) => message);

describe.each([
  ['by a loop', () => {}],
  ['by Node', copyNatively],
])('a text that is copied %s', (_, choose) => {
  test('keeps every code unit, whatever was copied before', () => {
    choose();
    const around = [65_535, 65_536, 65_537, 200_000, 131_072].map((length) => 'å'.repeat(length));
    for (const text of ['a<ļ\0>', '😀 \ud800 \udc00', ...around, 'ab', 'cd', '']) {
      expect(Array.from(codeUnitsOf(text).subarray(0, text.length + 1))).toEqual([...codesOf(text), 0]);
    }
  });

  test('is not finished by what a longer one left behind', () => {
    choose();
    expect(problemsOf('<apidoc/>')).toEqual([]);
    expect(problemsOf('<apidoc/')).toEqual(['The tag <apidoc> is unfinished. End it with ">" or "/>".']);
  });
});
