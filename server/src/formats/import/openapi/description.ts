import { ConversionError, type Notes } from '../../outcome';
import { EXACT } from './data';
import { ExampleFiles } from './example-files';
import { type Neighbours, References } from './references';

export type Json = Readonly<Record<string, unknown>>;

/** Real input can have any type anywhere. These functions return the expected type, or an empty value. */
export function object(value: unknown): Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Json) : {};
}

export function list(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function text(value: unknown): string | undefined {
  if (typeof value === 'string') return value.startsWith(EXACT) ? value.slice(EXACT.length) : value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : undefined;
}

/** How many steps an import may take: a first allowance, and more for each character that it has read. */
const BUDGET = { first: 150_000, perCharacter: 10 };

const EXAMPLE_FIELDS = ['summary', 'description', 'value', 'dataValue', 'serializedValue', 'externalValue'];

export class Description {
  readonly root: Json;
  readonly isSwagger: boolean;
  /** The examples that have been written out already, each with its text. */
  readonly examples = new Map<unknown, string>();
  private readonly accounted = new WeakSet<Json>();
  private readonly reported = new Set<string>();
  private readonly followed = new Set<unknown>();

  private readonly references: References;
  private readonly exampleFiles: ExampleFiles;
  /** Caches each `$ref`'s final target, merged with the fields beside each `$ref` on the way. */
  private readonly resolved = new Map<string, { target: Json; failure?: string }>();
  private steps = 0;

  constructor(
    source: string,
    readonly file: string,
    neighbours: Neighbours,
    readonly notes: Notes,
  ) {
    this.references = new References(source, neighbours, notes);
    this.exampleFiles = new ExampleFiles(this.references, notes);
    this.root = object(this.references.root);
    const version = text(this.root.openapi ?? this.root.swagger);
    if (version === undefined)
      throw new ConversionError(`${file}: this is no OpenAPI description, as it has no "openapi" or "swagger" field`);
    if (!/^(?:2(?:\.0)?$|3(?:\.|$))/.test(version))
      throw new ConversionError(`${file}: OpenAPI ${version} cannot be read; 2.0, 3.0, 3.1 and 3.2 can`);
    this.isSwagger = version.startsWith('2');
  }

  /** Counts work. Aliases and references can make a few lines stand for millions of operations. */
  spend(steps: number = 1): void {
    if ((this.steps += steps) > BUDGET.first + BUDGET.perCharacter * this.references.length)
      throw new ConversionError(
        `${this.file}: its aliases or references expand to far more text than the file has, so it was not converted`,
      );
  }

  /** Follows `$ref`s, also into other files. Fields beside a `$ref` override the target's. */
  resolve(value: unknown): Json {
    this.spend();
    const own = object(value);
    if (typeof own.$ref !== 'string') return own;
    const { target, failure } = this.endOf(own.$ref);
    if (failure !== undefined && this.reported.size < this.reported.add(failure).size) this.notes.add(failure);
    return withSiblings(target, own);
  }

  /** The reason why a `$ref` cannot be resolved, or undefined if it can. */
  failureOf(value: unknown): string | undefined {
    const { $ref } = object(value);
    return typeof $ref === 'string' ? this.endOf($ref).failure : undefined;
  }

  /** What a reference names, which may be another reference. */
  targetOf(reference: string): Json | undefined {
    const found = this.references.find(reference);
    return 'value' in found ? object(found.value) : undefined;
  }

  /** Reads an example that is only a `$ref` to a file. OpenAPI takes it literally, but authors mean the file. */
  example(value: unknown): unknown {
    const { $ref, ...rest } = object(value);
    if (typeof $ref !== 'string' || Object.keys(rest).length > 0 || $ref.startsWith('#')) return value;
    return this.exampleFiles.valueAt($ref);
  }

  exampleOfSchema(schema: Json): unknown {
    return this.example(schema.example ?? list(schema.examples).at(0));
  }

  /** The `examples` of a body or a parameter that have a value. `words` is an example's description. */
  namedExamples(examples: unknown): { name: string; value: unknown; summary?: string; words?: string }[] {
    return Object.entries(this.resolve(examples)).flatMap(([name, each]) => {
      const example = this.resolve(each);
      const { summary, description, value, dataValue, serializedValue, externalValue } = example;
      const own = value ?? dataValue ?? serializedValue;
      const { $ref } = object(each);
      const bareFile = typeof $ref === 'string' && this.isBareExample($ref) ? $ref : undefined;
      if (bareFile === undefined) this.noteRest(example, 'an example', EXAMPLE_FIELDS.join(' '));
      const file = bareFile ?? (own === undefined ? text(externalValue) : undefined);
      const found = file === undefined ? this.example(own) : this.exampleFiles.valueAt(file);
      return found === undefined ? [] : { name, value: found, summary: text(summary), words: text(description) };
    });
  }

  /** A file with none of an example's fields is meant as the example's value. */
  private isBareExample(reference: string): boolean {
    const target = reference.startsWith('#') ? undefined : this.targetOf(reference);
    return target !== undefined && ['$ref', ...EXAMPLE_FIELDS].every((field) => target[field] === undefined);
  }

  private endOf(first: string): { target: Json; failure?: string } {
    const chain = new Map<string, Json>();
    let end = this.resolved.get(first);
    for (let reference = first; !end;) {
      const found = chain.has(reference)
        ? { failure: `the reference ${reference} leads nowhere` }
        : this.references.find(reference);
      if ('failure' in found) {
        end = { target: {}, failure: found.failure };
        break;
      }
      const target = object(found.value);
      this.followed.add(found.value);
      if (typeof target.$ref !== 'string') this.resolved.set(reference, (end = { target }));
      else {
        chain.set(reference, target);
        end = this.resolved.get((reference = target.$ref));
      }
    }
    for (const [reference, holder] of [...chain].reverse())
      this.resolved.set(reference, (end = { ...end, target: withSiblings(end.target, holder) }));
    return end;
  }

  /** The entries of a map, without its extensions. Those are reported as left out. */
  entries(value: unknown, what: string): [string, unknown][] {
    const all = Object.entries(this.resolve(value));
    this.spend(10 * all.length);
    for (const [key] of all) if (key.startsWith('x-')) this.notes.add(`left out "${key}" of ${what}`);
    return all.filter(([key]) => !key.startsWith('x-'));
  }

  /** Reports the shared parts that were left out because no operation refers to them. */
  noteUnused(): void {
    const shared = this.isSwagger ? this.root : this.resolve(this.root.components);
    for (const kind of ['parameters', 'responses', 'requestBodies', 'headers', 'examples', 'pathItems']) {
      for (const [name, value] of Object.entries(this.resolve(shared[kind]))) {
        // An operation may name the file that the entry points to.
        const { $ref } = object(value);
        if (!this.followed.has(value) && !(typeof $ref === 'string' && this.followed.has(this.targetOf($ref))))
          this.notes.add(`left out "${name}" of the shared ${kind}, which nothing refers to`);
      }
    }
  }

  /** Reports every field of an object as left out, except those that `read` names. */
  noteRest(value: Json, what: string, read: string): void {
    if (this.accounted.has(value)) return;
    this.accounted.add(value);
    const known = read.split(' ');
    for (const key of Object.keys(value)) if (!known.includes(key)) this.notes.add(`left out "${key}" of ${what}`);
  }
}

function withSiblings(target: Json, holder: Json): Json {
  const siblings = Object.entries(holder).filter(([key]) => key !== '$ref');
  return siblings.length > 0 ? { ...target, ...Object.fromEntries(siblings) } : target;
}

const MAX_VALUES = 2000;
const EXACT_IN_JSON = new RegExp(`"${EXACT}([^"]*)"(:?)`, 'g');
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** A value as text. YAML's aliases can make a small file hold a huge or endless one, so there is a bound. */
export function show(value: unknown, notes: Notes, indent?: number): string {
  let budget = MAX_VALUES;
  const clip = (each: unknown, depth: number): unknown => {
    if (typeof each !== 'object' || each === null) return each;
    const kept: [string, unknown][] = [];
    for (const [key, inner] of Object.entries(each)) {
      if (depth > 32) budget = 0;
      if (budget-- <= 0) break;
      kept.push([key, clip(inner, depth + 1)]);
    }
    return Array.isArray(each) ? kept.map(([, inner]) => inner) : Object.fromEntries(kept);
  };
  const shown =
    text(value) ??
    (JSON.stringify(clip(value, 0), undefined, indent) ?? '').replace(
      EXACT_IN_JSON,
      (_, digits: string, colon: string) => (JSON_NUMBER.test(digits) && !colon ? digits : `"${digits}"${colon}`),
    );
  if (budget < 0) notes.add(`cut an example short at ${MAX_VALUES} values`);
  return shown;
}
