/** Markup that we wrote or have sanitised. Anything else that goes into a page is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

function write(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(write).join('');
  return content === false || content === undefined ? '' : escapeHtml(String(content));
}

/** A template tag that escapes every value. It is not named `html`, so that formatters leave the white space alone. */
export function h(parts: TemplateStringsArray, ...values: Content[]): Html {
  let markup = parts[0];
  for (let i = 0; i < values.length; i++) markup += write(values[i]) + parts[i + 1];
  return new Html(markup);
}

export function joined(items: readonly Content[], separator: Content): Content[] {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

/** A short, stable name for a text. Not for security. */
export function fingerprint(text: string): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(i), 0x85ebca6b) ^ (b >>> 15);
  }
  return (a >>> 0).toString(36) + (b >>> 0).toString(36);
}
