import { splitAction } from '../model/action';
import { contentTypeOf } from '../model/derived';
import { groupBy } from '../model/group-by';
import { enumValues, fitsType } from '../model/param-types';
import { defaultOf } from '../model/schema';
import type { Header, HttpService, Param, Response } from '../model/types';
import { likelyType } from '../rules/elements/param';
import { nfc } from '../syntax/characters';
import { type DifferenceLocation, fromTo, normalType, type Note, pairUp, shown } from './difference';
import { compareMessages } from './messages';

const PLACEHOLDER = /\{([^{}]+)\}/g;

/** A param as a caller has to send it. */
export interface SentParam {
  readonly param: Param;
  /** `path`, `query` or `body`. OpenAPI also has `header` and `cookie`. */
  readonly place: string;
  /** The name that is sent, which in `?key={name}` is the key. */
  readonly key: string;
  /** Its index among the placeholders of the address, if it is one of them. */
  readonly position?: number;
}

/**
 * The request as a caller sends it. `?id={id}` is left out of the URL, since it means the same as a query param `id`.
 */
export function requestOf({ action, params }: HttpService): {
  url: string;
  placeholders: string[];
  params: SentParam[];
} {
  const { server, path, query } = splitAction(nfc(action));
  const keys = new Map<string, string>();
  const fixed: string[] = [];
  for (const [key, value] of query) {
    if (/^\{[^{}]+\}$/.test(value)) keys.set(value.slice(1, -1), key);
    else fixed.push(`${key}=${value}`);
  }
  const address = `${server}${path}?${fixed.sort().join('&')}`;
  const placeholders = Array.from(address.matchAll(PLACEHOLDER), (match) => match[1]);
  return {
    url: (
      server.toLowerCase().replace(/^(https:.*):443$|^(http:.*):80$/, '$1$2') + address.slice(server.length)
    ).replace(PLACEHOLDER, '{}'),
    placeholders,
    params: params.map((param): SentParam => {
      const position = placeholders.indexOf(param.name);
      if (position >= 0) return { param, place: 'path', key: param.name, position };
      return { param, place: param.in === 'body' ? 'body' : 'query', key: keys.get(param.name) ?? param.name };
    }),
  };
}

/** The URL without its placeholders' names. */
export function urlOf(service: HttpService): string {
  return requestOf(service).url;
}

/** Returns true if the URL is the same. */
export function compareAddresses(before: HttpService, after: HttpService, note: Note): boolean {
  const [old, now] = [requestOf(before), requestOf(after)];
  const haveSwapped = now.placeholders.some(
    (name, index) =>
      old.placeholders.includes(name) &&
      old.placeholders[index] !== name &&
      now.placeholders.includes(old.placeholders[index]),
  );
  const isSameUrl = old.url === now.url && !haveSwapped;
  if (!isSameUrl || before.method !== after.method) {
    const message = `The address ${fromTo(`${before.method} ${before.action}`, `${after.method} ${after.action}`)}.`;
    note('address-changed', 'breaking', undefined, message, { attribute: isSameUrl ? 'method' : 'action' });
  }
  return isSameUrl;
}

export function compareServices(before: HttpService, after: HttpService, note: Note): void {
  const isSameUrl = compareAddresses(before, after, note);
  const { pairs, removed, added } = pairUp(
    requestOf(before).params,
    requestOf(after).params,
    ({ position }) => (isSameUrl ? position?.toString() : undefined),
    ({ key }) => key,
    ({ position }) => position?.toString(),
  );
  for (const [was, is] of pairs) compareParams(was, is, note);
  for (const { key } of removed) note('param-removed', 'risky', key, `The param ${shown(key)} is removed.`);
  for (const { key, param } of added) {
    const [level, use] = param.optional ? (['safe', 'optional'] as const) : (['breaking', 'required'] as const);
    note('param-added', level, key, `The new param ${shown(key)} is ${use}.`, { child: ['param', param.name] });
  }

  compareBodies(before, after, note);
  compareHeaders(before.headers, after.headers, undefined, note);
  compareResponses(before.responses, after.responses, note);
  compareMessages(before, after, note);
}

export function compareParams(old: SentParam, now: SentParam, note: Note): void {
  const [before, after, name] = [old.param, now.param, now.key];
  const at = (attribute?: string): DifferenceLocation => ({ child: ['param', after.name], attribute });
  if (before.text !== after.text) note.notCompared(`text for the param ${shown(name)}`);
  if (before.name !== after.name && now.place !== 'header')
    note.notCompared(`name for the placeholder ${shown(after.name)}`);
  if (old.place !== now.place)
    note(
      'param-moved',
      'breaking',
      name,
      `The param ${shown(name)} moved from the ${old.place} to the ${now.place}.`,
      at(),
    );

  const [was, is] = [likelyType(before.type), likelyType(after.type)];
  const [had, has] = [was, is].map((type) => enumValues(nfc(type)));
  const keepsValues = had && has && had.every((value) => has.includes(value));
  // A bare `enum` that gets its values is only described better.
  const isSameType =
    was === is || (was === 'enum' && has) || (keepsValues && has.every((value) => had.includes(value)));
  if (was === 'enum' && has) note.notCompared(`values for the param ${shown(name)}`);
  if (!isSameType) {
    const acceptsMore = keepsValues || is === 'string' || (was === 'integer' && is === 'number');
    note(
      'type-changed',
      acceptsMore ? 'safe' : 'breaking',
      name,
      `The type of the param ${shown(name)} ${fromTo(before.type, after.type)}.`,
      at('type'),
    );
  }

  const subject = `The ${now.place === 'header' ? 'header' : 'param'} ${shown(name)}`;
  // A default makes a param optional. If adding or removing one changes that, only that change is reported.
  if (before.optional && !after.optional)
    note('param-required', 'breaking', name, `${subject} was optional, and is now required.`, at());
  else if (!before.optional && after.optional)
    note('param-optional', 'safe', name, `${subject} was required, and is now optional.`, at());
  else if (normalValue(before.default, is) !== normalValue(after.default, is)) {
    const level = before.default === undefined || after.default === undefined ? 'risky' : 'breaking';
    note(
      'default-changed',
      level,
      name,
      `The default of the param ${shown(name)} ${fromTo(before.default, after.default)}.`,
      at('default'),
    );
  }
}

function normalValue(value: string | undefined, type: string): string | number | undefined {
  const isNumber =
    (type === 'number' || type === 'integer') && value !== undefined && value.length < 16 && fitsType(value, 'number');
  return isNumber ? Number(value) : value?.normalize();
}

function hasBody(service: HttpService): boolean {
  const { params, content, enctype } = service;
  const isForm = params.some((param) => param.in === 'body') || enctype !== defaultOf('httpservice', 'enctype');
  return isForm || content !== undefined || contentTypeOf(service) !== undefined;
}

function compareBodies(before: HttpService, after: HttpService, note: Note): void {
  if (!hasBody(before) && !hasBody(after)) return;
  // `enctype` counts only if both can send a form. Otherwise the change of method already covers it.
  const areForms = [before, after].every(
    ({ method, params }) => method === 'POST' || params.some((param) => param.in === 'body'),
  );
  const [was, is] = [before, after].map(
    (service) => contentTypeOf(service) ?? (areForms ? service.enctype : undefined),
  );
  const [had, has] = [before, after].map(hasBody);
  if (normalType(was) === normalType(is)) {
    if (areForms && [before, after].every(contentTypeOf) && normalType(before.enctype) !== normalType(after.enctype))
      note('body-changed', 'breaking', undefined, `The enctype ${fromTo(before.enctype, after.enctype)}.`, {
        attribute: 'enctype',
      });
  } else if (!has) note('body-changed', 'breaking', undefined, "The request's body is removed.");
  // The format cannot say whether a body is required.
  else if (!had) note('body-changed', 'risky', undefined, `The request now has a body, as ${shown(is)}.`);
  else
    note('body-changed', 'breaking', undefined, `The request's content type ${fromTo(was, is)}.`, {
      attribute: after.contentType ? 'content-type' : 'enctype',
    });
}

/**
 * Compares the headers of the request, or of the responses with this code. Values are only samples, and are ignored.
 */
function compareHeaders(
  before: readonly Header[],
  after: readonly Header[],
  code: number | undefined,
  note: Note,
): void {
  const [old, now] = [before, after].map((headers) => new Map(headers.map(({ name }) => [name.toLowerCase(), name])));
  for (const names of [old, now]) names.delete('content-type');
  const isRequest = code === undefined;
  const owner = isRequest ? 'The request' : `The response ${code}`;
  const response: DifferenceLocation = isRequest ? {} : { child: ['httpresponse', String(code)] };
  for (const [key, name] of old)
    if (!now.has(key))
      note(
        'header-removed',
        isRequest ? 'safe' : 'risky',
        name,
        `${owner} no longer has the header ${shown(name)}.`,
        response,
      );
  for (const [key, name] of now)
    if (!old.has(key))
      note(
        'header-added',
        isRequest ? 'risky' : 'safe',
        name,
        `${owner} has the new header ${shown(name)}.`,
        isRequest ? { child: ['httpheader', name] } : response,
      );
}

export function compareResponses(before: readonly Response[], after: readonly Response[], note: Note): void {
  const [old, now] = [before, after].map((responses) => groupBy(responses, ({ code }) => code));
  const typesOf = (responses: readonly Response[]): Set<string> =>
    new Set(responses.flatMap((response) => normalType(contentTypeOf(response)) ?? []));
  for (const [code, were] of old) {
    const [are, level] = [now.get(code), code >= 200 && code < 300 ? 'breaking' : 'safe'] as const;
    if (!are) {
      note('response-removed', level, String(code), `The response ${code} is removed.`);
      continue;
    }
    const [had, has] = [typesOf(were), typesOf(are)];
    const location: DifferenceLocation = { child: ['httpresponse', String(code)], attribute: 'content-type' };
    for (const type of had)
      if (!has.has(type))
        note(
          'response-removed',
          level,
          `${code} ${type}`,
          `The response ${code} no longer comes as ${shown(type)}.`,
          location,
        );
    for (const type of has)
      if (!had.has(type))
        note(
          'response-added',
          'safe',
          `${code} ${type}`,
          `The response ${code} now comes as ${shown(type)}.`,
          location,
        );
    compareHeaders(
      were.flatMap(({ headers }) => headers),
      are.flatMap(({ headers }) => headers),
      code,
      note,
    );
  }
  for (const code of now.keys())
    if (!old.has(code))
      note('response-added', 'safe', String(code), `The response ${code} is new.`, {
        child: ['httpresponse', String(code)],
      });
}
