import { expect, test } from 'vitest';
import { decode, encode } from '../../server/src/files/encoding';

const declared = (name, text = 'lønn') => `<?xml version="1.0" encoding="${name}"?><a>${text}</a>`;

test.each([
  ['UTF-8', 'lønn 😀', Buffer.from('lønn 😀')],
  ['UTF-8 with a mark', '# lønn', Buffer.from('\uFEFF# lønn')],
  ['UTF-16LE with a mark', '# 😀', Buffer.from('\uFEFF# 😀', 'utf16le')],
  ['UTF-16BE with a mark', '# 😀', Buffer.from('\uFEFF# 😀', 'utf16le').swap16()],
  ['UTF-16LE without one', declared('UTF-8'), Buffer.from(declared('UTF-8'), 'utf16le')],
  ['UTF-16BE without one', '# ø', Buffer.from('# ø', 'utf16le').swap16()],
  ['declared Latin-1', declared('ISO-8859-1'), Buffer.from(declared('ISO-8859-1'), 'latin1')],
  ['declared Latin-9', declared('iso-8859-15', '€'), Buffer.from(declared('iso-8859-15', '\xa4'), 'latin1')],
  ['undeclared Windows-1252', '“ø” – €', Buffer.from('\x93\xf8\x94 \x96 \x80', 'latin1')],
  ['UTF-8 under a stale declaration', declared('ISO-8859-1'), Buffer.from(declared('ISO-8859-1'))],
])('%s is read, and written back byte for byte', (_, text, bytes) => {
  const decoded = decode(bytes);
  expect([decoded.text, decoded.fault]).toEqual([text, undefined]);
  expect(Buffer.from(encode(text, decoded.encoding))).toEqual(bytes);
});

test('bytes that are not what the file says are a fault, at their place', () => {
  expect(decode(Buffer.from(declared('UTF-8'), 'latin1')).fault.offset).toBe(declared('UTF-8').indexOf('ø'));
  expect(decode(Buffer.concat([Buffer.from('blåbær '), Buffer.of(0xf8)])).fault.offset).toBe(7);
  expect(decode(Buffer.from(declared('klingon'), 'latin1')).fault.message).toContain('"klingon" is unknown');
});

test('a letter that an encoding lacks is refused, not replaced', () => {
  expect(() => encode('😀', { name: 'windows-1252', bom: false })).toThrow('cannot be written');
});
