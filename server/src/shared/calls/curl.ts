import { piecesOf } from './body';
import { addedHeaders, type HttpRequest } from './request';
import { SOME_FILE } from './values';

/** Quotes a word for a POSIX shell. */
function word(text: string): string {
  return /^[\w-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Makes `printf '...' | `, for bytes that cannot be pasted into a terminal. */
function printed(pieces: readonly Uint8Array[]): string {
  const escaped = (byte: number): string =>
    byte >= 32 && byte < 127 && !'%\\-'.includes(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\${byte.toString(8).padStart(3, '0')}`;
  return `printf ${word(pieces.map((piece) => Array.from(piece, escaped).join('')).join(''))} | `;
}

function canPaste(text: string): boolean {
  return !/[^\P{Cc}\n]/u.test(text);
}

/**
 * The request as a curl command. It reads only the files that the user picked, and looks for them in the current
 * folder. With `isExact` it also has the headers that we add, in place of curl's own.
 */
export function asCurl(request: HttpRequest, isExact: boolean = true): string {
  const { method, url, body, file, parts = [] } = request;
  const pieces = file ? undefined : piecesOf(request);
  // curl writes a multipart body itself, with a boundary of its own.
  const isForm =
    parts.some(({ value }) => typeof value !== 'string') ||
    (parts.length > 0 &&
      parts.every(({ name, value }) => /^[^="\\\p{Cc}]+$/u.test(name) && typeof value === 'string' && canPaste(value)));
  const isText = body !== undefined && canPaste(body) && pieces![0].length === new TextEncoder().encode(body).length;
  const isPiped = pieces !== undefined && !isForm && !isText;

  const implied = pieces || file ? 'POST' : 'GET';
  const verb = method === 'HEAD' ? ' --head' : method === implied ? '' : ` -X ${word(method)}`;
  const added = isExact ? addedHeaders(request).filter(({ name }) => name !== 'Accept') : [];
  const headers = [...request.headers, ...added].filter(({ name }) => !isForm || name.toLowerCase() !== 'content-type');
  const data = isForm
    ? parts.map(({ name, value }) =>
        typeof value === 'string'
          ? `--form-string ${word(`${name}=${value}`)}`
          : `-F ${word(value === SOME_FILE ? `${name}=@<file>` : `${name}=@"./${value.name.replace(/["\\]/g, '\\$&')}";type=${value.type}`)}`,
      )
    : file || isPiped
      ? [`--data-binary ${word(file === SOME_FILE ? '@<file>' : file ? `@./${file.name}` : '@-')}`]
      : isText
        ? [`--data-raw ${word(body)}`]
        : [];
  return [
    `${isPiped ? printed(pieces) : ''}curl --globoff${isExact ? ' --compressed' : ''}${verb} ${word(url)}`,
    ...headers.map(({ name, value }) => `-H ${word(value === '' ? `${name};` : `${name}: ${value}`)}`),
    ...data,
  ].join(' \\\n  ');
}
