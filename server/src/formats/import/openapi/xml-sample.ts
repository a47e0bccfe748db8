import { leaf, parent, type XmlLines } from '../../xml-lines';
import { type Json, list, object, text } from './description';
import type { Schemas } from './schemas';

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;
const MAX_DEPTH = 12;

/** Writes a value as the XML that its schema describes. Undefined if nothing gives the root element a name. */
export function xmlSampleOf(schemas: Schemas, rootSchema: unknown, sample: unknown): string | undefined {
  const nameOf = ({ xml }: Json, fallback: string | undefined): string | undefined => {
    const name = text(object(xml).name) ?? fallback;
    return name && NAME.test(name) ? [text(object(xml).prefix), name].filter(Boolean).join(':') : undefined;
  };
  const componentOf = (schema: unknown): string | undefined =>
    text(object(schema).$ref)
      ?.split('/')
      .at(-1)
      ?.replace(/\.(?:ya?ml|json)$/, '');

  const write = (written: unknown, value: unknown, fallback: string | undefined, depth: number): XmlLines => {
    const schema = schemas.merged(written);
    const [name, xml] = [nameOf(schema, fallback), object(schema.xml)];
    if (name === undefined || depth > MAX_DEPTH) return [];
    const namespace = { [xml.prefix ? `xmlns:${text(xml.prefix)}` : 'xmlns']: text(xml.namespace) };
    if (Array.isArray(value)) {
      const items = list(value)
        .slice(0, 20)
        .map((item) =>
          write(schema.items, item, depth === 0 ? (componentOf(schema.items) ?? fallback) : fallback, depth + 1),
        );
      return xml.wrapped === true || depth === 0 ? parent(name, namespace, items) : items.flat();
    }
    if (typeof value !== 'object' || value === null) return leaf(name, namespace, text(value));
    const properties = new Map([
      ...schemas.propertiesFor(schema, 'request'),
      ...schemas.propertiesFor(schema, 'response'),
    ]);
    const isAttribute = ([key]: [string, unknown]): boolean =>
      object(schemas.merged(properties.get(key)).xml).attribute === true;
    const entries = Object.entries(value);
    const attributes = entries
      .filter(isAttribute)
      .map(([key, each]) => [nameOf(schemas.merged(properties.get(key)), key) ?? '_', text(each)] as const);
    const children = entries
      .filter((entry) => !isAttribute(entry))
      .map(([key, each]) => write(properties.get(key), each, key, depth + 1));
    return parent(name, { ...namespace, ...Object.fromEntries(attributes) }, children);
  };
  return write(rootSchema, sample, componentOf(rootSchema), 0).join('\n') || undefined;
}
