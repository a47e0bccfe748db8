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

/** Prefixes a number kept as a string because JavaScript would change it, such as a long id or version 1.10. */
export const EXACT = '\uE000';

/** Reports a mistake in the input that was tolerated. */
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

/** Keeps `0150`, `+47` and `1e3` as written. YAML reads them as numbers, which authors seldom mean. */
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

/** Each repair parses the file again. */
const MAX_MENDED_LINES = 30;

/** Like other tools, tolerates repeated keys and under-indented lines in quotes or brackets. Each gets a remark. */
export function parseYaml(source: string, file: string, remark: Remark): unknown {
  /** The error in the original text, which is the one to report if the repairs fail. */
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
        // Indent up to the first line that ends in a quote or a bracket. That does not change a quoted text.
        const end = start + (/^[^]*?["'\]}][ \t]*$/m.exec(text.slice(start, start + 20_000))?.[0].length ?? 0);
        text = text.slice(0, start) + text.slice(start, end).replace(/^(?=.)/gm, ' '.repeat(80)) + text.slice(end);
      } else throw first ?? failure;
    }
  }
}

export function parseData(source: string, file: string, remark: Remark): unknown {
  return /^\s*\{\s*(?:["}]|$)/.test(source) ? parseJson(source, file, remark) : parseYaml(source, file, remark);
}

/** Cuts a text at the last line break within `length` characters, and adds `…`. */
export function beginningOf(text: string, length: number): string {
  return `${text.slice(0, length).replace(/\n.*$/, '').toWellFormed()}\n…`;
}
