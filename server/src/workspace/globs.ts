import picomatch from 'picomatch';
import type { TimeLimit } from '../files/file-system';
import { type Problem, quote } from '../syntax/problem';
import type { Span } from '../syntax/tree';

/** A little under what picomatch takes. */
const MAX_LENGTH = 65_000;
const TOO_INTRICATE = 'is too intricate to match in reasonable time. Use fewer wildcards.';

/** What people write by mistake. Each could also be a file's very name, so it is reported only if nothing matches. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^!(?!\()/, '"!" does not negate here. Name the files themselves, in "include" or in "exclude".'],
  [/(?<!\\)\[[^[\]]*$/, 'its "[" is not closed.'],
  [/(?<!\\)\{[^{}]*$/, 'its "{" is not closed.'],
  [/\\(?:[\p{L}\p{N}]|\*\*|\*\.|$)/u, 'folders are separated by "/" on every system.'],
  [/(?:^|\/)\.{0,2}(?:\/|$)|^[a-z]:\//i, 'it must lead down from this folder, with no drive, ".", ".." or "//".'],
];

/**
 * Whether a match is sure to be quick, so that it needs no time limit. A limit costs far more than a usual match.
 * Each wildcard may try every length, and each `{a,b}` or `[ab]` multiplies that by its few choices.
 */
export function isQuick(glob: string, file: string): boolean {
  const count = (marks: RegExp): number => glob.replace(/\/\*\*$/, '').match(marks)?.length ?? 0;
  return !/[(+"\\]/.test(glob) && 2 ** count(/[,[]/g) * (file.length + 1) ** count(/\*+/g) <= 1e9;
}

/**
 * One pattern of `include` or `exclude`. A pattern that names a folder takes all that is in it.
 *
 * A glob becomes a regular expression, which can take years over an unlucky name. The pattern alone does not tell
 * whether it will, so a match that could be slow runs under a time limit. A pattern that exceeds it is set aside.
 */
export class Glob {
  private readonly glob: string;
  private test: ((file: string) => boolean) | undefined = undefined;
  /** The end of a sentence that starts with the pattern. */
  private fault: string | undefined = undefined;

  constructor(
    readonly pattern: string,
    private readonly span: Span,
    private readonly withTimeLimit: TimeLimit | undefined,
  ) {
    this.glob = pattern.replace(/^\.?\/|\/$/g, '') || '**';
    if (pattern.length > MAX_LENGTH) this.fault = `is longer than ${MAX_LENGTH} characters. Split it into several.`;
    else this.attempt(() => this.compile(), pattern.length > 100);
  }

  /** It is known in full only after the scan has tried the pattern on the files. */
  get problem(): Problem | undefined {
    if (this.fault === undefined) return undefined;
    return { code: 'invalid-config', span: this.span, message: `The pattern ${quote(this.pattern)} ${this.fault}` };
  }

  /** `file` goes from the configuration's folder, with `/`. */
  matches(file: string): boolean {
    const { test } = this;
    if (!test || !this.attempt(() => test(file), !isQuick(this.glob, file))) return false;
    this.fault = undefined;
    return true;
  }

  private compile(): void {
    const options = { dot: true, nonegate: true };
    this.test = picomatch([this.glob, `${this.glob}/**`], options);
    // The expression is compiled at its first use, which is where one that is too large fails.
    this.test('a');
    const isMalformed = picomatch.makeRe(this.glob, options).source === '$^';
    const mistake =
      MISTAKES.find(([sign]) => sign.test(this.glob))?.[1] ??
      (isMalformed ? 'a range or a bracket in it is malformed.' : undefined);
    this.fault = mistake && `matches nothing: ${mistake}`;
  }

  private attempt<Result>(work: () => Result, mayBeSlow: boolean): Result | undefined {
    try {
      return mayBeSlow && this.withTimeLimit ? this.withTimeLimit(work) : work();
    } catch {
      this.test = undefined;
      this.fault = TOO_INTRICATE;
      return undefined;
    }
  }
}
