/**
 * Notifications and the language status turn `[text](command:...)` into a link, and `$(name)` into an icon. An author's
 * text must be able to ask for neither.
 */
export function asText(message: string): string {
  return message.replace(/([\]$])\(/g, '$1\u200b(');
}
