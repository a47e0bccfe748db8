/** Escapes text as one line of Markdown that has no markup in any context. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\r\n]+/g, ' ')
    .replace(/[\\`*_[\]<>&|~#]|\$(?=\()|(?<=apidoc):|:(?=\/\/)|(?<=www)\./g, '\\$&')
    .replace(/^(\s*\d+)([.)])(?=\s|$)|^(\s*)([-+=])(?=[-=\s]|$)/, '$1$3\\$2$4');
}

export function codeSpan(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ');
  const marks = '`'.repeat((line.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0) + 1);
  return marks.length > 1 || line === '' ? `${marks} ${line} ${marks}` : marks + line + marks;
}

/** Strips escapes, code marks, fences and bold from Markdown that we generated. */
export function plainTextOf(markdown: string): string {
  return markdown.replace(
    /^(`{3,})\w*\n([^]*?)\n\1$|\\([^\w\s]|_)|(`{2,}) (.*?) \4|`([^`]*)`|\*\*/gm,
    (...parts: (string | undefined)[]) => parts[2] ?? parts[3] ?? parts[5] ?? parts[6] ?? '',
  );
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };

/** Reads numeric references and the everyday entities. The whole table of HTML's is too large to load for a check. */
export function decodeEntities(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos|nbsp));/gi,
    (entity, decimal?: string, hex?: string, name?: string) => {
      if (name) return ENTITIES[name] ?? entity;
      const code = decimal ? Number(decimal) : parseInt(hex!, 16);
      return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\uFFFD';
    },
  );
}

/** Undoes backslash escapes and entities. */
export function unescapeMarkdown(text: string): string {
  return text.replace(/\\([!-/:-@[-`{-~])|&#?\w{1,8};/g, (whole, mark?: string) => mark ?? decodeEntities(whole));
}
