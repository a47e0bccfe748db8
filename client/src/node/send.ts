import http from 'node:http';
import https from 'node:https';
import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { piecesOf } from '../../../server/src/shared/calls/body';
import { addedHeaders, type HttpRequest } from '../../../server/src/shared/calls/request';
import { decodeMessage } from '../../../server/src/shared/engine';
import type { Received, SendOptions } from '../host';

/** Some servers send "deflate" without zlib's header. The `first` byte shows whether it is there. */
function unpackerOf(encoding: string | undefined, first: number): Transform | undefined {
  if (encoding === 'br') return zlib.createBrotliDecompress();
  if (encoding === 'deflate' && (first & 0x0f) !== 8 && first !== 0x1f) return zlib.createInflateRaw();
  return /^(?:(?:x-)?gzip|deflate)$/.test(encoding ?? '') ? zlib.createUnzip() : undefined;
}

/** Takes a user and a password out of the URL, and gives the header that curl makes of them. */
function takeCredentials(target: URL): string | undefined {
  const written = target.username + target.password === '' ? undefined : `${target.username}:${target.password}`;
  [target.username, target.password] = ['', ''];
  return (
    written &&
    `Basic ${btoa(written.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))))}`
  );
}

function plainMessage(error: NodeJS.ErrnoException, { host, hostname }: URL): string {
  if (error.code === 'ECONNREFUSED') return `${host} refused the connection. Is the server running?`;
  if (error.code === 'ENOTFOUND' || error.code === 'EAI_AGAIN') return `There is no host named ${hostname}.`;
  if (error.code === 'ECONNRESET') return `${host} closed the connection before the answer was complete.`;
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(error.code ?? ''))
    return `The certificate of ${host} is not trusted: ${error.message}.`;
  return `The request to ${host} failed: ${error.message || error.code}.`;
}

/** Sends one request, and follows no redirect. An error's message is fit to show to the user. */
export function send(call: HttpRequest, { timeoutSeconds, maxBytes, signal }: SendOptions): Promise<Received> {
  const { method, url, headers } = call;
  return new Promise((resolve, reject) => {
    const target = new URL(url);
    if (target.protocol !== 'http:' && target.protocol !== 'https:')
      throw new Error('Only http:// and https:// URLs can be called.');
    const credentials = takeCredentials(target);
    const started = performance.now();
    const request = (target.protocol === 'https:' ? https : http).request(target, {
      method,
      setHost: !headers.some(({ name }) => /^host$/i.test(name)),
    });
    const pieces = piecesOf(call);
    const body = pieces && Buffer.concat(pieces);
    request.removeHeader('Connection');
    for (const { name, value } of [...headers, ...addedHeaders(call)]) request.appendHeader(name, value);
    if (credentials && !request.hasHeader('Authorization')) request.setHeader('Authorization', credentials);
    if (body) request.setHeader('Content-Length', body.length);

    const end = (outcome: Received | string): void => {
      clearTimeout(timer);
      if (typeof outcome === 'string') reject(new Error(outcome));
      else resolve(outcome);
      request.destroy();
    };
    // Replaced once an answer starts, so that a stream that never ends shows what has arrived.
    let onTimeout = (): void => end(`No answer came within ${timeoutSeconds} seconds.`);
    const timer = setTimeout(() => onTimeout(), timeoutSeconds * 1000);
    signal.addEventListener('abort', () => end('Cancelled.'));
    request.on('error', (error) => end(plainMessage(error, target)));
    const finish = (
      response: http.IncomingMessage,
      chunks: readonly Buffer[],
      truncated: boolean,
      fault?: string,
    ): void => {
      const [raw, bytes] = [response.rawHeaders, Buffer.concat(chunks).subarray(0, maxBytes)];
      end({
        status: response.statusCode ?? 0,
        statusText: response.statusMessage ?? '',
        headers: raw.flatMap((name, index) => (index % 2 === 0 ? [{ name, value: raw[index + 1] }] : [])),
        body: decodeMessage(bytes, /charset="?([\w-]+)/i.exec(response.headers['content-type'] ?? '')?.[1]),
        bytes,
        truncated,
        fault,
        milliseconds: Math.round(performance.now() - started),
      });
    };
    request.on('upgrade', (response, socket) => {
      socket.destroy();
      finish(response, [], false);
    });
    request.on('response', (response) => {
      const chunks: Buffer[] = [];
      let size = 0;
      let unpacker: Transform | undefined;
      const fail = (error: Error): void => end(plainMessage(error, target));
      const take = (chunk: Buffer): void => {
        chunks.push(chunk);
        if ((size += chunk.length) <= maxBytes) return;
        finish(response, chunks, true);
        unpacker?.destroy();
      };
      response.on('error', fail);
      if (response.statusCode === 101) return finish(response, [], false);
      onTimeout = () => finish(response, chunks, true);
      response.once('data', (first: Buffer) => {
        const encoding = response.headers['content-encoding']?.trim().toLowerCase();
        const onBadData = ({ code }: NodeJS.ErrnoException): void => {
          if (code === 'Z_BUF_ERROR')
            finish(response, chunks, false, `The body is cut short: its ${encoding} data has no end.`);
          else if (size > 0)
            finish(response, chunks, false, `The body's ${encoding} data is damaged. This is what could be read.`);
          else
            finish(
              response,
              [first],
              false,
              `The server says that the body is ${encoding}, but it is not. This is how it starts.`,
            );
        };
        unpacker = unpackerOf(encoding, first[0]);
        unpacker
          ?.on('data', take)
          .on('error', onBadData)
          .on('end', () => finish(response, chunks, false));
      });
      response.on('data', (chunk: Buffer) => (unpacker ? unpacker.write(chunk) : take(chunk)));
      response.on('end', () => (unpacker ? unpacker.end() : finish(response, chunks, false)));
    });
    request.end(body);
  });
}
