import { type AttributeSpec, type ElementType, SCHEMA } from '../../model/schema';
import type { Element } from '../../syntax/tree';
import { describeAttribute, describeElement } from '../hover';
import type { Item } from './item';

function completes(spec: AttributeSpec | undefined): boolean {
  return spec?.values !== undefined || spec?.suggest !== undefined;
}

/** From after the `<`: the required attributes, and the abstract where one belongs. */
function snippetOf({ name, required, holds, children }: ElementType): string {
  const tag = name + required.map((attribute, index) => ` ${attribute}="$${index + 1}"`).join('');
  if (holds === 'nothing' || name === 'uses') return `${tag}/>$0`;
  if (holds === 'text' || holds === 'prose') return `${tag}>$0</${name}>`;
  const body = children.has('abstract') ? `<abstract>$${required.length + 1}</abstract>$0` : '$0';
  return `${tag}>\n\t${body}\n</${name}>`;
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

/** `bare` gives the name alone, for a tag that is there already. */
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
