import type { Param } from '../../../model/types';
import * as draft from '../drafting';
import { type Description, type Json, list, object, show, text } from './description';
import { type Schemas, typeOf } from './schemas';

/** Markdown for a field that holds plain text. A link keeps its address. */
export function withoutMarkup(markdown: string): string {
  return markdown
    .replace(/\[([^[\]]{1,200})\]\(([^()\s]{1,500})\)/g, '$1 ($2)')
    .replace(/\*\*|`|^#+ /gm, '')
    .replace(/\n[ \t]*[*-] /g, '\n• ');
}

/** The schema of a parameter or a header. In OpenAPI 2, the parameter itself holds the schema's fields. */
export function schemaOf(holder: Json): unknown {
  return holder.schema ?? object(Object.values(object(holder.content))[0]).schema ?? holder;
}

export function paramOf(
  description: Description,
  schemas: Schemas,
  name: string,
  holder: Json,
  required: boolean,
): Param {
  const shown = (value: unknown): string => show(value, description.notes);
  const schema = schemas.merged(schemaOf(holder));
  const stated = typeOf(schema) ?? (schema.oneOf || schema.anyOf || schema.properties ? 'other' : 'string');
  const constants = list(schema.oneOf).map((choice) => object(choice).const);
  const values = (constants.length > 0 && !constants.includes(undefined) ? constants : list(schema.enum))
    .filter((each) => each !== null)
    .map(shown);
  const simple =
    stated === 'integer' || stated === 'number'
      ? stated
      : stated === 'boolean'
        ? 'enum(true,false)'
        : schema.format === 'date'
          ? 'date'
          : undefined;
  const type = draft.enumOf(values) ?? simple ?? 'string';
  const members = type.startsWith('enum')
    ? []
    : values.length > 0
      ? values
      : list(schemas.merged(schema.items).enum).map(shown);
  const named = description.namedExamples(holder.examples).map(({ value, summary, words }) => {
    const remark = [summary, words].filter((part) => part !== undefined).join(': ');
    return shown(value) + (remark && ` (${remark})`);
  });
  const plain = [description.example(holder.example), description.exampleOfSchema(schema)];
  const examples = [...new Set([...plain.filter((each) => each !== undefined).map(shown), ...named])];
  const facts = schemas.constraints({ ...schema, ...holder }).filter((fact) => fact !== 'format date');
  const words = new Set([holder.description, schema.title, schema.description].map(text));
  return draft.param(
    name,
    type,
    required,
    schema.default === undefined || schema.default === null ? undefined : shown(schema.default),
    [
      ...[...words].map((each) => each && withoutMarkup(each)),
      holder.content !== undefined && `Written as ${Object.keys(object(holder.content)).join(', ')}`,
      type === 'string' && stated !== 'string' && `Type: ${schemas.label(schemaOf(holder), false)}`,
      members.length > 0 && `Values: ${members.join(', ')}`,
      facts.length > 0 && `Constraints: ${facts.join(', ')}`,
      examples.length > 0 && `Example: ${examples.join(', or ')}`,
    ],
  );
}
