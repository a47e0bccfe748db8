import { isTypoOf, NameIndex } from '../../model/nearest';
import { enumValues, fitsType, PARAM_TYPES } from '../../model/param-types';
import { setValue } from '../../syntax/edits';
import type { Fix } from '../../syntax/fix';
import { listOf, quote } from '../../syntax/problem';
import { type Attribute, type Element, textOf, type Tree } from '../../syntax/tree';
import { attributeRemoval } from '../attributes';
import { meantEnum } from '../fixes/attributes';
import { type Guess, guessWord, TYPE_WORDS } from '../fixes/foreign-words';
import { didYouMean, type Report } from '../rule';

function change(tree: Tree, attribute: Attribute, value: string): Fix {
  return { title: `Change to ${quote(value)}`, edits: [setValue(tree, attribute, value)] };
}

export function checkParam(param: Element, report: Report): void {
  if (param.broken) return;
  const type = param.attribute('type');
  const typeIsValid = !type || checkType(param, type, report);
  const preset = param.attribute('default');
  if (!preset) return;

  const optional = param.attribute('optional');
  if (optional?.value === 'false') {
    report(
      'required-with-default',
      optional,
      'A param with a default is optional. Remove optional="false", or the default.',
      (tree) => [attributeRemoval(tree, optional), attributeRemoval(tree, preset)],
    );
  }
  if (!type || !typeIsValid || preset.value === '' || fitsType(preset.value, type.value)) return;
  const values = enumValues(type.value);
  const advice = values && values.length <= 8 ? `Write ${listOf(values)}.` : 'Change the default, or the type.';
  report(
    'default-mismatch',
    preset.valueSpan,
    `${quote(preset.value)} is no value of the type ${quote(type.value)}. ${advice}`,
    (tree) => {
      if (!values) return [{ ...change(tree, type, 'string'), title: 'Change the type to string', unlikely: true }];
      const meant = new NameIndex(values).nearest(preset.value);
      const wider = {
        ...change(tree, type, `enum(${[...values, preset.value].join(',')})`),
        title: `Add ${quote(preset.value)} to the enum`,
        unlikely: true,
      };
      return [
        ...(meant ? [{ ...change(tree, preset, meant), unlikely: !isTypoOf(preset.value, meant) }] : []),
        ...(preset.value.includes(',') ? [] : [wider]),
      ];
    },
  );
}

function checkType(param: Element, type: Attribute, report: Report): boolean {
  const { value } = type;
  if (PARAM_TYPES.has(value) || /^enum\([\s,]*[^\s,][^]*\)$/.test(value)) return true;
  const isEnum = /^enum\b/i.test(value);
  const word = value.trim().toLowerCase();
  const listInText = /^\s*\([^()]*[,|][^()]*\)/.exec(textOf(param))?.[0] ?? '';
  const guess = isEnum ? undefined : meantType(word);
  const meant = isEnum ? (meantEnum(value.slice(4)) ?? meantEnum(listInText)) : guess?.word;
  const fixes = (tree: Tree): Fix[] => {
    if (!meant) return [{ ...change(tree, type, 'string'), unlikely: true }];
    const keepsDefault = fitsType(param.value('default') ?? '', meant) || !param.value('default');
    return [
      {
        ...change(tree, type, meant),
        safe: keepsDefault && (word === 'int' || word === meant || /^enum=\([^"';]*\)$/.test(value)),
        unlikely: guess?.isLikely === false,
      },
    ];
  };
  if (value.startsWith('enum(')) {
    const fault = value.endsWith(')') ? 'has no values' : 'is never closed';
    report('invalid-value', type.valueSpan, `This enum ${fault}. Write enum(a,b).`, fixes);
  } else {
    const advice = isEnum ? 'Write enum(a,b).' : `Write ${listOf([...PARAM_TYPES.keys(), 'enum(a,b)'])}.`;
    report('unknown-type', type.valueSpan, `${quote(value)} is no param type. ${didYouMean(meant, advice)}`, fixes);
  }
  return false;
}

/** Guesses what a miswritten type such as `int` or `enum=(a,b)` means. Other types are returned unchanged. */
export function likelyType(type: string): string {
  if (PARAM_TYPES.has(type) || enumValues(type)) return type;
  if (/^enum\b/i.test(type)) return meantEnum(type.slice(4)) ?? 'enum';
  const guess = meantType(type.trim().toLowerCase());
  return guess?.isLikely ? guess.word : type;
}

function meantType(word: string): Guess | undefined {
  const guess = guessWord(word.replace(/^xsd?:/, ''), [...PARAM_TYPES.keys(), 'enum(true,false)'], TYPE_WORDS);
  // `string[]`, `dates` and `data` are spelt like a type, but mean something else.
  return guess && /[[\]?*+]|^data$|^(?:string|number|integer|date|year|month|semester)s$/.test(word)
    ? { ...guess, isLikely: false }
    : guess;
}
