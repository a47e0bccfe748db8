import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startsAsApidoc } from '../../client/src/typing/start';
import { verdictOf } from '../../server/src/catalog/verdict';
import { holds } from '../support/arbitraries';
import { exampleFiles } from '../support/fixture';
import { documentOf, keysOf } from '../support/typed-documents';

test.each(['xml', 'markdown'])('in %s, a document is known at every key after its first line', (form) => {
  const keys = keysOf(documentOf(form, 'a', [[0, 0]]));
  for (let end = keys.indexOf('\n'); end <= keys.length; end++)
    expect(startsAsApidoc(keys.slice(0, end), form), keys.slice(0, end)).toBe(true);
});

test('the examples are known by their start', () => {
  for (const [name, text] of Object.entries(exampleFiles()))
    expect(startsAsApidoc(text, name.endsWith('.xml') ? 'xml' : 'markdown'), name).toBe(true);
});

const PIECES = [
  ...['<?xml version="1.0"?>', '<apidoc>', '</apidoc>', '<system', '<systems', '<class', '<', '>', '/>', '<!--'],
  ...['# ', 'a', 'é', '1', '.', '-', '_', '[1]', '[-]', ' -- ', ' ', '\n', '===', '```'],
];

test.each([
  ['xml', '<apidoc>'],
  ['markdown', '# a'],
])('in %s, the server never rejects a text that is typed as apidoc', (form, start) =>
  holds(
    fc.property(fc.constantFrom('', start), fc.array(fc.constantFrom(...PIECES)), (first, pieces) => {
      const text = first + pieces.join('');
      if (startsAsApidoc(text, form)) expect(verdictOf(text, form).kind).not.toBe('other');
    }),
    5000,
  ),
);
