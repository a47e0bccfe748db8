import { type ElementType, isXmlAttribute } from '../model/schema';
import { skipSpace } from '../syntax/characters';
import { removeAttribute, replaceWith } from '../syntax/edits';
import type { Fix } from '../syntax/fix';
import { listOf, quote } from '../syntax/problem';
import type { Attribute, Element, Tree } from '../syntax/tree';
import { meantAttribute, renameAttribute, textAsAttribute, translateAttribute } from './fixes/attributes';
import { type Guess, guessWord, VALUE_WORDS } from './fixes/foreign-words';
import { checkInvisibleInName, NAMING } from './invisible';
import { didYouMean, type Report } from './rule';

export function attributeRemoval(tree: Tree, attribute: Attribute): Fix {
  return { title: `Remove ${attribute.name}=${quote(attribute.value)}`, edits: [removeAttribute(tree, attribute)] };
}

/** Checks an element's attributes against the schema. */
export function checkAttributes(element: Element, type: ElementType, report: Report): void {
  let absent: string[] | undefined;
  for (const attribute of element.attributes) {
    const spec = type.attributes.get(attribute.name);
    if (!spec) {
      if (type.anyAttribute || isXmlAttribute(attribute.name)) continue;
      absent ??= absentFrom(element, type);
      reportUnknown(element, attribute, type, absent, report);
    } else if (spec.values && !Object.hasOwn(spec.values, attribute.value))
      reportValue(attribute, Object.keys(spec.values), report);
    else if (NAMING.includes(attribute.name)) checkInvisibleInName(element, attribute, report);
  }
  for (const name of type.required) {
    const value = element.value(name) ?? '';
    if (skipSpace(value, 0) === value.length) reportMissing(element, type, name, report);
  }
}

export function absentFrom(element: Element, type: ElementType): string[] {
  return [...type.attributes.keys()].filter((name) => !element.attribute(name));
}

function reportUnknown(
  element: Element,
  attribute: Attribute,
  type: ElementType,
  absent: string[],
  report: Report,
): void {
  const meant = meantAttribute(attribute.name, attribute.value, absent);
  // A required attribute that is misspelt is one mistake, and is reported as missing.
  if (meant && type.required.includes(meant.word)) return;
  const advice = type.attributes.size > 0 ? `It takes ${listOf(type.attributes.keys())}.` : 'Remove it.';
  report(
    'unknown-attribute',
    attribute.nameSpan,
    `<${element.name}> has no attribute ${quote(attribute.name)}. ${didYouMean(meant?.word, advice)}`,
    (tree) => [
      ...translateAttribute(tree, element, type, attribute),
      ...(meant ? [renameAttribute(tree, attribute, meant)] : []),
      { ...attributeRemoval(tree, attribute), unlikely: true },
    ],
  );
}

function reportValue(attribute: Attribute, values: readonly string[], report: Report): void {
  report(
    'invalid-value',
    attribute.valueSpan,
    `${quote(attribute.value)} is no value of ${attribute.name}. Write ${listOf(values)}.`,
    () => {
      const guess = guessWord(attribute.value, values, VALUE_WORDS);
      const meant = guess?.isLikely ? guess.word : undefined;
      const safe = meant === attribute.value.trim().toLowerCase() && attribute.name === 'dataflow';
      return [
        ...(meant ? [{ ...replaceWith(attribute.valueSpan, meant), safe }] : []),
        ...values
          .filter((value) => value !== meant)
          .map((value) => ({ ...replaceWith(attribute.valueSpan, value), unlikely: true })),
      ];
    },
  );
}

function reportMissing(element: Element, type: ElementType, name: string, report: Report): void {
  const absent = absentFrom(element, type);
  const guessFor = (other: Attribute): Guess | undefined =>
    type.attributes.has(other.name) ? undefined : meantAttribute(other.name, other.value, absent);
  const typo = element.attributes.find((other) => guessFor(other)?.word === name);
  const advice = typo
    ? `Is ${quote(typo.name)} meant to be that?`
    : element.attribute(name)
      ? 'Give it a value.'
      : `Add ${name}="...".`;
  report('missing-attribute', element.nameSpan, `<${element.name}> needs ${quote(name)}. ${advice}`, (tree) =>
    typo ? [renameAttribute(tree, typo, guessFor(typo)!)] : textAsAttribute(element, name),
  );
}
