/** Keeps an author's `[text](command:...)` or `$(name)` from becoming a link or an icon in VS Code's messages. */
export function asText(message: string): string {
  return message.replace(/([\]$])\(/g, '$1\u200b(');
}
