import { quote } from '../syntax/problem';

/** How a text is stored. `name` is a WHATWG encoding name. */
export interface Encoding {
  readonly name: string;
  readonly bom: boolean;
}

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
  /** Why decoding failed, and the first offset at which it did. */
  readonly fault?: { readonly message: string; readonly offset: number };
  /** If decoding failed, the encoding that the file is more likely in. */
  readonly likely?: string;
}

export const UTF8: Encoding = { name: 'utf-8', bom: false };

// Bytes 0x80 to 0x9F. Some releases of Node 20 decode Windows-1252 as Latin-1, and so get these wrong.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });

/** One character for each byte. `TextDecoder` has no such encoding: its "latin1" is Windows-1252. */
function latin1(bytes: Uint8Array): string {
  return new TextDecoder('utf-16le').decode(Uint16Array.from(bytes));
}

/** Decodes UTF-8 and drops any byte order mark. Returns undefined for invalid bytes. */
function utf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

function declaredIn(text: string): string | undefined {
  return /^<\?xml\s[^>]{0,200}?encoding\s*=\s*["']([^"']{0,200})["']/.exec(text)?.[1];
}

/** Detects UTF-16 by its byte order mark, or by the zero byte in an ASCII first character. */
function utf16Of(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { name: 'utf-16le', bom: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { name: 'utf-16be', bom: true };
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return { name: bytes[1] === 0 ? 'utf-16le' : 'utf-16be', bom: false };
}

function nameOf(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^latin-1$/i, 'latin1')).encoding;
  } catch {
    return undefined;
  }
}

function decodeAs(bytes: Uint8Array, name: string): string {
  if (name !== 'windows-1252') return new TextDecoder(name).decode(bytes);
  return latin1(bytes).replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/** Looks up an encoding by any of its labels. */
export function encodingNamed(label: string | undefined): Encoding | undefined {
  const name = label === undefined ? undefined : nameOf(label);
  return name === undefined ? undefined : { name, bom: false };
}

/** Decodes an HTTP body by its header's charset. Only a byte order mark overrules that. */
export function decodeMessage(bytes: Uint8Array, charset: string | undefined): string {
  const hasMark = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(latin1(bytes.subarray(0, 3)));
  const named = hasMark ? undefined : encodingNamed(charset);
  return named ? decodeAs(bytes, named.name) : decode(bytes).text;
}

/** Detects a file's encoding, and decodes it. */
export function decode(bytes: Uint8Array): Decoded {
  const wide = utf16Of(bytes);
  if (wide) return checked(bytes, wide);
  const bom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const valid = utf8(bytes);
  const label = bom ? 'utf-8' : declaredIn(valid ?? latin1(bytes.subarray(0, 200)));
  const named = label === undefined ? undefined : /^utf-8$/i.test(label) ? 'utf-8' : nameOf(label);
  // If a declaration of UTF-16 is readable as ASCII, the file is no longer UTF-16.
  const declared = named?.startsWith('utf-16') ? undefined : named;
  const isAscii = valid?.length === bytes.length;
  if (isAscii) return { text: valid, encoding: declared && declared !== 'utf-8' ? { name: declared, bom } : UTF8 };
  // Valid UTF-8 overrules the declaration. It rarely occurs by chance, and editors often ignore declarations.
  if (valid !== undefined) return { text: valid, encoding: bom ? { name: 'utf-8', bom } : UTF8 };
  if (label === undefined && isMostlyUtf8(bytes)) return checked(bytes, UTF8);
  if (label === undefined || named !== undefined) return checked(bytes, { name: declared ?? 'windows-1252', bom });
  const text = latin1(bytes);
  return {
    text,
    encoding: UTF8,
    fault: { message: `The encoding ${quote(label)} is unknown. Save the file as UTF-8.`, offset: text.indexOf(label) },
  };
}

/** A remark for a text whose encoding `decode` had to guess. */
export function remarkOnEncoding(text: string, { name }: Encoding): string | undefined {
  const isGuess = name === 'windows-1252' && !/^<\?xml[^>]*encoding/.test(text);
  return isGuess ? 'read as Windows-1252, as it is not UTF-8 and names no encoding' : undefined;
}

/** True if most non-ASCII characters are valid UTF-8. One stray byte must not make a file Windows-1252. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  let lead = 0;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127) lead += text[i] === '\uFFFD' ? -1 : 1;
  return lead > 0;
}

function checked(bytes: Uint8Array, encoding: Encoding): Decoded {
  const text = decodeAs(bytes, encoding.name);
  const offset = text.indexOf('\uFFFD');
  if (offset < 0 || isValid(bytes, encoding.name)) return { text, encoding };
  const message = `The file is read as ${encoding.name.toUpperCase()}, but the bytes here are not that. Fix them, or declare the real encoding.`;
  const likely = encoding.name === 'utf-8' && !isMostlyUtf8(bytes) ? 'windows-1252' : undefined;
  return { text, encoding, fault: { message, offset }, likely };
}

function isValid(bytes: Uint8Array, name: string): boolean {
  try {
    new TextDecoder(name, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Throws if the encoding cannot hold a character. */
export function encode(text: string, { name, bom }: Encoding): Uint8Array {
  const marked = bom ? `\uFEFF${text}` : text;
  if (name === 'utf-8') return new TextEncoder().encode(marked);
  if (name.startsWith('utf-16')) {
    const view = new DataView(new ArrayBuffer(marked.length * 2));
    for (let i = 0; i < marked.length; i++) view.setUint16(i * 2, marked.charCodeAt(i), name === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
  const bytes = new Map(Array.from({ length: 256 }, (_, byte) => [decodeAs(Uint8Array.of(byte), name), byte]));
  bytes.delete('\uFFFD');
  return Uint8Array.from(
    Array.from(text, (character) => {
      const byte = bytes.get(character);
      if (byte === undefined)
        throw new Error(`${quote(character)} cannot be written as ${name}. Save the file as UTF-8 first`);
      return byte;
    }),
  );
}

/** Whether saving would corrupt this text in an editor that assumes UTF-8 when there is no byte order mark. */
export function isAtRiskInEditor(text: string, { name, bom }: Encoding): boolean {
  return name !== 'utf-8' && !bom && (name.startsWith('utf-16') || /[\x80-\uFFFF]/.test(text));
}

export function canHold(text: string, encoding: Encoding): boolean {
  try {
    encode(text, encoding);
    return true;
  } catch {
    return false;
  }
}
