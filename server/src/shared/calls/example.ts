import type { HttpService } from '../../model/types';
import { encodingOfParams } from './body';
import { asCurl } from './curl';
import { buildCall } from './request';

const SERVER = 'https://apidoc-server.invalid';

/** A curl command with `<name>` for each required param. Undefined if the service cannot be called. */
export function exampleCurl(service: HttpService): string | undefined {
  const { faults } = buildCall(service, { values: new Map() });
  const required = service.params.filter(({ name }) => faults.some(({ param }) => param === name));
  // Use numbers as stand-ins: they are valid anywhere, even as a port, and no encoding changes them.
  const written = JSON.stringify(service);
  const marks: string[] = [];
  for (let mark = 61_001; marks.length < required.length; mark++)
    if (!written.includes(String(mark))) marks.push(String(mark));
  const values = new Map(required.map(({ name }, index) => [name, marks[index]]));
  const input = { values, body: encodingOfParams(service) ? undefined : service.content };
  const request =
    buildCall(service, input).request ??
    (/^[a-z][\w+.-]*:/i.test(service.action) ? undefined : buildCall(service, { ...input, server: SERVER }).request);
  if (!request) return undefined;
  const filled = (text: string): string =>
    text
      .replace(SERVER, 'https://<server>')
      .replace(new RegExp(marks.join('|') || '(?!)', 'g'), (mark) => `<${required[marks.indexOf(mark)].name}>`);
  const parts = request.parts?.map(({ name, value }) => ({
    name,
    value: typeof value === 'string' ? filled(value) : value,
  }));
  return asCurl({ ...request, url: filled(request.url), body: request.body && filled(request.body), parts }, false);
}
