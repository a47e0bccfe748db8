/** Helps the browser to lay out prose. These work on sanitised HTML, where every `<` starts a tag and every `>` ends one. */

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
const BLOCK = /<(p|h[1-6]|ul|ol|dl|blockquote|table|summary|figcaption)(?=[ >])(?![^>]* dir=)/g;

/**
 * Marks each block whose first letter is written from right to left. `dir="auto"` would not do: a list ignores the text
 * of the paragraphs that have it too.
 */
export function withDirections(markup: string): string {
  if (!RIGHT_TO_LEFT.test(markup)) return markup;
  const firstLetter = /(?:<[^>]*>|&#?\w+;|[^\p{L}<&]){0,200}(\p{L})/uy;
  return markup.replace(BLOCK, (start, _, offset: number) => {
    firstLetter.lastIndex = offset;
    return RIGHT_TO_LEFT.test(firstLetter.exec(markup)?.[1] ?? '') ? `${start} dir="rtl"` : start;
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
