import { nearestWord } from '../model/nearest';
import { type ElementType, isXmlAttribute } from '../model/schema';
import { skipSpace } from '../syntax/characters';
import { removeAttribute, replaceWith } from '../syntax/edits';
import { type Fix, quote } from '../syntax/problem';
import type { Attribute, Element, Tree } from '../syntax/tree';
import { checkInvisibleInName } from './invisible';
import { didYouMean, listOf, type Report } from './rule';

const SYNONYMS = new Map(
  Object.entries({ yes: 'true', y: 'true', 1: 'true', no: 'false', n: 'false', 0: 'false', md: 'markdown' }),
);

export function attributeRemoval(tree: Tree, attribute: Attribute): Fix {
  return { title: `Remove ${attribute.name}=${quote(attribute.value)}`, edits: [removeAttribute(tree, attribute)] };
}

/** What the schema says of an element's attributes. */
export function checkAttributes(element: Element, type: ElementType, report: Report): void {
  const { attributes } = element;
  let absent: string[] | undefined;
  for (let i = 0; i < attributes.length; i++) {
    const attribute = attributes[i];
    const spec = type.attributes.get(attribute.name);
    if (!spec) {
      if (type.anyAttribute || isXmlAttribute(attribute.name)) continue;
      absent ??= absentFrom(element, type);
      reportUnknown(element, attribute, type, absent, report);
    } else if (spec.values && !Object.hasOwn(spec.values, attribute.value))
      reportValue(attribute, Object.keys(spec.values), report);
    else checkInvisibleInName(element, attribute, report);
  }
  for (let i = 0; i < type.required.length; i++) {
    const value = element.value(type.required[i]);
    if (value === undefined || skipSpace(value, 0) === value.length)
      reportMissing(element, type, type.required[i], report);
  }
}

function absentFrom(element: Element, type: ElementType): string[] {
  return [...type.attributes.keys()].filter((name) => !element.attribute(name));
}

function reportUnknown(
  element: Element,
  attribute: Attribute,
  type: ElementType,
  absent: string[],
  report: Report,
): void {
  const meant = meantAttribute(attribute.name, absent);
  // A required attribute that is misspelt is one mistake, and is reported as missing.
  if (meant && type.required.includes(meant)) return;
  const advice = type.attributes.size > 0 ? `It takes ${listOf(type.attributes.keys())}.` : 'Remove it.';
  report(
    'unknown-attribute',
    attribute.nameSpan,
    `<${element.name}> has no attribute ${quote(attribute.name)}. ${didYouMean(meant, advice)}`,
    (tree) => [
      ...(meant ? [replaceWith(attribute.nameSpan, meant)] : []),
      { ...attributeRemoval(tree, attribute), unlikely: true },
    ],
  );
}

/** Also takes `name` for `refname` and the like. */
function meantAttribute(written: string, candidates: string[]): string | undefined {
  return (
    nearestWord(written, candidates) ??
    candidates.find((name) => written.length > 2 && (name.includes(written) || written.includes(name)))
  );
}

function reportValue(attribute: Attribute, values: string[], report: Report): void {
  const word = attribute.value.trim().toLowerCase();
  const meant = values.find((value) => value === SYNONYMS.get(word)) ?? nearestWord(word, values);
  report(
    'invalid-value',
    attribute.valueSpan,
    `${quote(attribute.value)} is no value of ${attribute.name}. Write ${listOf(values)}.`,
    () => [
      ...(meant
        ? [{ ...replaceWith(attribute.valueSpan, meant), safe: meant === word && attribute.name === 'dataflow' }]
        : []),
      ...values
        .filter((value) => value !== meant)
        .map((value) => ({ ...replaceWith(attribute.valueSpan, value), unlikely: true })),
    ],
  );
}

function reportMissing(element: Element, type: ElementType, name: string, report: Report): void {
  const absent = absentFrom(element, type);
  const slip = element.attributes.find(
    (other) => !type.attributes.has(other.name) && meantAttribute(other.name, absent) === name,
  );
  const advice = slip
    ? `Is ${quote(slip.name)} meant to be that?`
    : element.attribute(name)
      ? 'Give it a value.'
      : `Add ${name}="...".`;
  report('missing-attribute', element.nameSpan, `<${element.name}> needs ${quote(name)}. ${advice}`, () =>
    slip ? [replaceWith(slip.nameSpan, name)] : [],
  );
}
