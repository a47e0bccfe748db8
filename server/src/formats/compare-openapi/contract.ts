import { normalType } from '../../changes/difference';
import { type Description, type Json, list, object, text } from '../import/openapi/description';
import { FORM } from '../import/openapi/operation';
import { type ListedOperation, METHODS, operationsOf, serversOf } from '../import/openapi/paths';
import { Linker } from './linked';

/** A request's body or a response. */
export interface Message {
  /** Each Media Type Object, by its type. */
  readonly content: ReadonlyMap<string, Json>;
  readonly isRequired: boolean;
  readonly details: Json;
}

export interface Parameter {
  readonly name: string;
  readonly place: string;
  readonly isRequired: boolean;
  readonly schema: unknown;
  readonly details: Json;
}

/** An operation with all that it refers to, in the same terms for OpenAPI 2 and 3. `details` are what no code covers. */
export interface Operation extends Pick<ListedOperation, 'refname' | 'method' | 'path' | 'isWebhook' | 'base'> {
  readonly servers: readonly string[];
  readonly parameters: readonly Parameter[];
  readonly body: Message;
  readonly responses: ReadonlyMap<string, Message>;
  readonly details: Json;
}

/** All that a description promises. */
export interface Contract {
  readonly operations: ReadonlyMap<string, Operation>;
  /** Why some references of its operations lead nowhere. */
  readonly failures: ReadonlySet<string>;
  /** What it says outside its operations. */
  readonly details: Json;
}

/** In OpenAPI 2, a parameter holds the fields of its schema beside these. */
const OF_PARAMETER = /^(?:name|in|required|description|collectionFormat|allowEmptyValue|x-(?!nullable).*)$/;
const SHARED = [
  'schemas',
  'parameters',
  'responses',
  'requestBodies',
  'headers',
  'examples',
  'pathItems',
  'links',
  'callbacks',
];

/** Also leaves out what is only a default, written out. */
export function without(value: Json, keys: string): Json {
  const left = keys.split(' ');
  const isDefault = (key: string, each: unknown): boolean =>
    (each === false && /^(?:deprecated|allowEmptyValue|allowReserved|required)$/.test(key)) ||
    (Array.isArray(each) && each.length === 0);
  return Object.fromEntries(
    Object.entries(value).filter(([key, each]) => !left.includes(key) && !isDefault(key, each)),
  );
}

function parameterOf(source: Json, isSwagger: boolean): Parameter {
  const part = (isOwn: boolean): Json =>
    Object.fromEntries(Object.entries(source).filter(([key]) => OF_PARAMETER.test(key) === isOwn));
  const place = text(source.in) ?? 'query';
  const [type, media] = Object.entries(object(source.content)).at(0) ?? [];
  return {
    name: (text(source.name) ?? '').normalize(),
    place,
    isRequired: place === 'path' || source.required === true,
    schema: isSwagger ? part(false) : (source.schema ?? object(media).schema),
    details: {
      ...without(isSwagger ? part(true) : source, 'name in required schema content'),
      ...(type && { 'media type': [type, without(object(media), 'schema')] }),
    },
  };
}

function messageOf(source: Json, swaggerTypes: unknown, isSwagger: boolean): Message {
  const types = list(swaggerTypes).flatMap((type) => text(type) ?? []);
  const content: [string, unknown][] = !isSwagger
    ? Object.entries(object(source.content))
    : source.schema
      ? (types.length > 0 ? types : ['application/json']).map((type) => [type, { schema: source.schema }])
      : [];
  return {
    // As in an import, the wildcard means JSON.
    content: new Map(
      content.map(([type, media]) => [type === '*/*' ? 'application/json' : normalType(type)!, object(media)]),
    ),
    isRequired: source.required === true,
    details: without(source, 'content schema required name in'),
  };
}

/** OpenAPI 2 lists a form's fields as parameters. */
function formOf(fields: readonly Parameter[], consumes: unknown): Message {
  const listed = list(consumes)
    .flatMap((type) => normalType(text(type)) ?? [])
    .filter((type) => FORM.test(type));
  const hasFile = fields.some(({ schema }) => object(schema).type === 'file');
  const types = listed.length > 0 ? listed : [hasFile ? 'multipart/form-data' : 'application/x-www-form-urlencoded'];
  const schema = {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, { ...object(field.schema), ...field.details }])),
    required: fields.filter(({ isRequired }) => isRequired).map(({ name }) => name),
  };
  return {
    content: new Map(types.map((type) => [type, { schema }])),
    isRequired: schema.required.length > 0,
    details: {},
  };
}

function operationOf(description: Description, linker: Linker, listed: ListedOperation): Operation {
  const { root, isSwagger } = description;
  const link = (value: unknown): Json => object(linker.link(value));
  const [source, item] = [link(listed.source), link(without(listed.item, METHODS.join(' ')))];
  const all = [...list(item.parameters), ...list(source.parameters)].map(object);
  const own = [...new Map(all.map((each) => [`${text(each.in)} ${text(each.name ?? each.$ref)}`, each])).values()];
  const parameters = own
    .filter((each) => each.in !== 'body' && each.name !== undefined)
    .map((each) => parameterOf(each, isSwagger));
  const fields = parameters.filter(({ place }) => place === 'formData');
  const consumes = source.consumes ?? root.consumes;
  const body = own.find((each) => each.in === 'body') ?? object(source.requestBody);
  const responses = Object.entries(object(source.responses));

  const schemes = link(description.resolve(root.components).securitySchemes ?? root.securityDefinitions);
  const security = list(source.security ?? root.security).map((way) =>
    Object.fromEntries(
      Object.entries(object(way)).map(([name, scopes]) => [name, [schemes[name], list(scopes).toSorted()]]),
    ),
  );
  const servers = listed.ownServers ?? serversOf(description, root);
  return {
    ...listed,
    servers: servers.map(({ url }) => url.replace(/\/+$/, '')),
    parameters: parameters.filter((each) => !fields.includes(each)),
    body: fields.length > 0 ? formOf(fields, consumes) : messageOf(body, consumes, isSwagger),
    responses: new Map(
      responses
        .filter(([code]) => !/^(?:x-|\$ref)/.test(code))
        .map(([code, each]) => [
          code.toUpperCase().replace('DEFAULT', 'default'),
          messageOf(object(each), source.produces ?? root.produces, isSwagger),
        ]),
    ),
    details: without(
      {
        ...without(source, 'operationId parameters requestBody responses servers consumes produces schemes deprecated'),
        ...Object.fromEntries(
          Object.entries(without(item, 'parameters servers')).map(([key, each]) => [`path's ${key}`, each]),
        ),
        ...Object.fromEntries(responses.filter(([code]) => /^(?:x-|\$ref)/.test(code))),
        'unread parameters': own.filter((each) => each.name === undefined),
        deprecated: source.deprecated ?? false,
        security,
        servers: listed.ownServers ?? [],
      },
      '',
    ),
  };
}

export function contractOf(description: Description): Contract {
  const { root, isSwagger } = description;
  const linker = new Linker(description);
  const operations = operationsOf(description).map((listed) => operationOf(description, linker, listed));
  const failures = new Set(linker.failures);
  const components = description.resolve(root.components);
  const shared = isSwagger ? { ...root, schemas: root.definitions } : components;
  const unused = SHARED.flatMap((kind) =>
    Object.entries(description.resolve(shared[kind]))
      .filter(([, part]) => !linker.hasMet(part))
      .map(([name, part]) => [`${kind} ${name}`, part] as const),
  );
  const details = {
    ...without(
      root,
      'openapi swagger info paths webhooks components definitions parameters responses securityDefinitions security host basePath schemes consumes produces',
    ),
    ...without(components, [...SHARED, 'securitySchemes'].join(' ')),
    ...description.resolve(root.info),
    ...Object.fromEntries(Object.entries(description.resolve(root.paths)).filter(([key]) => key.startsWith('x-'))),
    servers: serversOf(description, root).filter(({ url }) => url !== ''),
    'security schemes': description.resolve(components.securitySchemes ?? root.securityDefinitions),
    'components that no operation uses': Object.fromEntries(unused),
  };
  return {
    operations: new Map(operations.map((each) => [each.refname, each])),
    failures,
    details: object(linker.link(details)),
  };
}
