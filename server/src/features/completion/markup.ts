import { type AttributeSpec, type ElementType, SCHEMA } from '../../model/schema';
import type { Element } from '../../syntax/tree';
import { describeAttribute, describeElement } from '../hover';
import type { Item } from './item';

function completes(spec: AttributeSpec | undefined): boolean {
  return spec?.values !== undefined || spec?.suggest !== undefined;
}

/** Optional attributes that nearly every such element has, with what they start as. */
const USUAL = new Map<string, Record<string, string>>([
  ['httpresponse', { code: '200', 'content-type': 'application/json' }],
  ['file', { path: '' }],
  ['dbtable', { database: '' }],
  ['dbview', { database: '' }],
]);

/**
 * An element's snippet, without its first `<`. Tab leads through the attributes and the text, and then out of the
 * element.
 */
function snippetOf({ name, required, holds, children }: ElementType): string {
  const presets = [...required.map((attribute) => [attribute, '']), ...Object.entries(USUAL.get(name) ?? {})];
  const stop = (index: number, preset: string = ''): string =>
    preset ? `\${${index + 1}:${preset}}` : `$${index + 1}`;
  const tag = name + presets.map(([attribute, preset], index) => ` ${attribute}="${stop(index, preset)}"`).join('');
  const text = stop(presets.length);
  if (holds === 'nothing') return `${tag}/>$0`;
  // A response often has no children, so its tags go on one line. Enter between them makes room for some.
  if (holds === 'text' || holds === 'prose' || name === 'httpresponse') return `${tag}>${text}</${name}>$0`;
  return `${tag}>\n\t${children.has('abstract') ? `<abstract>${text}</abstract>` : ''}$0\n</${name}>`;
}

/** The elements that may still go into `parent`. `self` is the one being typed, which does not count against itself. */
export function possibleChildren(parent: Element, self: Element | undefined): string[] {
  const others = parent.elements().filter((child) => child !== self);
  if (parent.name === '#document') return others.length === 0 ? ['apidoc'] : [];
  const type = SCHEMA.get(parent.name);
  const present = new Set(others.map(({ name }) => name).filter((name) => type?.children.has(name)));
  return [...(type?.children ?? [])]
    .filter(([name, count]) => count === 'many' || !(type!.choice ? present.size > 0 : present.has(name)))
    .map(([name]) => name);
}

/** The item for an element. With `bare` it inserts only the name, for a tag whose brackets are there already. */
export function elementItem(name: string, prefix: '' | '<', bare: boolean): Item {
  const type = SCHEMA.get(name)!;
  const item: Item = { label: name, kind: 'element', documentation: describeElement(type) };
  return bare
    ? item
    : {
        ...item,
        insert: prefix + snippetOf(type),
        isSnippet: true,
        continues: completes(type.attributes.get(type.required[0])),
      };
}

export function endTagItem(name: string): Item {
  return { label: `/${name}`, kind: 'element', insert: `/${name}>` };
}

export function attributeItems(element: Element, typing: string | undefined, hasValue: boolean): Item[] {
  const absent = [...(SCHEMA.get(element.name)?.attributes ?? [])].filter(
    ([name]) => name === typing || !element.attribute(name),
  );
  return absent.map(([name, spec]) => ({
    label: name,
    kind: 'attribute',
    detail: spec.required ? 'required' : undefined,
    documentation: describeAttribute(spec),
    ...(hasValue ? {} : { insert: `${name}="$1"`, isSnippet: true, continues: completes(spec) }),
  }));
}
