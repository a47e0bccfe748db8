/** What a match may have to try: a length for each wildcard, in each combination of the alternatives. */
export interface Choices {
  readonly wildcards: number;
  readonly combinations: number;
}

const UNKNOWN: Choices = { wildcards: 0, combinations: Infinity };
/** A group with no other in it: `{a,b}` or `(a|b)`. */
const INNERMOST_GROUP = /\{([^{}()]*)\}|\(([^{}()]*)\)/g;
const MAX_NESTING = 4;

function wildcardsIn(text: string): number {
  return text.match(/\*+|\+/g)?.length ?? 0;
}

/** It may count too many, which costs only a time limit that was not needed. */
export function choicesIn(glob: string): Choices {
  let combinations = 1;
  let rest = glob
    .replace(/\\[^\\]/g, '?')
    .replace(/[*+]\(\[[\w-]+\]\)/g, '?*?')
    .replace(/\[[^[\]]*\]/g, () => {
      // A set like [a] also matches itself, brackets and all.
      combinations *= 2;
      return '?';
    });
  // A repeated group can match one text in any number of ways. Quotes and backslashes could hide one.
  if (/[*+]\(|[)}]\+|["\\]/.test(rest)) return UNKNOWN;
  // "!(...)" is a wildcard with a condition.
  rest = rest.replaceAll('!(', '?*?(');
  for (let depth = 0; depth < MAX_NESTING; depth++) {
    rest = rest.replace(INNERMOST_GROUP, (_, inBraces?: string, inParentheses?: string) => {
      const counts = (inBraces?.split(',') ?? inParentheses!.split('|')).map(wildcardsIn);
      combinations *= counts.length;
      return `?${'*?'.repeat(counts.reduce((most, count) => Math.max(most, count)))}`;
    });
  }
  // A final "**" takes whatever is left, at the first try.
  return /[{(]/.test(rest) ? UNKNOWN : { wildcards: wildcardsIn(rest.replace(/\/\*\*$/, '')), combinations };
}

/** For a path of this length. */
export function stepsAtMost({ wildcards, combinations }: Choices, length: number): number {
  let steps = combinations;
  for (let count = 1; count <= wildcards; count++) steps *= (length + count) / count;
  return steps;
}
