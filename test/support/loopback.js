import http from 'node:http';
import https from 'node:https';
import { onTestFinished } from 'vitest';

/** An HTTP server on loopback for as long as the test runs. It keeps the requests that it gets. With a key and a certificate it speaks HTTPS. */
export async function loopback(respond = (_, response) => response.end(), tls = undefined) {
  const requests = [];
  const server = (tls ? https : http).createServer(tls ?? {}, async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    requests.push({
      method: request.method,
      url: request.url,
      headers: request.headers,
      body: bytes.toString(),
      bytes,
    });
    respond(request, response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections());
  onTestFinished(close);
  return { url: `http${tls ? 's' : ''}://127.0.0.1:${server.address().port}`, requests, close };
}
