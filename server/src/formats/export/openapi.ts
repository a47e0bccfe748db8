import { splitAction } from '../../model/action';
import { blanksIn, isUpload } from '../../model/conventions';
import { isDeprecatedInModel } from '../../model/deprecation';
import { contentTypeOf } from '../../model/derived';
import { groupBy } from '../../model/group-by';
import { fitsType } from '../../model/param-types';
import type { Api, Apidoc, Header, HttpService, Param, Response } from '../../model/types';
import { freeName } from '../../rules/rule';
import { unescapeMarkdown } from '../../syntax/prose/escape';
import { percentDecode, SCHEME } from '../../syntax/prose/references';
import { readUriTemplate } from '../../syntax/uri-template';
import { rewriteLinks } from '../links';
import type { Notes } from '../outcome';

type Json = Record<string, unknown>;

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const SCHEMAS = new Map<string, Json>([
  ['string', { type: 'string' }],
  ['integer', { type: 'integer' }],
  ['number', { type: 'number' }],
  ['year', { type: 'integer', format: 'year' }],
]);

function schemaOf(param: Param): Json {
  if (isUpload(param)) return { type: 'string', format: 'binary' };
  if (param.values?.toSorted().join() === 'false,true' && [undefined, 'true', 'false'].includes(param.default))
    return { type: 'boolean', default: param.default === undefined ? undefined : param.default === 'true' };
  const schema = param.values?.length
    ? { type: 'string', enum: [...new Set(param.values)] }
    : (SCHEMAS.get(param.type) ?? { type: 'string', format: param.type });
  if (param.default === undefined) return schema;
  if (!fitsType(param.default, param.type)) return { ...schema, description: `Default: ${param.default || 'empty'}` };
  return { ...schema, default: schema.type === 'string' ? param.default : Number(param.default) };
}

/** Other tools make other anchors, so a link to a heading becomes its text. */
function withoutAnchors(markdown: string): string {
  return rewriteLinks(markdown, (href) => (href.startsWith('#') ? undefined : href));
}

function namesIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(/\{([^{}]+)\}/g), (match) => match[1]))];
}

function otherHeaders(headers: readonly Header[]): Header[] {
  return [
    ...new Map(
      headers
        .filter(({ name }) => name && name.toLowerCase() !== 'content-type')
        .map((header) => [header.name.toLowerCase(), header]),
    ).values(),
  ];
}

/** Parses a JSON sample, unless it has 16 digits in a row, which a number might not keep. */
function exampleOf(content: string | undefined, type: string): unknown {
  try {
    return content && type.includes('json') && !/\d{16}/.test(content) ? JSON.parse(content) : content;
  } catch {
    return content;
  }
}

function responsesOf(responses: readonly Response[]): Json | undefined {
  const entries = [...groupBy(responses, ({ code }) => code)].map(([code, variants]) => {
    const headers = otherHeaders(variants.flatMap((variant) => variant.headers)).map(({ name, value }) => [
      name,
      { schema: { type: 'string' }, example: value || undefined },
    ]);
    const bodies = groupBy(
      variants.filter((variant) => contentTypeOf(variant) || variant.content),
      (variant) => contentTypeOf(variant) ?? '*/*',
    );
    const content = [...bodies].map(([type, all]) => {
      const examples = all
        .filter((variant) => variant.content)
        .map(({ label, content: value }, index) => [
          `example-${index + 1}`,
          { summary: label, value: exampleOf(value, type) },
        ]);
      return [type, examples.length > 0 ? { examples: Object.fromEntries(examples) as Json } : {}];
    });
    const description =
      [...new Set(variants.map(({ label, message }) => label ?? message))].join(', or ') || 'Response';
    return [
      code,
      {
        description,
        headers: headers.length > 0 ? (Object.fromEntries(headers) as Json) : undefined,
        content: content.length > 0 ? (Object.fromEntries(content) as Json) : undefined,
      },
    ];
  });
  return entries.length > 0 ? (Object.fromEntries(entries) as Json) : undefined;
}

function requestBodyOf(service: HttpService): Json | undefined {
  const fields = service.params.filter((param) => param.in === 'body');
  if (fields.length === 0 && service.content === undefined && (!contentTypeOf(service) || service.method === 'GET'))
    return undefined;
  const required = [...new Set(fields.filter(({ optional }) => !optional).map(({ name }) => name))];
  const properties = Object.fromEntries(
    fields.map((field) => [field.name, { ...schemaOf(field), ...(field.text && { description: field.text }) }]),
  );
  const schema =
    fields.length > 0
      ? { type: 'object', properties, required: required.length > 0 ? required : undefined }
      : undefined;
  const type =
    contentTypeOf(service) ?? (service.method === 'POST' || fields.length > 0 ? service.enctype : 'text/plain');
  return {
    required: required.length > 0 || undefined,
    content: { [type]: { schema, example: exampleOf(service.content, type) } },
  };
}

function headerValue({ headers }: HttpService, wanted: string): string | undefined {
  return headers.find(({ name }) => name.toLowerCase() === wanted)?.value;
}

/** OpenAPI ignores a parameter named Authorization, and has security schemes for it. */
function securitySchemeOf(service: HttpService): [name: string, scheme: Json] | undefined {
  const value = headerValue(service, 'authorization');
  const scheme = /^(?:basic|bearer|digest|negotiate)\b/i.exec(value ?? '')?.[0].toLowerCase();
  if (scheme) return [scheme, { type: 'http', scheme }];
  return value === undefined ? undefined : ['authorization', { type: 'apiKey', in: 'header', name: 'Authorization' }];
}

/** OpenAPI ignores a parameter named Accept. So its types go to the responses 200 to 203 that have none. */
function acceptedResponses(service: HttpService, where: string, notes: Notes): readonly Response[] {
  const types = (headerValue(service, 'accept') ?? '')
    .split(',')
    .map((type) => type.replace(/;\s*q=.*/, '').trim())
    .filter(Boolean);
  if (types.length === 0) return service.responses;
  const given: Response[] =
    service.responses.length > 0 ? service.responses : [{ code: 200, message: 'OK', headers: [] }];
  const responses = given.flatMap((response) =>
    response.code >= 200 && response.code < 204 && !contentTypeOf(response)
      ? types.map((contentType, index) => ({
          ...response,
          contentType,
          content: index === 0 ? response.content : undefined,
        }))
      : response,
  );
  if (types.some((type) => type !== '*/*' && !responses.some((response) => contentTypeOf(response)?.startsWith(type))))
    notes.add(`${where}: left out its Accept header, which names a type that no response has`);
  return responses;
}

/** `named` is the path it is listed under. That may be an earlier operation's: `/a/{id}` for `/a/{key}`. */
function operationOf(service: HttpService, api: Api, named: string, where: string, notes: Notes): Json {
  const { server, path, query } = splitAction(service.action);
  const [ownNames, sharedNames] = [path, named].map((each) =>
    Array.from(each.matchAll(/\{([^{}]+)\}/g), (match) => match[1]),
  );
  const security = securitySchemeOf(service);
  const params = new Map(service.params.map((param) => [param.name, param]));
  const parameter = (name: string, place: string, param: Param): Json => {
    if (place === 'path' && param.optional)
      notes.add(`${where}: the optional param "${name}" is in the path, where OpenAPI requires it`);
    return {
      name,
      in: place,
      required: place === 'path' || !param.optional,
      description: param.text || undefined,
      schema: schemaOf(param),
    };
  };
  const inQuery = query.map(([key, value]) => {
    const param = params.get(/^\{([^{}]+)\}$/.exec(value)?.[1] ?? '');
    if (param) return parameter(key, 'query', param);
    const parts = namesIn(value).map((name) => `{${name}}: ${params.get(name)?.text || 'any text'}`);
    return {
      name: key,
      in: 'query',
      required: true,
      ...(parts.length > 0
        ? { description: [value, ...parts].join('; '), schema: { type: 'string' } }
        : { schema: { const: percentDecode(value) } }),
    };
  });
  const parameters = [
    ...namesIn(named).map((name) => parameter(name, 'path', params.get(ownNames[sharedNames.indexOf(name)])!)),
    ...new Map(
      [
        ...inQuery,
        ...service.params.filter((param) => param.in === 'query').map((param) => parameter(param.name, 'query', param)),
      ].map((each) => [each.name, each]),
    ).values(),
    ...otherHeaders(service.headers)
      .filter(({ name }) => !/^(?:accept|authorization)$/i.test(name))
      .map(({ name, value }) => ({
        name,
        in: 'header',
        schema: { type: 'string' },
        ...(blanksIn([{ name, value }]).length > 0 ? { required: true } : { example: value || undefined }),
      })),
  ];
  const variables = namesIn(server).map((name) => {
    const { values, default: preset, text } = params.get(name)!;
    if (preset === undefined)
      notes.add(`${where}: "${name}" is in the server's URL, where OpenAPI needs a default, so one was made up`);
    const choices = values?.length ? [...new Set([...values, preset ?? values[0]])] : undefined;
    return [name, { default: preset ?? choices?.[0] ?? name, enum: choices, description: text || undefined }];
  });
  if (new Set(query.map(([key]) => key)).size < query.length)
    notes.add(`${where}: kept only the last value of a repeated query key`);
  return {
    summary: api.abstract || undefined,
    description:
      withoutAnchors(
        [api.description?.text, api.examples && `### Examples\n\n${api.examples.text}`].filter(Boolean).join('\n\n'),
      ) || undefined,
    servers: server
      ? [{ url: server, variables: variables.length > 0 ? (Object.fromEntries(variables) as Json) : undefined }]
      : undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: requestBodyOf(service),
    responses: responsesOf(acceptedResponses(service, where, notes)),
    security: security && [{ [security[0]]: [] }],
    'x-apidoc-dataflow': api.dataflow === 'pull' ? undefined : api.dataflow,
  };
}

/** OpenAPI 3.1 for the HTTP services, if there are any. Each system is a tag. */
export function writeOpenApi({ systems }: Apidoc, notes: Notes): Json | undefined {
  const paths = new Map<string, Json>();
  const pathsByShape = new Map<string, string>();
  const securitySchemes = new Map<string, Json>();
  const ids = new Set<string>();
  for (const system of systems) {
    const beyond = {
      uses: system.uses.length,
      links: system.links.length,
      classes: system.classes.length,
      cmdb: system.cmdb,
    };
    const lost = Object.entries(beyond)
      .filter(([, has]) => has)
      .map(([name]) => name);
    if (lost.length > 0) notes.add(`${system.refname}: left out its ${lost.join(', ')}`);
    for (const api of system.apis) {
      const where = `${system.refname}/${api.refname}`;
      if (`${api.description?.text} ${api.examples?.text}`.includes(SCHEME))
        notes.add('apidoc: references stay in the texts, where other tools cannot follow them');
      if (api.synopsis.length === 0) notes.add(`${where}: left out, as it has no synopsis`);
      for (const service of api.synopsis) {
        if (service.kind !== 'httpservice') {
          notes.add(`${where}: left out its <${service.kind === 'other' ? service.name : service.kind}>`);
          continue;
        }
        const method = service.method.toLowerCase();
        const { path } = splitAction(service.action);
        const shape = path.replace(/\{[^}]*\}/g, '{}');
        const twin = pathsByShape.get(shape) ?? path;
        const objection =
          readUriTemplate(service.action).faults.length > 0
            ? 'its action has a broken placeholder'
            : !METHODS.includes(method)
              ? `OpenAPI 3.1 has no method ${service.method}`
              : paths.get(twin)?.[method] || namesIn(twin).length !== namesIn(path).length
                ? `OpenAPI cannot tell it from an earlier ${twin}`
                : undefined;
        if (objection) {
          notes.add(`${where}: left out ${service.method} ${service.action}, as ${objection}`);
          continue;
        }
        const name = systems.length > 1 ? where : api.refname;
        const operationId = ids.has(name) ? freeName(name, (id) => ids.has(id)) : name;
        ids.add(operationId);
        pathsByShape.set(shape, twin);
        const security = securitySchemeOf(service);
        if (security) securitySchemes.set(...security);
        paths.set(twin, {
          ...paths.get(twin),
          [method]: {
            operationId,
            tags: [system.refname],
            deprecated: isDeprecatedInModel(system, api) || undefined,
            ...operationOf(service, api, twin, where, notes),
          },
        });
      }
    }
  }
  if (paths.size === 0) return undefined;
  const tags = new Map(
    systems.map(({ refname, abstract, description }) => [
      refname,
      { name: refname, description: withoutAnchors([abstract, description?.text].filter(Boolean).join('\n\n')) },
    ]),
  );
  // An import keeps the version in its description.
  const version = /^- Version: (.+)$/m.exec(systems[0].description?.text ?? '')?.[1];
  const info = {
    title: systems[0].refname,
    summary: systems[0].abstract || undefined,
    version: version ? unescapeMarkdown(version) : 'unversioned',
  };
  return {
    openapi: '3.1.0',
    info,
    tags: [...tags.values()],
    paths: Object.fromEntries(paths),
    components: securitySchemes.size > 0 ? { securitySchemes: Object.fromEntries(securitySchemes) } : undefined,
  };
}
