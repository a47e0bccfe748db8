import { parseTemplate } from 'url-template';
import { contentTypeOf } from '../model/derived';
import { ENCTYPES, mediaType } from '../model/http';
import { fitsType } from '../model/param-types';
import { defaultOf } from '../model/schema';
import type { Header, HttpService, Param } from '../model/types';
import { quote } from '../syntax/problem';
import { readUriTemplate } from '../syntax/uri-template';

/** What the reader has filled in. An empty value means that the param is left out. */
export interface CallInput {
  readonly values: ReadonlyMap<string, string>;
  /** A base URL, in place of the action's own. */
  readonly server?: string;
  /** `Name: value`, one on each line. They replace documented headers of the same name. */
  readonly headers?: string;
  /** Sent as it is, in place of the params that belong in the body. */
  readonly body?: string;
}

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  readonly body?: string;
  /** The fields of a multipart body. */
  readonly parts?: readonly Header[];
}

export interface Call {
  /** The URL as far as it can be worked out, even while a required value is missing. */
  readonly url: string;
  /** Absent if there are faults. */
  readonly request?: HttpRequest;
  readonly faults: readonly { readonly message: string; readonly param?: string }[];
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** The server replaces scheme and host. Its own path is put first, unless the action's starts with it already. */
function onServer(action: string, server: string | undefined): string {
  if (server === undefined) return action;
  const rest = action.replace(/^(?:[^/?#]*:)?\/\/(?:[^/?#{]|\{[^/?#&}][^}]*\})*|^\{\+[^}]*\}/, '');
  const { origin, pathname } = new URL(server);
  const prefix = pathname.replace(/\/+$/, '');
  const repeats = rest.startsWith(prefix) && /^(?:$|[/?#{])/.test(rest.slice(prefix.length));
  return origin + (repeats ? '' : prefix) + (/^(?:$|[/?#]|\{[/?#])/.test(rest) ? rest : `/${rest}`);
}

function parseHeaders(text: string, faults: { message: string }[]): Header[] {
  return text
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '')
    .flatMap((line) => {
      const colon = line.indexOf(':');
      if (colon > 0) return [{ name: line.slice(0, colon).trim(), value: line.slice(colon + 1).trim() }];
      faults.push({ message: 'Write each header as "Name: value".' });
      return [];
    });
}

function jsonOf(param: Param, value: string): string {
  const isNumber =
    (param.type === 'integer' || param.type === 'number') &&
    fitsType(value, param.type) &&
    /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(value);
  const isBoolean = param.values?.toSorted().join() === 'false,true' && param.values.includes(value);
  return isNumber || isBoolean ? value : JSON.stringify(value);
}

/** The type that the params in a body are written as. Undefined if there are none, or if we cannot write that type. */
export function encodingOfParams(service: HttpService): string | undefined {
  const type =
    service.enctype === defaultOf('httpservice', 'enctype')
      ? (contentTypeOf(service) ?? service.enctype)
      : service.enctype;
  const canWrite = mediaType(type).endsWith('json') || ENCTYPES.includes(mediaType(type));
  return canWrite && service.params.some((param) => param.in === 'body') ? type : undefined;
}

function encodeBody(
  enctype: string,
  fields: readonly [Param, string][],
): { type: string; body: string; parts?: Header[] } {
  const pairs = fields.map(([{ name }, value]) => [name, value]);
  const type = mediaType(enctype);
  if (type.endsWith('json'))
    return {
      type: enctype,
      body: `{${fields.map(([param, value]) => `${JSON.stringify(param.name)}:${jsonOf(param, value)}`).join(',')}}`,
    };
  if (type === 'text/plain')
    return { type: enctype, body: pairs.map(([name, value]) => `${name}=${value}\r\n`).join('') };
  if (type !== 'multipart/form-data') return { type: enctype, body: new URLSearchParams(pairs).toString() };
  let boundary = 'apidoc-boundary';
  while (pairs.flat().some((text) => text.includes(boundary))) boundary += '-x';
  const parts = pairs.map(
    ([name, value]) =>
      `--${boundary}\r\nContent-Disposition: form-data; name="${name.replace(/["\r\n]/g, encodeURIComponent)}"\r\n\r\n${value}\r\n`,
  );
  return {
    type: `${type}; boundary=${boundary}`,
    body: `${parts.join('')}--${boundary}--\r\n`,
    parts: pairs.map(([name, value]) => ({ name, value })),
  };
}

function urlOf(service: HttpService, template: string, given: (param: Param) => string): string {
  const params = new Map(service.params.map((param) => [param.name, param]));
  let url = '';
  let position = 0;
  // Our reader finds the expressions, since it allows names in any script. The library expands each, by RFC 6570.
  for (const { operator, placeholders, start, end } of readUriTemplate(template).expressions) {
    const values: Record<string, string> = Object.create(null) as Record<string, string>;
    for (const { name, maxLength } of placeholders) {
      const param = params.get(name);
      // An empty placeholder would leave a hole in the path, so there the param's default is filled in.
      const value = param && (given(param) || (operator === '' || operator === '+' ? param.default : undefined));
      if (value) values[name] = [...value].slice(0, maxLength).join('');
    }
    const expanded = parseTemplate(`{${operator}${placeholders.map(({ name }) => name).join(',')}}`).expand(values);
    const missing = placeholders.some(({ name }) => !(name in values) && params.get(name)?.optional === false);
    url += template.slice(position, start) + (missing ? template.slice(start, end) : expanded);
    position = end;
  }
  url += template.slice(position);
  const query = new URLSearchParams(
    service.params.filter((param) => param.in === 'query' && given(param)).map((param) => [param.name, given(param)]),
  ).toString();
  const [address] = url.split('#');
  return query === '' ? address : `${address}${/[?&]$/.test(address) ? '' : address.includes('?') ? '&' : '?'}${query}`;
}

/** The request that a service's documentation and the reader's values make, or what keeps them from making one. */
export function buildCall(service: HttpService, input: CallInput): Call {
  const given = ({ name }: Param): string => (input.values.get(name) ?? '').toWellFormed();
  const enctype = input.body ? undefined : encodingOfParams(service);
  const template = onServer(service.action, input.server);
  const placed = new Set(
    readUriTemplate(template).expressions.flatMap(({ placeholders }) => placeholders.map(({ name }) => name)),
  );
  const needed = service.params.filter(
    (param) =>
      !param.optional && (param.in === 'url' ? placed.has(param.name) : param.in === 'query' || enctype !== undefined),
  );
  const faults: { message: string; param?: string }[] = needed
    .filter((param) => given(param) === '')
    .map(({ name }) => ({ param: name, message: `${quote(name)} is required.` }));

  const written = urlOf(service, template, given);
  const isWeb = /^https?:\/\//i.test(written) && URL.canParse(written);
  if (!isWeb && faults.length === 0)
    faults.push({
      message: 'Only http:// and https:// URLs can be called. Name a server in .apidocrc.json for a relative action.',
    });
  if (readUriTemplate(template).faults.length > 0) faults.push({ message: 'The action has a broken placeholder.' });
  if (!TOKEN.test(service.method) || service.method === 'CONNECT')
    faults.push({ message: `The method ${quote(service.method)} cannot be sent.` });

  const fields = service.params
    .filter((param) => param.in === 'body' && given(param))
    .map((param): [Param, string] => [param, given(param)]);
  const form = enctype === undefined ? undefined : encodeBody(enctype, fields);
  const body = input.body || form?.body;
  const type = form?.parts
    ? form.type
    : (contentTypeOf(service) ??
      (body === undefined ? undefined : service.method === 'POST' ? service.enctype : 'text/plain'));
  const documented = [
    ...service.headers.filter(({ name, value }) => value !== '' && name.toLowerCase() !== 'content-type'),
    ...(type ? [{ name: 'Content-Type', value: type }] : []),
  ];
  const typed = parseHeaders(input.headers ?? '', faults);
  const headers = [
    ...documented.filter(({ name }) => !typed.some((other) => other.name.toLowerCase() === name.toLowerCase())),
    ...typed,
  ];
  for (const { name, value } of headers) {
    if (!TOKEN.test(name) || /[^\t\x20-\x7e]/.test(value))
      faults.push({ message: `The header ${quote(name)} holds a character that HTTP does not allow there.` });
  }
  if (faults.length > 0) return { url: written, faults };
  const url = new URL(written).href;
  return { url, faults, request: { method: service.method, url, headers, body, parts: form?.parts } };
}
