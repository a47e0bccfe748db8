import picomatch from 'picomatch';
import { type Problem, quote } from '../syntax/problem';
import type { Span } from '../syntax/tree';
import type { TimeLimit } from '../files/file-system';
import { type Choices, choicesIn, stepsAtMost } from './glob-cost';

/** A match of at most this many steps needs no time limit, which costs more than most matches do. */
const FEW_STEPS = 1e8;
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
 * One pattern of `include` or `exclude`. A pattern that names a folder takes all that is in it.
 *
 * A glob becomes a regular expression, which can take years over an unlucky name. The pattern alone does not tell
 * whether it will, so a match that could be slow runs under a time limit. A pattern that exceeds it is set aside.
 */
export class Glob {
  private readonly glob: string;
  private readonly choices: Choices;
  private test: ((file: string) => boolean) | undefined = undefined;
  /** The end of a sentence that starts with the pattern. */
  private fault: string | undefined = undefined;

  constructor(
    readonly pattern: string,
    private readonly span: Span,
    private readonly withTimeLimit: TimeLimit | undefined,
  ) {
    this.glob = pattern.replace(/^\.?\/|\/$/g, '') || '**';
    this.choices = choicesIn(this.glob);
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
    if (!test || !this.attempt(() => test(file), stepsAtMost(this.choices, file.length) > FEW_STEPS)) return false;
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
