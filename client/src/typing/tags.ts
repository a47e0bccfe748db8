/** What typing needs to know of tags. It goes by patterns, as there is no time to ask the server. */

const ATTRIBUTE = `[^\\s<>="'/]+\\s*=\\s*(?:"[^"]*"|'[^']*')`;
/** The text of a `pre` must stay as it is typed, and the others are meant to be empty. */
const XML_NAMES = '(?!(?:br|hr|img|col|pre)[\\s>])[A-Za-z_][\\w:.-]*';
/** Only the format's own, so that HTML in the prose of this or another Markdown file is left alone. */
const MARKDOWN_NAMES =
  '(?:synopsis|uses|httpservice|httpheader|httpresponse|param|content|file|csv-file|xml-file|column|dbtable|dbview|command|funcsynopsis|funcprototype)';

/**
 * VS Code takes the language's brackets out of a CDATA section before it tries a pattern. So `<![CDATA[` and `]]>` come
 * without their `<` and `>` in XML, and without their `[` and `]` in Markdown.
 */
const CDATA_START = '<?!\\[?CDATA\\[?';
const CDATA_END = '(?:\\]\\]>?|>)';

interface LinePatterns {
  /** A line that ends with a start tag. The next line is indented. */
  readonly opens: RegExp;
  /** A line that starts with an end tag. It stands below its start tag. */
  readonly closes: RegExp;
}

function linePatterns(names: string): LinePatterns {
  const startTag = `(?=\\s*<).*<${names}(?:\\s+${ATTRIBUTE})*`;
  const lastLineOfStartTag = `\\s*${ATTRIBUTE}(?:\\s+${ATTRIBUTE})*`;
  return {
    opens: new RegExp(`^(?:${startTag}|${lastLineOfStartTag})\\s*>(?:${CDATA_START})?\\s*$`),
    closes: new RegExp(`^\\s*${CDATA_END}?</${names}>`),
  };
}

export const XML_LINES = linePatterns(XML_NAMES);
export const MARKDOWN_LINES = linePatterns(MARKDOWN_NAMES);
export const BEFORE_END_TAG = new RegExp(`^\\s*(?:</|${CDATA_END})`);
export const SYNOPSIS_END = /^\s*<\/synopsis>/;

const TOKEN = /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<(\/?)([^\s<>/!?]+)(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>/g;

export interface Tag {
  readonly name: string;
  readonly isEnd: boolean;
  readonly start: number;
  readonly end: number;
}

/** The start and end tags of a text, without empty elements and without what stands in comments and CDATA. */
export function tagsIn(text: string): Tag[] {
  return [...text.matchAll(TOKEN)]
    .filter(([token, , name]) => name && !token.endsWith('/>'))
    .map(({ 0: token, 1: slash, 2: name, index }) => ({
      name,
      isEnd: slash !== '',
      start: index,
      end: index + token.length,
    }));
}

/** The start tag that the last of these tags closes. */
export function startTagOfLast(tags: readonly Tag[]): Tag | undefined {
  const name = tags.at(-1)?.name;
  let depth = 0;
  return tags.findLast((tag) => tag.name === name && (depth += tag.isEnd ? 1 : -1) === 0);
}

/** How many lines above the cursor a synopsis may start. */
const MAX_SYNOPSIS_LINES = 5000;

/** In Markdown: the line of the `<synopsis>` or `<uses>` that is still open at the end of a line. */
export function startOfMarkup(textOfLine: (line: number) => string, line: number): number | undefined {
  for (let above = line; above >= Math.max(0, line - MAX_SYNOPSIS_LINES); above--) {
    const text = textOfLine(above);
    if (/<\/(?:synopsis|uses)>|^<uses.*\/>|^##? \S+ -- /.test(text)) return undefined;
    if (/^<(?:synopsis|uses)/.test(text)) return above;
  }
  return undefined;
}
