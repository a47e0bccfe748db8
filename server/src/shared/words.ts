/** Letters that Unicode does not decompose into a base letter and an accent. */
const PLAIN: Readonly<Record<string, string>> = {
  ø: 'o',
  æ: 'ae',
  œ: 'oe',
  ß: 'ss',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ŋ: 'n',
  ŧ: 't',
  ı: 'i',
};

export const WORD = /[\p{L}\p{N}\p{M}]+/gu;

/** In lower case and without accents, so that `lonn` finds `Lønn`. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  if (!/[^ -~\s]/.test(lower)) return lower;
  return lower
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[øæœßđðþłŋŧı]/g, (letter) => PLAIN[letter]);
}

export function wordsIn(text: string): string[] {
  return fold(text).match(WORD) ?? [];
}
