import { percentDecode } from '../../../syntax/prose/references';
import { ConversionError, type Notes } from '../../outcome';
import { EXACT, parseData } from './data';

export type Json = Readonly<Record<string, unknown>>;

/**
 * Real descriptions can have a value of any type anywhere. These functions return the expected type, or an empty value.
 */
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

/** An OpenAPI description, with its references. */
export class Description {
  readonly root: Json;
  readonly isSwagger: boolean;
  /** The examples that have been written out already, each with its text. */
  readonly examples = new Map<unknown, string>();
  private readonly accounted = new WeakSet<Json>();
  private readonly reported = new Set<string>();
  private readonly followed = new Set<unknown>();

  constructor(
    source: string,
    file: string,
    readonly notes: Notes,
  ) {
    this.root = object(parseData(source, file, notes));
    const version = text(this.root.openapi ?? this.root.swagger);
    if (version === undefined)
      throw new ConversionError(`${file}: this is no OpenAPI description, as it has no "openapi" or "swagger" field`);
    if (!/^(?:2(?:\.0)?$|3(?:\.|$))/.test(version))
      throw new ConversionError(`${file}: OpenAPI ${version} cannot be read; 2.0, 3.0 and 3.1 can`);
    this.isSwagger = version.startsWith('2');
  }

  /** Follows local `$ref`s. Whatever stands beside one wins. A remote one is reported, and never fetched. */
  resolve(value: unknown): Json {
    let current = object(value);
    let siblings: Json | undefined;
    for (const seen = new Set<string>(); typeof current.$ref === 'string';) {
      const { $ref: pointer, ...rest } = current as Json & { $ref: string };
      if (Object.keys(rest).length > 0) siblings = { ...rest, ...siblings };
      const target = pointer.startsWith('#') && !seen.has(pointer) ? this.at(pointer) : undefined;
      if (target === undefined && this.reported.size < this.reported.add(pointer).size) {
        this.notes.add(
          pointer.startsWith('#')
            ? `the reference ${pointer} leads nowhere`
            : `the remote reference ${pointer} was not fetched`,
        );
      }
      seen.add(pointer);
      this.followed.add(target);
      current = object(target);
    }
    return siblings ? { ...current, ...siblings } : current;
  }

  private at(pointer: string): unknown {
    let value: unknown = this.root;
    if (pointer !== '#' && !pointer.startsWith('#/')) return undefined;
    for (const step of pointer.split('/').slice(1)) {
      const key = percentDecode(step).replaceAll('~1', '/').replaceAll('~0', '~');
      value =
        typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Json)[key] : undefined;
    }
    return value;
  }

  /** The entries of a map, without its extensions. Those are reported as left out. */
  entries(value: unknown, what: string): [string, unknown][] {
    const all = Object.entries(object(value));
    for (const [key] of all) if (key.startsWith('x-')) this.notes.add(`left out "${key}" of ${what}`);
    return all.filter(([key]) => !key.startsWith('x-'));
  }

  /** Reports the shared parts that were left out because no operation refers to them. */
  noteUnused(): void {
    const shared = this.isSwagger ? this.root : object(this.root.components);
    for (const kind of ['parameters', 'responses', 'requestBodies', 'headers', 'examples', 'pathItems']) {
      for (const [name, value] of Object.entries(object(shared[kind]))) {
        if (!this.followed.has(value))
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

const MAX_VALUES = 2000;
const EXACT_IN_JSON = new RegExp(`"${EXACT}([^"]*)"`, 'g');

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
  const shown = text(value) ?? (JSON.stringify(clip(value, 0), undefined, indent) ?? '').replace(EXACT_IN_JSON, '$1');
  if (budget < 0) notes.add(`cut an example short at ${MAX_VALUES} values`);
  return shown;
}
