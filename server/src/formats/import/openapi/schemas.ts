import { codeSpan } from '../../../syntax/prose/escape';
import * as draft from '../drafting';
import { type Description, type Json, list, object, show, text } from './description';
import { isSimple, type SchemaNames } from './schema-names';

const CONSTRAINTS =
  'format pattern minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength minItems maxItems uniqueItems minProperties maxProperties nullable readOnly writeOnly deprecated const collectionFormat style explode allowEmptyValue allowReserved'.split(
    ' ',
  );
export const SCHEMA_FIELDS = `$ref type title description enum default example examples items properties required allOf oneOf anyOf additionalProperties xml ${CONSTRAINTS.join(' ')}`;
const MAX_DEPTH = 6;
/** The most values in a sample. It need only show the shape, as the tables list every field. */
const SAMPLE_VALUES = 60;
const MAX_ROWS = 500;
/** A valid sample for each format. For any other format, the sample is its name. */
const FORMAT_SAMPLES = new Map([
  ['date', '2030-01-31'],
  ['date-time', '2030-01-31T12:00:00Z'],
  ['time', '12:00:00Z'],
  ['duration', 'PT1H'],
  ['email', 'user@example.org'],
  ['hostname', 'example.org'],
  ['uri', 'https://example.org/'],
  ['url', 'https://example.org/'],
  ['uuid', '00000000-0000-4000-8000-000000000000'],
  ['ipv4', '192.0.2.1'],
  ['ipv6', '2001:db8::1'],
  ['byte', 'Ynl0ZXM='],
]);

export type Side = 'request' | 'response';

export function typeOf(schema: Json): string | undefined {
  return (
    text(schema.type) ??
    list(schema.type)
      .map(text)
      .find((type) => type !== 'null')
  );
}

/** Converts a value to the schema's type, as YAML reads an unquoted `1` or `true` without regard to it. */
function asType(value: unknown, type: string | undefined): unknown {
  const written = text(value);
  if (written === undefined) return value;
  if (type === 'string') return written;
  return (type === 'integer' || type === 'number') && written !== value && /^(?:\+|-?0[\dxo]|\.)/.test(written)
    ? Number(written)
    : value;
}

/** 0, or the nearest whole number that the schema allows. */
function numberWithin({ minimum, exclusiveMinimum, maximum }: Json): number {
  const least = Number(
    text(typeof exclusiveMinimum === 'boolean' ? minimum : (exclusiveMinimum ?? minimum)) ?? -Infinity,
  );
  const isExclusive = exclusiveMinimum !== undefined && exclusiveMinimum !== false;
  return (
    Math.min(Number(text(maximum) ?? Infinity), Math.max(0, isExclusive ? Math.floor(least) + 1 : Math.ceil(least))) ||
    0
  );
}

/** Describes JSON Schemas as samples, tables and text. */
export class Schemas {
  constructor(
    private readonly description: Description,
    private readonly names: SchemaNames,
  ) {}

  /** What the schema says beyond its type and its description. */
  constraints(schema: Json, write: (value: string) => string = String): string[] {
    const value = (key: string): string => write(show(schema[key], this.description.notes));
    const given = CONSTRAINTS.filter(
      (key) => schema[key] !== undefined && (schema[key] !== false || key === 'explode' || key === 'const'),
    );
    return given.map((key) => (schema[key] === true && key !== 'const' ? key : `${key} ${value(key)}`));
  }

  /** A few words for a type, as Markdown or plain text. A named schema gives just its name, so cycles end. */
  label(value: unknown, isMarkdown: boolean = true, depth: number = 0): string {
    const schema = object(value);
    const write = isMarkdown ? draft.escaped : String;
    const inner = (part: unknown): string => this.label(part, isMarkdown, depth + 1);
    const target = this.description.resolve(schema);
    if (typeof schema.$ref === 'string') {
      const named = this.names.of(schema.$ref);
      const name = write(named?.name ?? (schema.$ref.startsWith('#') ? schema.$ref.split('/').at(-1)! : schema.$ref));
      if (isMarkdown && named?.anchor) return draft.link(name, `#${named.anchor}`);
      return named && isSimple(target) && typeOf(target) ? `${name} (${write(typeOf(target)!)})` : name;
    }
    if (depth > 3) return '…';
    if (schema.const !== undefined) return write(show(schema.const, this.description.notes));
    for (const [key, word] of [
      ['allOf', ' and '],
      ['oneOf', ' or '],
      ['anyOf', ' or '],
    ]) {
      if (list(schema[key]).length === 0) continue;
      const labels = [...new Set(list(schema[key]).slice(0, 20).map(inner))].filter((label) => label !== 'any');
      const named = labels.filter((label) => label !== 'object');
      return (
        (key === 'allOf' && named.length > 0 && named.length < labels.length
          ? `${named.join(word)}, with more fields`
          : labels.join(word)) || 'any'
      );
    }
    if (schema.items) return `array of ${inner(schema.items)}`;
    if (Object.keys(object(schema.additionalProperties)).length > 0)
      return `map of ${inner(schema.additionalProperties)}`;
    return write(
      text(schema.type) ??
        (list(schema.type).map(text).join(' or ') || (schema.properties ? 'object' : schema.enum ? 'enum' : 'any')),
    );
  }

  /** Leaves out read-only properties for a request, and write-only ones for a response. */
  propertiesFor(schema: Json, side: Side): [string, unknown][] {
    return Object.entries(this.description.resolve(schema.properties)).filter(
      ([, each]) => this.merged(each)[side === 'request' ? 'readOnly' : 'writeOnly'] !== true,
    );
  }

  /** The schema, with the parts of an `allOf` merged into one. */
  merged(value: unknown, seen: Set<Json> = new Set()): Json {
    const schema = this.description.resolve(value);
    if (!schema.allOf || seen.has(schema) || seen.size > 50) return schema;
    seen.add(schema);
    const parts = [...list(schema.allOf).map((part) => this.merged(part, seen)), schema];
    const properties = parts.some((part) => part.properties)
      ? Object.fromEntries(parts.flatMap((part) => Object.entries(this.description.resolve(part.properties))))
      : undefined;
    return {
      ...Object.fromEntries(parts.flatMap((part) => Object.entries(part))),
      allOf: undefined,
      properties,
      required: parts.flatMap((part) => list(part.required)),
    };
  }

  /** A form has the fields of all its choices, and requires those of the first. */
  ofForm(value: unknown): Json {
    const schema = this.merged(value);
    const choices = list(schema.oneOf ?? schema.anyOf).map((choice) => this.merged(choice));
    const others = choices.slice(1).map(({ properties }) => ({ properties }));
    return this.merged({ ...schema, allOf: [...choices.slice(0, 1), ...others, ...choices.slice(0, 1)] });
  }

  sample(value: unknown, side: Side): unknown {
    let budget = SAMPLE_VALUES;
    const visit = (each: unknown, path: readonly unknown[]): unknown => {
      const schema = this.merged(each);
      const given =
        this.description.exampleOfSchema(schema) ?? schema.default ?? schema.const ?? list(schema.enum).at(0);
      if (given !== undefined) return asType(given, typeOf(schema));
      const key = object(each).$ref ?? each;
      const choice = list(schema.oneOf ?? schema.anyOf).find(
        (part) => object(part).type !== 'null' && object(part).const !== null && object(part).type !== null,
      );
      if (choice || schema.items || schema.properties) {
        if (path.includes(key) || path.length > MAX_DEPTH || budget <= 0) return '…';
        if (schema.items) return path.includes(object(schema.items).$ref) ? [] : [visit(schema.items, [...path, key])];
        if (!schema.properties) return visit(choice, [...path, key]);
        const isRequired = (name: string): boolean => list(schema.required).includes(name);
        const entries = this.propertiesFor(schema, side).filter(
          ([name], index) => index < SAMPLE_VALUES || isRequired(name),
        );
        budget -= entries.length;
        const fields = entries.map(([name, property]) => [name, visit(property, [...path, key])] as const);
        // A request's sample is sent as it is, so what cannot be shown is left out if it may be.
        return Object.fromEntries(
          fields.filter(
            ([name, field]) => side === 'response' || isRequired(name) || (field !== '…' && list(field)[0] !== '…'),
          ),
        );
      }
      const [type, format] = [typeOf(schema), text(schema.format) ?? 'string'];
      return type === 'integer' || type === 'number'
        ? numberWithin(schema)
        : type === 'boolean'
          ? false
          : type === 'string'
            ? (FORMAT_SAMPLES.get(format) ?? format)
            : type === 'array'
              ? []
              : {};
    };
    return visit(value, []);
  }

  /** What the schema says about itself in words, as Markdown. */
  remarks(schema: Json): string {
    const { notes } = this.description;
    this.description.noteRest(schema, 'a schema', SCHEMA_FIELDS);
    const example = this.description.exampleOfSchema(schema);
    const facts = [
      ...this.constraints(schema, (value) => (/^[\w.-]*$/.test(value) ? draft.escaped(value) : codeSpan(value))),
      schema.enum !== undefined &&
        `one of ${list(schema.enum)
          .map((value) => codeSpan(show(value, notes)))
          .join(', ')}`,
      schema.default !== undefined && `default ${codeSpan(show(schema.default, notes))}`,
      example !== undefined && `example ${codeSpan(show(example, notes))}`,
    ].filter(Boolean);
    this.description.spend(5);
    const words = draft.foreignMarkdown(text(schema.description) ?? '');
    return [draft.escaped(text(schema.title) ?? ''), words, facts.length > 0 && `(${facts.join('; ')})`]
      .filter(Boolean)
      .join(draft.hasBlocks(words) ? '\n\n' : ' ');
  }

  /** The fields that are written out in a schema, nested ones by their paths. It follows only the references of its own `allOf`. */
  fields(value: unknown): string {
    const rows: string[][] = [];
    const seen = new Set<Json>();
    const visit = (each: unknown, prefix: string, depth: number, demanded: readonly unknown[] = []): void => {
      const schema = object(each);
      if (seen.has(schema)) return;
      if (rows.length > MAX_ROWS || depth > 2 * MAX_DEPTH)
        return this.description.notes.add('cut the fields of a very large schema short');
      seen.add(schema);
      this.description.noteRest(schema, 'a schema', SCHEMA_FIELDS);
      const whole = schema.allOf ? this.merged(schema) : schema;
      const required = [...demanded, ...list(whole.required)];
      const own = Object.keys(this.description.resolve(whole.properties));
      for (const name of list(schema.required)) {
        if (!own.includes(name as string) && !demanded.includes(name))
          rows.push([codeSpan([prefix, text(name)].filter(Boolean).join('.')), '', 'required', '']);
      }
      for (const [name, property] of Object.entries(this.description.resolve(schema.properties))) {
        const path = prefix ? `${prefix}.${name}` : name;
        rows.push([
          codeSpan(path),
          this.label(property),
          required.includes(name) ? 'required' : '',
          this.remarks(object(property)),
        ]);
        visit(property, path, depth + 1);
      }
      const part = (inner: unknown, path: string, inherited?: readonly unknown[]): void => {
        const remarks = this.remarks(object(inner));
        if (remarks) rows.push([path && codeSpan(path), this.label(inner), '', remarks]);
        visit(inner, path, depth + 1, inherited);
      };
      if (schema.items) part(schema.items, `${prefix}[]`);
      if (schema.additionalProperties) part(schema.additionalProperties, prefix ? `${prefix}.*` : '*');
      if (schema.additionalProperties === false)
        rows.push([codeSpan(prefix ? `${prefix}.*` : '*'), '', 'not allowed', '']);
      for (const inner of list(schema.allOf)) {
        // A named schema's fields are shown where they are inherited. For a field, its type links to them.
        if (prefix === '' && object(inner).$ref !== undefined)
          visit(this.description.resolve(inner), prefix, depth + 1, required);
        else part(inner, prefix, required);
      }
      for (const inner of [...list(schema.oneOf), ...list(schema.anyOf)]) part(inner, prefix);
    };
    visit(value, '', 0);
    return draft.table(['Field', 'Type', 'Use', 'Description'], rows);
  }
}
