import { encode, type Encoding, encodingNamed, UTF8 } from '../../files/encoding';
import { isUpload } from '../../model/conventions';
import { contentTypeOf } from '../../model/derived';
import { ENCTYPES, mediaType } from '../../model/http';
import { fitsType } from '../../model/param-types';
import { defaultOf } from '../../model/schema';
import type { Header, HttpService, Param } from '../../model/types';
import { headerOf } from './answer';
import { type Filled, type PickedFile, textsOf, valuesOf } from './values';

/** A field of a multipart body. */
export interface Part {
  readonly name: string;
  readonly value: string | PickedFile;
}

/** What a request sends. It has at most one of `body`, `file` and `parts`. */
export interface RequestBody {
  readonly headers: readonly Header[];
  readonly body?: string;
  readonly file?: PickedFile;
  readonly parts?: readonly Part[];
}

function jsonOf(param: Param, value: string): string {
  const isNumber =
    (param.type === 'integer' || param.type === 'int' || param.type === 'number') &&
    fitsType(value, param.type) &&
    /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(value);
  const isBoolean = param.values?.toSorted().join() === 'false,true' && param.values.includes(value);
  return isNumber || isBoolean ? value : JSON.stringify(value);
}

export function canWriteParamsAs(type: string): boolean {
  return mediaType(type).endsWith('json') || ENCTYPES.includes(mediaType(type));
}

/** The media type for the body's params. Undefined if there are none, or if we cannot write that type. */
export function encodingOfParams(service: HttpService): string | undefined {
  const type =
    service.enctype === defaultOf('httpservice', 'enctype')
      ? (contentTypeOf(service) ?? (service.params.some(isUpload) ? 'multipart/form-data' : service.enctype))
      : service.enctype;
  return canWriteParamsAs(type) && service.params.some((param) => param.in === 'body') ? type : undefined;
}

function charsetOf(type: string): Encoding {
  return encodingNamed(/charset="?([\w-]+)/i.exec(type)?.[1]) ?? UTF8;
}

/** Like `URLSearchParams`, which knows only UTF-8. Throws if the charset lacks a letter. */
function urlEncoded(pairs: readonly string[][], charset: Encoding): string {
  const escaped = (character: string): string =>
    character === ' '
      ? '+'
      : Array.from(encode(character, charset), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(
          '',
        );
  return pairs.map((pair) => pair.map((text) => text.replace(/[^\w*.-]/gu, escaped)).join('=')).join('&');
}

/** Several values for a param become `a=1&a=2`, or an array in JSON. */
export function encodeParams(
  enctype: string,
  fields: readonly [Param, Filled | undefined][],
): { type: string; body?: string; parts?: Part[] } {
  const pairs = fields.flatMap(([{ name }, filled]) => textsOf(filled).map((value) => [name, value]));
  const type = mediaType(enctype);
  if (type.endsWith('json')) {
    const members = fields.flatMap(([param, filled]) => {
      const values = textsOf(filled).map((value) => jsonOf(param, value));
      return values.length === 0
        ? []
        : `${JSON.stringify(param.name)}:${values.length === 1 ? values[0] : `[${values.join(',')}]`}`;
    });
    return { type: enctype, body: `{${members.join(',')}}` };
  }
  if (type === 'text/plain')
    return { type: enctype, body: pairs.map(([name, value]) => `${name}=${value}\r\n`).join('') };
  if (type !== 'multipart/form-data') return { type: enctype, body: urlEncoded(pairs, charsetOf(enctype)) };
  const parts = fields.flatMap(([{ name }, filled]) => valuesOf(filled).map((value) => ({ name, value })));
  const contents = parts.map(
    ({ name, value }) => name + (typeof value === 'string' ? value : value.name + atob(value.base64)),
  );
  let boundary = 'apidoc-boundary';
  while (contents.some((content) => content.includes(boundary))) boundary += '-x';
  return { type: `${type}; boundary=${boundary}`, parts };
}

function bytesOfFile({ base64 }: PickedFile): Uint8Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** The body's bytes, in pieces. Text is encoded in its Content-Type's charset; a letter that it lacks throws. */
export function piecesOf(request: RequestBody): Uint8Array[] | undefined {
  const { body, file, parts } = request;
  const type = headerOf(request, 'content-type') ?? '';
  if (file) return [bytesOfFile(file)];
  if (!parts) return body === undefined ? undefined : [encode(body, charsetOf(type))];
  const boundary = /boundary=(.*)/.exec(type)![1];
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces = parts.flatMap(({ name, value }) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
    if (typeof value === 'string') return `${head}\r\n\r\n${value}\r\n`;
    return [
      `${head}; filename=${quoted(value.name)}\r\nContent-Type: ${value.type}\r\n\r\n`,
      bytesOfFile(value),
      '\r\n',
    ];
  });
  return [...pieces, `--${boundary}--\r\n`].map((piece) => (typeof piece === 'string' ? encode(piece, UTF8) : piece));
}
