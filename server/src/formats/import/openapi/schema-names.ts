import { slug } from 'github-slugger';
import { percentDecode } from '../../../syntax/prose/references';
import { freeName } from '../../../rules/rule';
import { type Description, type Json, object } from './description';

export interface NamedSchema {
  readonly name: string;
  readonly schema: Json;
  /** Its heading's anchor. Undefined if it has no heading, or if the anchor is taken. */
  readonly anchor: string | undefined;
}

/** Whether a schema is a plain value, such as a string or a number. */
export function isSimple(schema: Json): boolean {
  return ['$ref', 'properties', 'items', 'allOf', 'oneOf', 'anyOf', 'additionalProperties', 'required'].every(
    (key) => schema[key] === undefined,
  );
}

/** The schemas that are described once, under the system: those of `components`, and those in other files. */
export class SchemaNames {
  /** Grows during iteration, as describing one schema can find more. */
  readonly all: NamedSchema[] = [];
  private readonly bySchema = new Map<Json, NamedSchema>();
  private readonly names = new Set<string>();
  private readonly anchors: Set<string>;

  /** `headings` are those that come before the schemas' own. */
  constructor(
    private readonly description: Description,
    listed: Json,
    headings: readonly string[],
  ) {
    this.anchors = new Set(headings.map((heading) => slug(heading)));
    for (const [name, value] of Object.entries(listed)) {
      const own = object(value);
      // An entry that only points to a file gives its name to what is there.
      const isPointer = typeof own.$ref === 'string' && !own.$ref.startsWith('#') && Object.keys(own).length === 1;
      const target = isPointer ? description.targetOf(String(own.$ref)) : undefined;
      this.bySchema.set(own, this.add(name, target && !this.bySchema.has(target) ? target : own));
    }
  }

  of(reference: string): NamedSchema | undefined {
    const schema = this.description.targetOf(reference);
    if (!schema || this.bySchema.has(schema) || reference.startsWith('#')) return schema && this.bySchema.get(schema);
    const steps = percentDecode(reference)
      .replace(/\.(?:ya?ml|json)(?:#|$)/i, '')
      .split('/');
    const name = steps.at(-1)!;
    // Two schemas of one name are told apart by the file or the folder that the second is in.
    const place = steps.slice(0, -1).findLast((step) => !/^(?:\.*|components|schemas|definitions|\$defs)$/.test(step));
    const wanted = this.names.has(name) && place ? `${name} (${place})` : name;
    return this.add(this.names.has(wanted) ? freeName(wanted, (each) => this.names.has(each)) : wanted, schema);
  }

  private add(name: string, schema: Json): NamedSchema {
    const anchor = slug(name);
    const isFree = !isSimple(schema) && anchor !== '' && this.anchors.size < this.anchors.add(anchor).size;
    const named = { name, schema, anchor: isFree ? anchor : undefined };
    this.all.push(named);
    this.names.add(name);
    if (!this.bySchema.has(schema)) this.bySchema.set(schema, named);
    return named;
  }
}
