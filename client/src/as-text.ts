/** A notification turns `[text](command:...)` into a link, which an author's text must not be able to ask for. */
export function asText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}
