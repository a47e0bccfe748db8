/** Helps the browser to lay out prose. These work on sanitised HTML, where every `<` starts a tag and every `>` ends one. */

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
const BLOCK = /<(p|h[1-6]|ul|ol|dl|blockquote|table|summary|figcaption)(?=[ >])(?![^>]* dir=)/g;

/**
 * Marks each block whose first line is mostly written from right to left. `dir="auto"` would not do: it goes by the first
 * letter, and a list ignores the text of the paragraphs that have it too.
 */
export function withDirections(markup: string): string {
  if (!RIGHT_TO_LEFT.test(markup)) return markup;
  return markup.replace(BLOCK, (start, _, offset: number) => {
    const words = markup.slice(offset, offset + 400).replace(/<[^>]*>?|&#?\w+;/g, '');
    const letters = /\p{L}.*/u.exec(words)?.[0].match(/\p{L}/gu) ?? [];
    return letters.filter((letter) => RIGHT_TO_LEFT.test(letter)).length * 2 > letters.length
      ? `${start} dir="rtl"`
      : start;
  });
}

/** Lets a long word in a table break, such as a URL. CSS can only let all words break, which squeezes short columns. */
export function withBreaksInTables(markup: string): string {
  let depth = 0;
  return !markup.includes('<table')
    ? markup
    : markup.replace(/<[^>]*>|[^<\s]{28,}/g, (piece) => {
        if (/^<\/?table\b/.test(piece)) depth += piece[1] === '/' ? -1 : 1;
        if (piece[0] === '<' || depth === 0) return piece;
        return piece.replace(/(?:&#?\w+;|[^&]){16}(?=.{4})(?!\p{M})/guy, '$&<wbr>');
      });
}

/** Marks each table of seven columns or more. On a screen it scrolls by itself, so the keyboard must be able to reach it. */
export function withWideTables(markup: string): string {
  return markup.replace(/<table\b/g, (start, offset: number) => {
    const firstRow = markup.slice(offset, offset + 4000).split('</tr>', 1)[0];
    return firstRow.split(/<t[dh][ >]/).length > 7 ? `${start} class="wide" tabindex="0"` : start;
  });
}
