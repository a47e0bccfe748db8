import { matchAt, skipSpaceBack } from '../characters';
import { replace, replaceWith } from '../edits';
import type { Fix } from '../fix';
import type { Fixes } from '../problem';
import type { Reading } from '../reading';

/** Checks the comment at `start`, whose `-->` is at `close`. */
export function checkComment(reading: Reading, start: number, close: number): void {
  const dashes = reading.text.indexOf('--', start + 4);
  if (dashes >= close) return;
  const fixes: Fixes = ({ text }) => [
    {
      title: 'Put spaces between the hyphens',
      edits: [{ start: dashes, end: close, text: text.slice(dashes, close).replace(/-(?=-|$)/g, '- ') }],
    },
  ];
  reading.report(
    'xml-syntax',
    dashes,
    dashes + 2,
    'A comment cannot hold "--". Write "- -".',
    fixes,
    'hyphens-in-comment',
  );
}

/** Each closing delimiter, with a pattern for what a typing mistake or a word processor makes of it. */
const CLOSERS = {
  '<!--': { closer: '-->', typo: /(?:--!|[-–—]{1,2} ?)>$|--$/ },
  '<![CDATA[': { closer: ']]>', typo: /\]\] >$|\]>$|\]\]$/ },
  '<?': { closer: '?>', typo: /[?/]? ?>$|\?$/ },
};

/** Reports markup whose closing delimiter never comes, and offers to put it before `end`. */
export function reportUnclosed(reading: Reading, start: number, opener: keyof typeof CLOSERS, end: number): void {
  const { closer, typo } = CLOSERS[opener];
  const from = start + opener.length;
  reading.report('xml-syntax', start, from, `"${opener}" is never closed. End it with "${closer}".`, ({ text }) => {
    const at = skipSpaceBack(text, end, from);
    const left = typo.exec(text.slice(Math.max(from, at - 4), at))?.[0] ?? '';
    // In a sample such as `[[1]]`, the last brackets belong to the sample, and are no mistyped `]]>`.
    const sample = text.slice(from, at);
    const isBalanced = left === ']]' && sample.split('[').length === sample.split(']').length;
    if (left && !isBalanced) return [replaceWith({ start: at - left.length, end: at }, closer)];
    return [
      {
        title: `Insert ${closer}`,
        edits: [replace({ start: at, end: at }, opener === '<!--' ? ` ${closer}` : closer)],
      },
    ];
  });
}

const OPENERS: readonly [RegExp, string][] = [
  [/<! ?\[? ?CDATA ?\[/iy, '<![CDATA['],
  [/<! ?DOCTYPE/iy, '<!DOCTYPE'],
  [/<! ?[-–—]{1,2}/y, '<!--'],
];

/** The fix for a `<!` that is a mistyped start of a comment or of other markup. */
export function mendOpener(text: string, start: number): Fix[] {
  return OPENERS.flatMap(([typo, opener]) => {
    const written = matchAt(typo, text, start)?.[0];
    return written && written !== opener ? [replaceWith({ start, end: start + written.length }, opener)] : [];
  });
}
