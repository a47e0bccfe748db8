/** One line of plain text that stays plain as Markdown, wherever it is put. */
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

/** The text of Markdown that we have written ourselves, with escapes, code spans, fences and bold type. */
export function plainTextOf(markdown: string): string {
  return markdown.replace(
    /^(`{3,})\w*\n([^]*?)\n\1$|\\([^\w\s]|_)|(`{2,}) (.*?) \4|`([^`]*)`|\*\*/gm,
    (...parts: (string | undefined)[]) => parts[2] ?? parts[3] ?? parts[5] ?? parts[6] ?? '',
  );
}
