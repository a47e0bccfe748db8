/** How much of a text `startsAsApidoc` needs. */
export const START_LENGTH = 300;

const XML_START = /^(?:<\?xml[^<>]*>\s*)?<apidoc>\s*(?:<system[\s>]|(?:<[a-z]*)?$)/;
const MARKDOWN_START = /^# \p{L}[\p{L}\p{N}_.-]*(?:\[[\w-]+\])? -- /u;

/**
 * Whether a text starts in the usual way of apidoc. Typing cannot wait for the server's verdict, which also knows the
 * other ways. The server never disagrees, unless the configuration excludes the file.
 */
export function startsAsApidoc(start: string, languageId: string): boolean {
  return (languageId === 'xml' ? XML_START : MARKDOWN_START).test(start);
}
