import type { HttpRequest } from './request';

/** For a POSIX shell, in which nothing between single quotes has a meaning. */
function word(text: string): string {
  return /^[\w-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The same request as a command. The options are those that never read a file or expand a pattern. */
export function asCurl({ method, url, headers, body, parts }: HttpRequest): string {
  const implied = body === undefined ? 'GET' : 'POST';
  const verb = method === 'HEAD' ? ' --head' : method === implied ? '' : ` -X ${word(method)}`;
  // curl writes a multipart body's type itself, with its own boundary.
  const sent = headers.filter(({ name }) => !parts?.length || name.toLowerCase() !== 'content-type');
  return [
    `curl --globoff${verb} ${word(url)}`,
    ...sent.map(({ name, value }) => `-H ${word(value === '' ? `${name};` : `${name}: ${value}`)}`),
    ...(parts?.length
      ? parts.map(({ name, value }) => `--form-string ${word(`${name}=${value}`)}`)
      : body === undefined
        ? []
        : [`--data-raw ${word(body)}`]),
  ].join(' \\\n  ');
}
