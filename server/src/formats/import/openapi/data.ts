import {
  CORE_SCHEMA,
  defineScalarTag,
  floatCoreTag,
  intCoreTag,
  load,
  mergeTag,
  type ScalarTagDefinition,
  YAMLException,
} from 'js-yaml';
import { visit } from 'jsonc-parser';
import { applyEdits } from '../../../syntax/edits';
import type { Edit } from '../../../syntax/fix';
import { describeJsonError } from '../../../syntax/json';
import { LIMITS } from '../../../syntax/limits';
import { Lines } from '../../../syntax/lines';
import { causeOf, quote } from '../../../syntax/problem';
import { ConversionError } from '../../outcome';

/** A number that JavaScript would change, such as a long id or the version 1.10, is kept as its digits after this mark. */
export const EXACT = '\uE000';

/** Is told of a mistake that was read as it is meant. */
type Remark = (text: string) => void;

function wouldChange(digits: string): boolean {
  return /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(digits) && String(Number(digits)) !== digits;
}

export function parseJson(source: string, file: string, remark: Remark): unknown {
  const edits: Edit[] = [];
  const keys: Set<string>[] = [];
  const fail = (cause: string, line: number, column: number): never => {
    throw new ConversionError(`${file}:${line + 1}:${column + 1}: this is not valid JSON: ${cause}`);
  };
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (keys.push(new Set()) > LIMITS.depth) fail('it nests more than 256 levels deep', line, column);
  };
  visit(
    source,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: () => keys.pop(),
      onArrayEnd: () => keys.pop(),
      onObjectProperty: (key, _offset, _length, line) => {
        const seen = keys[keys.length - 1];
        if (seen.size === seen.add(key).size)
          remark(`line ${line + 1} repeats the key ${quote(key)}; only the last one counts`);
      },
      onLiteralValue: (value, start, length) => {
        const digits = typeof value === 'number' ? source.slice(start, start + length) : '';
        if (wouldChange(digits)) edits.push({ start, end: start + length, text: `"${EXACT}${digits}"` });
      },
      onError: (code, _offset, _length, line, column) => fail(describeJsonError(code), line, column),
    },
    { disallowComments: true },
  );
  try {
    return JSON.parse(applyEdits(source, edits));
  } catch (error) {
    throw new ConversionError(`${file}: this is not valid JSON: ${causeOf(error)}`);
  }
}

/** YAML also reads `0150`, `+47` and `1e3` as numbers, which their author seldom meant. */
function exact(tag: ScalarTagDefinition<number>): ScalarTagDefinition {
  return {
    ...tag,
    resolve(digits, ...rest) {
      const number = tag.resolve(digits, ...rest);
      return typeof number === 'number' && /\d/.test(digits) && String(number) !== digits ? EXACT + digits : number;
    },
  };
}

const YAML = CORE_SCHEMA.withTags(
  mergeTag,
  exact(intCoreTag),
  exact(floatCoreTag),
  defineScalarTag('tag:yaml.org,2002:binary', { resolve: (base64) => base64, identify: () => false }),
);

/** Each one costs another reading. */
const MAX_MENDED_LINES = 30;

/** Two mistakes that other tools let pass are read as they are meant, with a remark. */
export function parseYaml(source: string, file: string, remark: Remark): unknown {
  /** If mending does not help, the error to tell is the one in the author's own text. */
  let first: ConversionError | undefined;
  for (let [text, repeatsAllowed, mended] = [source, false, 0]; ;) {
    try {
      return load(text, { schema: YAML, json: repeatsAllowed, maxDepth: LIMITS.depth });
    } catch (error) {
      const { mark, reason } = error instanceof YAMLException ? error : { mark: undefined, reason: causeOf(error) };
      const failure = new ConversionError(
        `${file}${mark ? `:${mark.line + 1}:${mark.column + 1}` : ''}: this is not valid YAML: ${reason}`,
      );
      if (mark && !repeatsAllowed && reason.includes('duplicated')) {
        remark(`line ${mark.line + 1} repeats a key, and later lines may too; only the last of each counts`);
        repeatsAllowed = true;
      } else if (mark && reason.includes('deficient indentation') && mended++ < MAX_MENDED_LINES) {
        first ??= failure;
        if (mended === 1)
          remark(`line ${mark.line + 1} goes on with a quoted text without indenting it; it is read all the same`);
        const { start } = new Lines(text).spanOfLine(mark.line);
        // Up to the first line that ends in a quote or a bracket. Indentation is no part of a quoted text.
        const end = start + (/^[^]*?["'\]}][ \t]*$/m.exec(text.slice(start, start + 20_000))?.[0].length ?? 0);
        text = text.slice(0, start) + text.slice(start, end).replace(/^(?=.)/gm, ' '.repeat(80)) + text.slice(end);
      } else throw first ?? failure;
    }
  }
}

export function parseData(source: string, file: string, remark: Remark): unknown {
  return /^\s*\{\s*(?:["}]|$)/.test(source) ? parseJson(source, file, remark) : parseYaml(source, file, remark);
}

/** The whole lines among a text's first characters, and a mark for the rest. */
export function beginningOf(text: string, length: number): string {
  return `${text.slice(0, length).replace(/\n.*$/, '').toWellFormed()}\n…`;
}
