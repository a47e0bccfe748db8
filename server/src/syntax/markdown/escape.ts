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
