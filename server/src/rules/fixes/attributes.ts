import type { ElementType } from '../../model/schema';
import {
  addAttribute,
  escapeText,
  insertChild,
  removeAttribute,
  replace,
  replaceWith,
  setValue,
} from '../../syntax/edits';
import type { Edit, Fix } from '../../syntax/fix';
import { SCHEME } from '../../syntax/prose/references';
import { type Attribute, Element, textOf, type Tree } from '../../syntax/tree';
import { ATTRIBUTE_WORDS, ELEMENT_WORDS, type Guess, guessWord, VALUE_WORDS } from './foreign-words';

/** Guesses which of the element's absent attributes an unknown one was meant to be. */
export function meantAttribute(name: string, value: string, absent: readonly string[]): Guess | undefined {
  const guess = guessWord(name, absent, ATTRIBUTE_WORDS);
  // In other formats, `type` and `content` often do not mean a media type.
  if (guess) return guess.word === 'content-type' && !/.type$/i.test(name) && !/^\w+\//.test(value) ? undefined : guess;
  const word = absent.find((each) => name.length > 2 && (each.includes(name) || name.includes(each)));
  return word === undefined ? undefined : { word, isLikely: false };
}

export function renameAttribute(tree: Tree, attribute: Attribute, { word, isLikely }: Guess): Fix {
  const fix = { ...replaceWith(attribute.nameSpan, word), unlikely: !isLikely };
  // A `ref` holds a bare name. As an `href`, it needs `apidoc:` before it.
  const needsScheme = word === 'href' && attribute.name === 'ref' && !attribute.value.includes(':');
  return needsScheme ? { ...fix, edits: [...fix.edits, setValue(tree, attribute, SCHEME + attribute.value)] } : fix;
}

/** Rewrites another format's attribute in our terms, such as `required="true"` as `optional="false"`. */
export function translateAttribute(tree: Tree, element: Element, type: ElementType, attribute: Attribute): Fix[] {
  const name = attribute.name.toLowerCase();
  const removal = removeAttribute(tree, attribute);
  if (type.name === 'param' && /^(?:required|mandatory|use)$/.test(name))
    return asOptional(element, attribute, removal);
  if (type.name === 'param' && /^(?:enum|values|options)$/.test(name)) return asEnum(tree, element, attribute, removal);

  const text = escapeText(attribute.value);
  const part = guessWord(name, ['abstract', 'description'], ELEMENT_WORDS);
  if (part?.isLikely && type.children.has(part.word) && !element.child(part.word) && element.ending !== 'missing') {
    const edits = [removal, insertChild(tree, element, [`<${part.word}>${text}</${part.word}>`])];
    return [{ title: `Make it the element <${part.word}>`, edits }];
  }
  const isText = type.name === 'httpheader' ? name === 'value' : part?.isLikely === true || name === 'label';
  if (!isText || type.holds !== 'text' || element.children.length > 0 || element.ending === 'missing') return [];
  const tagEnd = { start: (element.attributes.at(-1) ?? attribute).end, end: element.end };
  return [
    { title: `Make it the text of <${type.name}>`, edits: [removal, replace(tagEnd, `>${text}</${type.name}>`)] },
  ];
}

function asOptional(param: Element, attribute: Attribute, removal: Edit): Fix[] {
  const word = attribute.value.trim().toLowerCase();
  const isSaid = guessWord(word, ['true', 'false'], VALUE_WORDS);
  // HTML writes required="required" or required="", and XML Schema use="optional".
  const optional =
    word === 'optional'
      ? 'true'
      : word === 'required' || word === ''
        ? 'false'
        : isSaid && String(isSaid.word === 'false');
  const stated = param.value('optional');
  if (!optional || (stated ?? optional) !== optional) return [];
  return [
    stated
      ? { title: 'Remove it, as optional says the same', edits: [removal] }
      : replaceWith(attribute, `optional="${optional}"`),
  ];
}

function asEnum(tree: Tree, param: Element, attribute: Attribute, removal: Edit): Fix[] {
  const meant = meantEnum(attribute.value);
  const type = param.attribute('type');
  if (!meant || (type && type.value !== 'string')) return [];
  return [
    {
      title: `Make it the type ${meant}`,
      edits: [removal, type ? setValue(tree, type, meant) : addAttribute(param, 'type', meant)],
    },
  ];
}

/** `enum(a,b)` from `=(a, b)`, `[a|b]`, `['a', 'b']` and the like. */
export function meantEnum(list: string): string | undefined {
  const inner = list
    .replace(/^[\s=:]*[([{<]?/, '')
    .trimEnd()
    .replace(/[)\]}>]$/, '');
  const values = inner
    .split(inner.includes(',') ? ',' : /[|;]/)
    .map((value) => value.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter(Boolean);
  return values.length > 0 ? `enum(${values.join(',')})` : undefined;
}

/** Turns one word of text into the missing attribute: `<class>core</class>` becomes `<class name="core"/>`. */
export function textAsAttribute(element: Element, name: string): Fix[] {
  const word = textOf(element).trim();
  const isPlain = element.ending === 'tag' && !element.children.some((node) => node instanceof Element);
  const fits =
    name === 'href' ? /^\w+:\S+$/.test(word) : /^\S+$/.test(word) && (name === 'ref' || element.name === 'class');
  if (!isPlain || !fits || element.attribute(name)) return [];
  const tagEnd = { start: (element.attributes.at(-1) ?? element.nameSpan).end, end: element.end };
  return [{ title: `Make the text the ${name}`, edits: [addAttribute(element, name, word), replace(tagEnd, '/>')] }];
}
