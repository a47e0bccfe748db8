import { blanksIn, isUpload } from '../../model/conventions';
import { contentTypeOf } from '../../model/derived';
import type { HttpService } from '../../model/types';
import { encodingOfParams } from './body';
import { asCurl } from './curl';
import { buildCall } from './request';
import { type Filled, SOME_FILE } from './values';

const SERVER = 'https://apidoc-server.invalid';

/** A curl command with `<name>` for all that the reader must fill in. Undefined if the service cannot be called. */
export function exampleCurl(service: HttpService): string | undefined {
  const { faults } = buildCall(service, { values: new Map() });
  const encoding = encodingOfParams(service);
  const uploads = /^multipart\//i.test(encoding ?? '') ? service.params.filter(isUpload) : [];
  const required = service.params.filter(
    (each) => !uploads.includes(each) && faults.some(({ param }) => param === each.name),
  );
  const names = [...new Set([...required.map(({ name }) => name), ...blanksIn(service.headers)])];
  // Use numbers as stand-ins: they are valid anywhere, even as a port, and no encoding changes them.
  const written = JSON.stringify(service);
  const marks: string[] = [];
  for (let mark = 61_001; marks.length < names.length; mark++)
    if (!written.includes(String(mark))) marks.push(String(mark));
  const blanks = new Map(names.map((name, index) => [name, marks[index]]));
  const values = new Map<string, Filled>([
    ...required.map(({ name }) => [name, blanks.get(name)!] as const),
    ...uploads.map(({ name }) => [name, [SOME_FILE]] as const),
  ]);
  // A body with a type and no sample is the reader's own file.
  const takesFile = !['GET', 'HEAD'].includes(service.method) && contentTypeOf(service) !== undefined;
  const input = {
    values,
    blanks,
    body: encoding ? undefined : (service.content ?? (takesFile ? SOME_FILE : undefined)),
  };
  const request =
    buildCall(service, input).request ??
    (/^[a-z][\w+.-]*:/i.test(service.action) ? undefined : buildCall(service, { ...input, server: SERVER }).request);
  if (!request) return undefined;
  const filled = (text: string): string =>
    text
      .replace(SERVER, 'https://<server>')
      .replace(new RegExp(marks.join('|') || '(?!)', 'g'), (mark) => `<${names[marks.indexOf(mark)]}>`);
  const parts = request.parts?.map(({ name, value }) => ({
    name,
    value: typeof value === 'string' ? filled(value) : value,
  }));
  const headers = request.headers.map(({ name, value }) => ({ name, value: filled(value) }));
  return asCurl(
    { ...request, url: filled(request.url), headers, body: request.body && filled(request.body), parts },
    false,
  );
}
