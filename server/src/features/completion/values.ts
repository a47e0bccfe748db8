import type { Catalog } from '../../catalog/catalog';
import {
  CHARSETS,
  CONTENT_TYPES,
  ENCTYPES,
  METHODS,
  REQUEST_HEADERS,
  RESPONSE_HEADERS,
  STATUS_PHRASES,
} from '../../model/http';
import { enumValues, PARAM_TYPES } from '../../model/param-types';
import { PREDEFINED_CLASSES, SCHEMA } from '../../model/schema';
import { escapeAttribute } from '../../syntax/edits';
import { percentDecode, percentEncode, SCHEME } from '../../syntax/prose/references';
import type { Attribute, Element } from '../../syntax/tree';
import type { Context } from '../common/context';
import { paramUses } from '../common/subject';
import type { Completions, Item } from './item';
import { completePath } from './paths';
import { completeReference } from './reference-items';

function values(entries: Iterable<string | readonly [string | number, string]>): Item[] {
  return Array.from(entries, (entry) => {
    const [label, detail] = typeof entry === 'string' ? [entry] : entry;
    return { label: String(label), insert: escapeAttribute(String(label)), detail, kind: 'value' };
  });
}

/** The classes or the databases that a catalog uses, except for the one being typed. */
function labelsInUse(catalog: Catalog, kind: 'class' | 'database', typed: string): string[] {
  const counts = new Map<string, number>([[typed.normalize(), -1]]);
  for (const { summary } of catalog.documents) {
    for (const { head, apis } of summary.systems) {
      for (const { labels } of kind === 'class' ? [head] : apis)
        for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
    }
  }
  return [...counts]
    .filter(([, count]) => count > 0)
    .map(([label]) => label)
    .sort();
}

export function completeValue(
  context: Context,
  element: Element,
  attribute: Attribute,
  offset: number,
  inXhtml: boolean,
): Completions | undefined {
  const { start, end } = attribute.valueSpan;
  // A value whose quotes are still open ends at the cursor, whatever follows on the line.
  const span = { start, end: attribute.end > end ? end : offset };
  const typed = context.document.text.slice(start, offset);
  const spec = inXhtml ? undefined : SCHEMA.get(element.name)?.attributes.get(attribute.name);
  const suggest = inXhtml && attribute.name === 'href' ? 'href' : spec?.suggest;
  const mark = context.document.text[start - 1];

  if (suggest === 'reference' || suggest === 'href') {
    const skip = typed.startsWith(SCHEME) ? SCHEME.length : 0;
    const name = { start: start + skip, end: span.end };
    if (suggest === 'reference')
      return completeReference(context, name, typed.slice(skip), (label) => escapeAttribute(label, mark));
    if (skip > 0) return completeReference(context, name, percentDecode(typed.slice(skip)), percentEncode);
    const paths = completePath(context, span, typed);
    if (!SCHEME.startsWith(typed)) return paths;
    const all = completeReference(context, span, '', (label) => SCHEME + percentEncode(label));
    return {
      span,
      incomplete: true,
      items: [...all.items.map((item) => ({ ...item, filter: item.insert })), ...(paths?.items ?? [])],
    };
  }
  if (inXhtml && element.name === 'img' && attribute.name === 'src') return completePath(context, span, typed);
  const items = spec?.values
    ? values(Object.entries(spec.values))
    : suggestions(context.catalog, element, attribute, suggest);
  return items && { span, items };
}

function suggestions(
  catalog: Catalog,
  element: Element,
  attribute: Attribute,
  suggest: string | undefined,
): Item[] | undefined {
  switch (suggest) {
    case 'type':
      return [
        ...values(PARAM_TYPES),
        {
          label: 'enum',
          kind: 'value',
          insert: 'enum(${1:a},${2:b})',
          isSnippet: true,
          detail: 'One of a fixed list of values.',
        },
      ];
    case 'method':
      return values(METHODS);
    case 'status': {
      const everyday = [200, 201, 204, 400, 401, 403, 404, 500].map((code): [number, string] => [
        code,
        STATUS_PHRASES.get(code)!,
      ]);
      return values(new Map([...everyday, ...STATUS_PHRASES])).map((item) => ({
        ...item,
        filter: `${item.label} ${item.detail}`,
      }));
    }
    case 'content-type':
      return values(CONTENT_TYPES);
    case 'enctype':
      return values(ENCTYPES);
    case 'charset':
      return values(CHARSETS);
    case 'header':
      return values(element.parent?.name === 'httpresponse' ? RESPONSE_HEADERS : REQUEST_HEADERS);
    case 'class': {
      const inUse = labelsInUse(catalog, 'class', attribute.value).filter(
        (name) => !Object.hasOwn(PREDEFINED_CLASSES, name),
      );
      return values([...inUse, ...Object.entries(PREDEFINED_CLASSES)]);
    }
    case 'database':
      return values(labelsInUse(catalog, 'database', attribute.value));
    case 'placeholder': {
      const uses = element.parent ? paramUses(element.parent) : [];
      const declared = new Set(
        uses
          .filter((use) => !use.isPlaceholder && use.span.start !== attribute.valueSpan.start)
          .map(({ name }) => name),
      );
      return values(
        new Map(
          uses
            .filter((use) => use.isPlaceholder && !declared.has(use.name))
            .map(({ name }) => [name, 'placeholder in the action']),
        ),
      );
    }
    default: {
      const members = attribute.name === 'default' ? enumValues(element.value('type') ?? '') : undefined;
      return members && values(members);
    }
  }
}
