import { BLANK, blanksIn } from '../../model/conventions';
import { contentTypeOf } from '../../model/derived';
import type { Header, HttpService } from '../../model/types';
import { causeOf, quote } from '../../syntax/problem';
import { readUriTemplate } from '../../syntax/uri-template';
import { VERSION } from '../../version';
import { headerOf } from './answer';
import { canWriteParamsAs, encodeParams, encodingOfParams, piecesOf, type RequestBody } from './body';
import { onServer, urlOf } from './url';
import { type Filled, type PickedFile, textsOf, valuesOf } from './values';

/** What the reader has filled in. An empty value means that the param is left out. */
export interface CallInput {
  readonly values: ReadonlyMap<string, Filled>;
  /** A base URL, in place of the action's own. */
  readonly server?: string;
  /** The values of the blanks in the documented headers, such as `token` for `Bearer {token}`. */
  readonly blanks?: ReadonlyMap<string, string>;
  /** `Name: value`, one on each line. They replace documented headers of the same name. */
  readonly headers?: string;
  /** Sent as it is, in place of the params that belong in the body. */
  readonly body?: string | PickedFile;
}

export interface HttpRequest extends RequestBody {
  readonly method: string;
  readonly url: string;
}

export interface Call {
  /** The URL as far as it can be worked out, even while a required value is missing. */
  readonly url: string;
  /** Absent if there are faults. */
  readonly request?: HttpRequest;
  readonly faults: readonly { readonly message: string; readonly param?: string; readonly blank?: string }[];
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** These headers are computed from the body, whatever the document or the user gives. */
const FRAMING = /^(?:content-length|transfer-encoding)$/i;
const BODILESS = ['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE'];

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

/** The default headers that the request lacks. The curl command gets them too, in place of curl's own. */
export function addedHeaders(request: HttpRequest): Header[] {
  const isEmpty = (request.body ?? request.file ?? request.parts) === undefined && !BODILESS.includes(request.method);
  const defaults = {
    'User-Agent': `apidoc/${VERSION}`,
    Accept: '*/*',
    'Accept-Encoding': 'gzip',
    ...(isEmpty && { 'Content-Length': '0' }),
  };
  return Object.entries(defaults).flatMap(([name, value]) =>
    headerOf(request, name.toLowerCase()) === undefined ? { name, value } : [],
  );
}

function faultOfCharset(error: unknown): { message: string } {
  return { message: `${causeOf(error).replace(/\. Save .*/, '')}, which is the body's charset.` };
}

/** A URL drops `.` and `..` from its path, even if they are percent-encoded. */
function dotSegmentsIn(url: string): number {
  return url.split(/[?#]/)[0].match(/\/(?:\.|%2e){1,2}(?=\/|$)/gi)?.length ?? 0;
}

/** Builds a request from a service and the user's values, or lists the faults that prevent it. */
export function buildCall(service: HttpService, input: CallInput): Call {
  const { method } = service;
  const faults: Call['faults'][number][] = [];
  const typed = parseHeaders(input.headers ?? '', faults);
  const typedType = headerOf({ headers: typed }, 'content-type');
  const documentedEncoding = input.body ? undefined : encodingOfParams(service);
  const enctype = documentedEncoding && typedType && canWriteParamsAs(typedType) ? typedType : documentedEncoding;
  const fields = enctype === undefined ? [] : service.params.filter((param) => param.in === 'body');
  let form: ReturnType<typeof encodeParams> | undefined;
  try {
    if (enctype !== undefined)
      form = encodeParams(
        enctype,
        fields.map((param) => [param, input.values.get(param.name)]),
      );
  } catch (error) {
    faults.push(faultOfCharset(error));
  }

  const template = onServer(service.action, input.server);
  const { url: written, missing } = urlOf(service, template, ({ name }) => textsOf(input.values.get(name)));
  const unfilled = fields.filter(
    ({ name, optional }) => !optional && (form?.parts ? valuesOf : textsOf)(input.values.get(name)).length === 0,
  );
  for (const { name, optional, default: preset } of [...missing, ...unfilled])
    faults.push({
      param: name,
      message: optional
        ? `${quote(name)} needs a value, as its default ${quote(preset!)} only describes one.`
        : `${quote(name)} is required.`,
    });
  if (!(/^https?:\/\//i.test(written) && URL.canParse(written)) && faults.length === 0)
    faults.push({
      message: 'Only http:// and https:// URLs can be called. Name a server in .apidocrc.json for a relative action.',
    });
  if (dotSegmentsIn(written) > dotSegmentsIn(template.replace(/\{[?&#][^{}]*\}/g, '')))
    faults.push({ message: 'A value in the path cannot be "." or "..", as that would call another URL.' });
  if (readUriTemplate(template).faults.length > 0) faults.push({ message: 'The action has a broken placeholder.' });
  if (!TOKEN.test(method) || method === 'CONNECT')
    faults.push({ message: `The method ${quote(method)} cannot be sent.` });

  const own = method === 'HEAD' ? undefined : input.body || undefined;
  const [body, file] = typeof own === 'object' ? [undefined, own] : [own?.toWellFormed() ?? form?.body, undefined];
  const usual =
    file?.type ?? (body === undefined ? undefined : method === 'POST' || form ? service.enctype : 'text/plain');
  const type = form?.parts ? form.type : (typedType ?? contentTypeOf(service) ?? usual);
  const isType = ({ name }: Header): boolean => name.toLowerCase() === 'content-type';
  const documented = service.headers.filter(
    (header) =>
      header.value !== '' && !isType(header) && headerOf({ headers: typed }, header.name.toLowerCase()) === undefined,
  );
  const filledIn = (blank: string): string => input.blanks?.get(blank)?.trim() ?? '';
  for (const blank of blanksIn(documented))
    if (filledIn(blank) === '') faults.push({ blank, message: `${quote(blank)} is required.` });
  const headers = [
    ...documented.map(({ name, value }) => ({
      name,
      value: value.replace(BLANK, (_, blank: string) => filledIn(blank)),
    })),
    ...(type === undefined ? [] : [{ name: 'Content-Type', value: type }]),
    ...typed.filter((header) => !isType(header)),
  ].filter(({ name }) => !FRAMING.test(name));
  for (const { name, value } of headers) {
    if (!TOKEN.test(name) || /[^\t\x20-\x7e]/.test(value))
      faults.push({ message: `The header ${quote(name)} holds a character that HTTP does not allow there.` });
  }
  if (faults.length > 0) return { url: written, faults };
  const request = {
    method,
    url: new URL(written).href.replace(/^([^?]*)\?$/, '$1'),
    headers,
    body,
    file,
    parts: form?.parts,
  };
  try {
    if (body !== undefined) piecesOf(request);
  } catch (error) {
    return { url: request.url, faults: [faultOfCharset(error)] };
  }
  return { url: request.url, faults, request };
}
