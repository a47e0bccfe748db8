import { counted } from '../../syntax/problem';
import type { Size } from './shapes';
import type { Arrow, Box, Frame } from './view';

export const FONT = { name: 13, note: 11, line: 13 } as const;
const MAX_LABEL_LINES = 3;

/** Estimates a text's width. It errs on the wide side, since the reader's fonts are not known. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text)
    ems += /[ijlt.,:;'|!/ -]/.test(letter)
      ? 0.38
      : /[mwMW@æÆ]/.test(letter)
        ? 0.95
        : letter > '\u2e80'
          ? 1.05
          : /\p{Lu}/u.test(letter)
            ? 0.74
            : 0.63;
  return Math.ceil(ems * size);
}

export function shorten(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

/** A box's two lines of text. `links` describes its arrows that are not drawn. */
export function boxLines(box: Box, links?: string): [name: string, note: string] {
  const notes = {
    folded: `+ ${counted(box.subsystems, 'subsystem')}`,
    system: '',
    external: 'external',
    unresolved: 'not defined',
  };
  return [shorten(box.name, 40), [notes[box.kind], box.deprecated && 'deprecated', links].filter(Boolean).join(' · ')];
}

export function sizeOf(box: Box, links?: string): Size {
  const [name, note] = boxLines(box, links);
  return {
    width: Math.max(textWidth(name, FONT.name) + 28, textWidth(note, FONT.note) + 8, 68),
    height: note ? 44 : 36,
  };
}

export function titleWidthOf({ name }: Frame): number {
  return textWidth(shorten(name, 40), FONT.note) + 24;
}

export function labelLines({ apis }: Arrow): string[] {
  const shown = apis
    .slice(0, apis.length > MAX_LABEL_LINES ? MAX_LABEL_LINES - 1 : MAX_LABEL_LINES)
    .map((api) => shorten(api, 28));
  return shown.length < apis.length ? [...shown, `and ${apis.length - shown.length} more`] : shown;
}
