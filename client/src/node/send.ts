import http from 'node:http';
import https from 'node:https';
import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { Answer } from '../../../server/src/calls/answer';
import type { HttpRequest } from '../../../server/src/calls/request';
import type { SendOptions } from '../host';

const UNPACKERS = new Map<string, () => Transform>([
  ['gzip', () => zlib.createUnzip({ finishFlush: zlib.constants.Z_SYNC_FLUSH })],
  ['deflate', () => zlib.createUnzip({ finishFlush: zlib.constants.Z_SYNC_FLUSH })],
  ['br', () => zlib.createBrotliDecompress({ finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH })],
]);

function plainMessage(error: NodeJS.ErrnoException, { host, hostname }: URL): string {
  if (error.code === 'ECONNREFUSED') return `${host} refused the connection. Is the server running?`;
  if (error.code === 'ENOTFOUND' || error.code === 'EAI_AGAIN') return `There is no host named ${hostname}.`;
  if (error.code === 'ECONNRESET') return `${host} closed the connection before the answer was complete.`;
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(error.code ?? ''))
    return `The certificate of ${host} is not trusted: ${error.message}.`;
  return `The request to ${host} failed: ${error.message || error.code}.`;
}

function textOf(bytes: Buffer, contentType: string | undefined): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType ?? '')?.[1] ?? 'utf-8').decode(bytes);
  } catch {
    return bytes.toString();
  }
}

/** Sends one request, and follows no redirect. It rejects with a message for the reader. */
export function send(
  { method, url, headers, body }: HttpRequest,
  { timeoutSeconds, maxBytes, signal }: SendOptions,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const target = new URL(url);
    if (target.protocol !== 'http:' && target.protocol !== 'https:')
      throw new Error('Only http:// and https:// URLs can be called.');
    const started = performance.now();
    const request = (target.protocol === 'https:' ? https : http).request(target, {
      method,
      setHost: !headers.some(({ name }) => /^host$/i.test(name)),
    });
    for (const { name, value } of headers) request.appendHeader(name, value);
    if (body !== undefined) request.setHeader('Content-Length', Buffer.byteLength(body));

    const end = (outcome: Answer | string): void => {
      clearTimeout(timer);
      if (typeof outcome === 'string') reject(new Error(outcome));
      else resolve(outcome);
      request.destroy();
    };
    // What has come by then is worth showing, as with a stream that never ends.
    let onTimeout = (): void => end(`No answer came within ${timeoutSeconds} seconds.`);
    const timer = setTimeout(() => onTimeout(), timeoutSeconds * 1000);
    signal.addEventListener('abort', () => end('Cancelled.'));
    request.on('error', (error) => end(plainMessage(error, target)));
    request.on('response', (response) => {
      const chunks: Buffer[] = [];
      let size = 0;
      const finish = (truncated: boolean): void => {
        const raw = response.rawHeaders;
        end({
          status: response.statusCode ?? 0,
          statusText: response.statusMessage ?? '',
          headers: raw.flatMap((name, index) => (index % 2 === 0 ? [{ name, value: raw[index + 1] }] : [])),
          body: textOf(Buffer.concat(chunks).subarray(0, maxBytes), response.headers['content-type']),
          truncated,
          milliseconds: Math.round(performance.now() - started),
        });
      };
      onTimeout = () => finish(true);
      const unpack = UNPACKERS.get(response.headers['content-encoding']?.toLowerCase() ?? '');
      const content = unpack ? response.pipe(unpack()) : response;
      content.on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        if ((size += chunk.length) <= maxBytes) return;
        finish(true);
        content.destroy();
      });
      content.on('end', () => finish(false));
      for (const stream of new Set([response, content]))
        stream.on('error', (error: Error) => end(plainMessage(error, target)));
    });
    request.end(body);
  });
}
