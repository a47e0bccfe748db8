import { EXACT } from '../import/openapi/data';
import { type Description, type Json, object } from '../import/openapi/description';
import { REMOTE } from '../import/openapi/references';
import { ConversionError } from '../outcome';

/**
 * Copies parts of a description with each `$ref` replaced by what it names. The copies may hold circles. It then makes no
 * difference where a schema is written, or under which name. A `$ref` that leads nowhere stays.
 */
export class Linker {
  /** Why references lead nowhere. */
  readonly failures = new Set<string>();
  private readonly copies = new Map<object, object>();

  constructor(private readonly description: Description) {}

  /** True if something that was linked so far holds this part or refers to it. */
  hasMet(value: unknown): boolean {
    return this.copies.has(this.targetOf(object(value)));
  }

  link(value: unknown): unknown {
    const pending: [from: object, to: object][] = [];
    const copyOf = (each: unknown): unknown => {
      if (typeof each === 'string' && each.startsWith(EXACT)) return exactly(each.slice(EXACT.length));
      if (typeof each !== 'object' || each === null) return each;
      const source = this.copies.has(each) ? each : this.targetOf(each);
      if (!this.copies.has(source)) {
        this.copies.set(source, Array.isArray(source) ? [] : (Object.create(null) as object));
        pending.push([source, this.copies.get(source)!]);
      }
      return this.copies.set(each, this.copies.get(source)!).get(each);
    };
    const copy = copyOf(value);
    for (const [from, to] of pending)
      for (const [key, inner] of Object.entries(from))
        if (inner !== undefined) (to as Record<string, unknown>)[key.replace(EXACT, '')] = copyOf(inner);
    return copy;
  }

  private targetOf(value: object): object {
    const { $ref, ...siblings } = value as Json;
    try {
      const failure = this.description.failureOf(value);
      if (failure !== undefined && !REMOTE.test(String($ref))) this.failures.add(failure);
      if (typeof $ref !== 'string' || failure !== undefined) return value;
    } catch (error) {
      // An example may name a file that is neither JSON nor YAML.
      if (error instanceof ConversionError) return value;
      throw error;
    }
    // Fields beside a `$ref` add to the schema's own.
    const addsFields = siblings.properties !== undefined || Array.isArray(siblings.required);
    return addsFields ? { ...siblings, allOf: [{ $ref }] } : this.description.resolve(value);
  }
}

/** `1.0` and `1` are one number. One with too many digits for JavaScript stays a string. */
function exactly(digits: string): string | number {
  return /^-?(?:0|[1-9]\d*)\.\d+$/.test(digits) && digits.length < 16 ? Number(digits) : digits;
}

interface Pair {
  readonly a: unknown;
  readonly b: unknown;
  readonly outer?: Pair;
}

/** Compares linked values in depth. It remembers its results, as every operation may reach the same large schemas. */
export class Equality {
  private readonly known = new WeakMap<object, WeakMap<object, boolean>>();

  isSame(before: unknown, after: unknown): boolean {
    const pairs: Pair[] = [{ a: before, b: after }];
    const seen = new Map<object, Set<object>>();
    for (const pair of pairs) {
      const { a, b } = pair;
      if (a === b) continue;
      if (!isContainer(a) || !isContainer(b) || this.known.get(a)?.get(b) === false) return this.differ(pair);
      if (this.known.get(a)?.get(b) || seen.get(a)?.has(b)) continue;
      seen.set(a, (seen.get(a) ?? new Set<object>()).add(b));
      const keys = Object.keys(a);
      if (Array.isArray(a) !== Array.isArray(b) || keys.length !== Object.keys(b).length) return this.differ(pair);
      for (const key of keys) pairs.push({ a: a[key], b: b[key], outer: pair });
    }
    for (const [a, others] of seen) for (const b of others) this.remember(a, b, true);
    return true;
  }

  /** All that holds a difference differs too. */
  private differ(found: Pair): false {
    for (let pair = found.outer; pair; pair = pair.outer) this.remember(pair.a as object, pair.b as object, false);
    return false;
  }

  private remember(a: object, b: object, isSame: boolean): void {
    this.known.set(a, (this.known.get(a) ?? new WeakMap<object, boolean>()).set(b, isSame));
  }
}

function isContainer(value: unknown): value is Json {
  return typeof value === 'object' && value !== null;
}
