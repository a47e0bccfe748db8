import { fenced } from '../../../model/text';
import { codeSpan } from '../../../syntax/prose/escape';
import * as draft from '../drafting';
import { beginningOf } from './data';
import { type Description, type Json, list, object, show, text } from './description';
import type { Schemas, Side } from './schemas';
import { xmlSampleOf } from './xml-sample';

/** One media type of a request or a response. */
export interface Body {
  readonly type: string;
  readonly schema: unknown;
  readonly examples: readonly { readonly name: string; readonly value: unknown; readonly isDescribed?: boolean }[];
}

/** A request needs one type. Generators write a wildcard where they mean JSON, or bytes if the schema is binary. */
function concreteType(description: Description, type: string, schema: unknown): string {
  if (type === 'text/*') return 'text/plain';
  if (!/^(?:\*|application)\/\*(?:\+json)?$/.test(type)) return type;
  const isBinary = /^(?:binary|file)$/.test(text(description.resolve(schema).format ?? object(schema).type) ?? '');
  return isBinary || (type === 'application/*' && !schema) ? 'application/octet-stream' : 'application/json';
}

/** The bodies of OpenAPI 3's `content`. */
export function bodiesOf(description: Description, content: unknown): Body[] {
  return Object.entries(object(content)).map(([type, value]) => {
    const media = object(value);
    description.noteRest(media, 'a media type', 'schema example examples');
    const named = description.namedExamples(media.examples).map(({ name, value, summary, words }) => ({
      name: [summary ?? name, words].filter(Boolean).join(': '),
      value,
      isDescribed: (summary ?? words) !== undefined,
    }));
    return {
      type: concreteType(description, type, media.schema),
      schema: media.schema,
      examples: [{ name: '', value: description.example(media.example) }, ...named].filter(
        (example) => example.value !== undefined,
      ),
    };
  });
}

/** The bodies of OpenAPI 2, whose media types are listed apart from the schema. */
export function swaggerBodiesOf(
  description: Description,
  holder: Json,
  types: unknown,
  hasBody: boolean = Boolean(holder.schema),
): Body[] {
  const examples = description.resolve(holder.examples);
  const listed = hasBody ? list(types).flatMap((type) => text(type) ?? []) : [];
  const all = new Set([...listed, ...Object.keys(examples)]);
  if (all.size === 0 && holder.schema) all.add('application/json');
  return [...all].map((type) => ({
    type: concreteType(description, type, holder.schema),
    schema: holder.schema,
    examples: [{ name: '', value: description.example(examples[type]) }].filter(({ value }) => value !== undefined),
  }));
}

/** Drops repeated types and puts JSON first, as the first body gets the sample. */
export function jsonFirst(bodies: readonly Body[]): Body[] {
  const distinct = bodies.filter(({ type }, index) => bodies.findIndex((other) => other.type === type) === index);
  return distinct.toSorted((a, b) => Number(b.type.includes('json')) - Number(a.type.includes('json')));
}

const MAX_REPEATED = 2000;

/** Writes an example in full the first time. If it is long, later uses get only its beginning. */
function shownOnce({ notes, examples }: Description, value: unknown): string {
  const earlier = examples.get(value);
  if (earlier === undefined) return examples.set(value, show(value, notes, 2)).get(value)!;
  if (earlier.length <= MAX_REPEATED) return earlier;
  notes.add('cut a long example short where it stands again');
  return beginningOf(earlier, MAX_REPEATED);
}

export function sampleOf(
  description: Description,
  schemas: Schemas,
  { type, schema, examples }: Body,
  side: Side,
): string | undefined {
  const hasSchema = Boolean(schema) && description.failureOf(schema) === undefined;
  const isStructured = /json|xml|yaml/.test(type);
  const generate = (): unknown =>
    isStructured ? schemas.sample(schema, side) : description.exampleOfSchema(description.resolve(schema));
  let value = examples.length > 0 ? examples[0].value : hasSchema ? generate() : undefined;
  // Written out, an object would be JSON, whatever the type says.
  if (typeof value === 'object' && value !== null && !/json|yaml/.test(type)) {
    const isFlat = Object.values(value).every((each) => text(each) !== undefined);
    const asForm = (): string =>
      new URLSearchParams(Object.entries(object(value)).map(([name, each]) => [name, text(each)!])).toString();
    value = type.includes('xml')
      ? xmlSampleOf(schemas, schema, value)
      : type.includes('urlencoded') && isFlat
        ? asForm()
        : undefined;
    if (value === undefined)
      description.notes.add(`left out a sample of ${type}, as its schema does not say how to write one`);
  } else if (type.includes('xml') && examples.length === 0 && !text(value)?.startsWith('<')) value = undefined;
  const sample = value === undefined ? undefined : shownOnce(description, value);
  description.spend((sample?.length ?? 0) / 50);
  return sample;
}

/** The examples that the synopsis has no room for, as Markdown. */
export function furtherExamples(description: Description, bodies: readonly Body[], title: string): string[] {
  return bodies.flatMap(({ type, examples }) =>
    examples.map(({ name, value }) =>
      draft.paragraphs(
        `${title}, ${codeSpan(type)}${name && `: ${draft.escaped(name)}`}`,
        fenced(shownOnce(description, value), type.includes('json') ? 'json' : ''),
      ),
    ),
  );
}
