import type { Field, Shape } from '../../changes/fields/shape';
import { groupBy } from '../../model/group-by';
import { type Json, list, object, text } from '../import/openapi/description';
import type { Side } from '../import/openapi/schemas';

/** The keywords that the comparison of fields covers. All others are details. */
const COMPARED = new Set('type nullable x-nullable enum const properties required items allOf oneOf anyOf'.split(' '));
/** For these, `false` is the same as nothing. */
const OFF_BY_DEFAULT = /^(?:readOnly|writeOnly|deprecated|uniqueItems|exclusiveM..imum)$/;

export interface SchemaShape extends Shape {
  /** The schemas that it was made from. */
  readonly sources: readonly unknown[];
}

/** The schemas that all hold for one value. */
interface Parts {
  readonly all: Json[];
  /** Each `oneOf` or `anyOf` that is a real choice. */
  readonly choices: unknown[][];
  isNullable: boolean;
}

const isNull = (schema: Json): boolean =>
  schema.type === 'null' || schema.type === null || schema.const === null || JSON.stringify(schema.enum) === '[null]';

/** Follows `allOf`, and also a `oneOf` that only adds `null` or lists constants. */
function partsOf(schemas: readonly unknown[]): Parts {
  const parts: Parts = { all: [], choices: [], isNullable: false };
  const all = new Set(schemas.map(object));
  for (const schema of all) {
    parts.all.push(schema);
    parts.isNullable ||= schema.nullable === true || schema['x-nullable'] === true;
    for (const part of list(schema.allOf)) all.add(object(part));
    for (const listed of [schema.oneOf, schema.anyOf].map(list).filter(({ length }) => length > 0)) {
      const choices = listed.map(object).filter((each) => !isNull(each));
      parts.isNullable ||= choices.length < listed.length;
      if (choices.length === 1) all.add(choices[0]);
      else if (choices.length > 0 && choices.every((each) => each.const !== undefined)) {
        const words = Object.fromEntries(choices.map((each) => [String(each.const), [each.title, each.description]]));
        const isDescribed = choices.some((each) => (each.title ?? each.description) !== undefined);
        all.add({ enum: choices.map((each) => each.const), ...(isDescribed && { 'described values': words }) });
      } else parts.choices.push(choices);
    }
  }
  return parts;
}

function typeOfValue(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : Number.isInteger(value) ? 'integer' : typeof value;
}

/** What every one of the lists has. It is undefined if there are none. */
function inAll<Item>(
  lists: readonly (readonly Item[])[],
  has: (list: readonly Item[], item: Item) => boolean,
): Item[] | undefined {
  return lists.length === 0
    ? undefined
    : [...new Set(lists.flat())].filter((item) => lists.every((each) => has(each, item)));
}

function typesAndValuesOf({ all, isNullable }: Parts): Pick<Shape, 'types' | 'values'> {
  const values = inAll(
    all.flatMap((part) => (part.const !== undefined ? [[part.const]] : part.enum ? [list(part.enum)] : [])),
    (each, value) => each.includes(value),
  );
  const stated = inAll(
    all
      .filter(({ type }) => type !== undefined)
      .map(({ type }) => [type].flat().map((each) => (each === 'file' ? 'string' : (text(each) ?? 'null')))),
    (each, type) => each.includes(type) || (type === 'integer' && each.includes('number')),
  );
  const implied = all.some((part) => part.properties ?? part.additionalProperties)
    ? ['object']
    : all.some((part) => part.items)
      ? ['array']
      : values?.map(typeOfValue);
  const types = stated ?? implied;
  return {
    types: types && [...new Set([...types, ...(isNullable ? ['null'] : [])])],
    values: values?.filter((value) => value !== null).map((value) => text(value) ?? `(${typeOfValue(value)})`),
  };
}

const describesValues = (key: string, value: unknown): boolean => key === 'additionalProperties' && value !== false;

function detailsOf({ all, choices }: Parts): Map<string, unknown> {
  const entries = all
    .flatMap((part) => Object.entries(part))
    .filter(([key, value]) => !COMPARED.has(key) || (key === 'items' && Array.isArray(value)))
    .filter(([key, value]) => !describesValues(key, value) && !(value === false && OFF_BY_DEFAULT.test(key)));
  const details = new Map<string, unknown>(
    [...groupBy(entries, ([key]) => key)].map(([key, group]) => [key, [...new Set(group.map(([, value]) => value))]]),
  );
  return choices.length > 0 ? details.set('oneOf or anyOf', choices) : details;
}

/** Makes shapes of linked schemas, as one side sees them: a request has no read-only field, and a response no write-only. */
export class Shapes {
  private readonly numbers = new Map<unknown, number>();
  private readonly known = new Map<string, SchemaShape>();

  constructor(private readonly side: Side) {}

  /** A shape's fields are made when they are first asked for, as schemas may refer to each other in a circle. */
  of(sources: readonly unknown[]): SchemaShape {
    for (const source of sources) if (!this.numbers.has(source)) this.numbers.set(source, this.numbers.size);
    const key = sources.map((source) => this.numbers.get(source)).join();
    if (!this.known.has(key)) this.known.set(key, this.make(sources));
    return this.known.get(key)!;
  }

  private make(sources: readonly unknown[]): SchemaShape {
    const parts = partsOf(sources);
    const required = new Set(parts.all.flatMap((part) => list(part.required).flatMap((name) => text(name) ?? [])));
    const properties = new Map(
      [
        ...groupBy(
          parts.all.flatMap((part) => Object.entries(object(part.properties))),
          ([name]) => name,
        ),
      ].map(([name, group]) => [name, [...new Set(group.map(([, schema]) => schema))]]),
    );
    for (const name of required) if (!properties.has(name)) properties.set(name, []);

    const details = detailsOf(parts);
    const hiddenBy = this.side === 'request' ? 'readOnly' : 'writeOnly';
    const hidden = [...properties].filter(([, schemas]) =>
      partsOf(schemas).all.some((part) => part[hiddenBy] === true),
    );
    for (const [name] of hidden) properties.delete(name);
    if (hidden.length > 0)
      details.set(
        `${hiddenBy} fields`,
        Object.fromEntries(hidden.map(([name, schemas]) => [name, [schemas, required.has(name)]])),
      );

    const isUnknown = parts.all.some(({ $ref }) => typeof $ref === 'string');
    const inner = (key: string): SchemaShape | undefined => {
      const schemas = parts.all.map((part) => part[key]).filter((each) => Object.keys(object(each)).length > 0);
      return schemas.length > 0 ? this.of(schemas) : undefined;
    };
    const fieldsOf = (): Map<string, Field> =>
      new Map(
        [...properties].map(([name, schemas]) => [name, { shape: this.of(schemas), isRequired: required.has(name) }]),
      );
    let fields: Map<string, Field> | undefined;
    const typed = typesAndValuesOf(parts);
    return {
      ...typed,
      sources,
      details,
      isUnsettled: isUnknown || (parts.choices.length > 0 && !typed.types),
      mayHave: (name) => isUnknown || mayHave(parts.choices.flat(), name),
      get fields() {
        return (fields ??= fieldsOf());
      },
      get items() {
        return inner('items');
      },
      get entries() {
        return inner('additionalProperties');
      },
    };
  }
}

/** Whether any of the choices has the field, at any depth of choices. */
function mayHave(choices: readonly unknown[], name: string): boolean {
  const all = new Set(choices.map(object));
  for (const schema of all) {
    if (typeof schema.$ref === 'string' || Object.hasOwn(object(schema.properties), name)) return true;
    for (const part of [schema.allOf, schema.oneOf, schema.anyOf].flatMap(list)) all.add(object(part));
  }
  return false;
}
