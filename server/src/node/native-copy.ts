import { copyCodeUnitsWith } from '../syntax/xml/code-units';

/** Has Node copy the XML reader's texts, which it does many times faster than a loop. */
export function copyNatively(): void {
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  if (isLittleEndian) copyCodeUnitsWith((text, units) => Buffer.from(units.buffer).write(text, 'utf16le'));
}
