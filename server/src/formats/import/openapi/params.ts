import MarkdownIt from 'markdown-it';
import type { Param } from '../../../model/types';
import { withLf } from '../../../syntax/tree';
import * as draft from '../drafting';
import { type Description, type Json, list, object, show, text } from './description';
import { type Schemas, typeOf } from './schemas';

const markdown = new MarkdownIt({ html: true });

/** Markdown as plain words. A link to another site keeps its address. */
export function withoutMarkup(source: string): string {
  const paragraphs = markdown.parse(source, {}).flatMap(({ type, content, children }) => {
    if (type !== 'inline') return type === 'html_block' ? content.replace(/<[^<>]*>/g, ' ') : content || [];
    let address = '';
    const pieces = children!.map((token) => {
      if (token.type === 'link_open') address = token.markup === 'autolink' ? '' : String(token.attrGet('href'));
      if (token.type === 'link_close') return /^#|^$/.test(address) ? '' : ` (${address})`;
      // An unknown tag is most likely a placeholder, such as <token>.
      if (token.type === 'html_inline')
        return /^<br/i.test(token.content)
          ? ' '
          : token.content.replace(/^<\/?(?:[abiup]|em|strong|code|span|sup|sub)\b.*/is, '');
      return token.type.endsWith('break') ? ' ' : token.content;
    });
    return pieces.join('');
  });
  return paragraphs.join('\n\n');
}

/** The first paragraph as plain words, and the Markdown after it. */
export function splitWords(source: string): { first: string; rest: string } {
  const lines = withLf(source).trim().split('\n');
  const [block] = markdown.parse(lines.join('\n'), {});
  const end = block?.type === 'paragraph_open' || block?.type === 'html_block' ? block.map![1] : 0;
  return { first: withoutMarkup(lines.slice(0, end).join('\n')), rest: lines.slice(end).join('\n').trim() };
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
      // The rest of the first description goes under the API's own.
      ...[...words].map(
        (each) =>
          each &&
          (each === text(holder.description ?? schema.description) ? splitWords(each).first : withoutMarkup(each)),
      ),
      holder.content !== undefined && `Written as ${Object.keys(object(holder.content)).join(', ')}`,
      type === 'string' && stated !== 'string' && `Type: ${schemas.label(schemaOf(holder), false)}`,
      members.length > 0 && `Values: ${members.join(', ')}`,
      facts.length > 0 && `Constraints: ${facts.join(', ')}`,
      examples.length > 0 && `Example: ${examples.join(', or ')}`,
    ],
  );
}
