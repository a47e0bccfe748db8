import { asSeen, type Invisible, invisibleMessage, invisiblesIn, mayHoldInvisible, offsetBehind } from '../invisible';
import type { Span } from '../tree';

/** A `#` or `##` line. Spans count from the line's start. */
export interface Heading {
  readonly level: 1 | 2;
  readonly name: Span;
  readonly cmdb?: Span;
  readonly abstract: Span;
  /** What stands between name and abstract: `--`, another dash by mistake, or nothing. */
  readonly separator: string;
  /** What is wrong with it. */
  readonly fault?: string;
  /** The corrected line, if there is no doubt about what was meant. */
  readonly mended?: string;
  /** The first invisible character in its markup. The heading is read as it looks, and `mended` has none. */
  readonly invisible?: Invisible;
}

function trimmed(line: string, start: number, end: number): Span {
  while (start < end && (line[start] === ' ' || line[start] === '\t')) start++;
  while (end > start && (line[end - 1] === ' ' || line[end - 1] === '\t')) end--;
  return { start, end };
}

export function readHeading(line: string): Heading | undefined {
  if (!mayHoldInvisible(line)) return readSpaced(line);
  // Some keyboards give a no-break space after "#", and text from the web is full of them.
  const written = readSpaced(line.replaceAll('\u00a0', ' '));
  const invisibles = invisiblesIn(line);
  const seen = asSeen(line);
  const indent = invisibles[0]?.start < line.indexOf('#') ? seen.length - seen.trimStart().length : 0;
  const heading = readSpaced(seen.slice(indent));
  if (!heading || heading.fault) return written;

  // An invisible character next to the name or abstract counts as part of it, as in other tools.
  const inSource = ({ start, end }: Span): Span => ({
    start: offsetBehind(invisibles, indent + start - 1) + 1,
    end: offsetBehind(invisibles, indent + end),
  });
  const [name, abstract] = [inSource(heading.name), inSource(heading.abstract)];
  const invisible = invisibles.find(({ start }) => start < name.start || (start >= name.end && start < abstract.start));
  if (!invisible) return written;
  const mended = seen.slice(indent, indent + heading.abstract.start) + line.slice(abstract.start);
  // It is an error only if the line is clearly a heading and the invisible character makes it malformed.
  const isMalformed =
    written && /^[# ]/.test(line) && (written.fault ?? line.slice(0, abstract.start).includes('\u00a0'));
  const fault = isMalformed ? invisibleMessage('This heading', invisible) : undefined;
  return { ...heading, name, cmdb: heading.cmdb && inSource(heading.cmdb), abstract, fault, mended, invisible };
}

/** Reads the line as a heading that starts a section. Indented headings count only outside lists and quotes. */
export function sectionHeading(line: string, nested: boolean): Heading | undefined {
  if (line[0] === '#' || (line[0] === ' ' && !nested)) return readHeading(line);
  // An author may put an invisible character first to keep a line from being a heading. So such a line counts only if
  // it is otherwise a correct heading.
  const heading = line.charCodeAt(0) > 127 ? readHeading(line) : undefined;
  return heading?.fault ? undefined : heading;
}

function readSpaced(line: string): Heading | undefined {
  const marker = /^( {0,3})(##?)(?!#)([ \t]|$)?/.exec(line);
  if (!marker) return undefined;
  const level = marker[2].length as 1 | 2;
  const spaced = marker.at(3) !== undefined || marker[0].length === line.length;
  if (!spaced && !/^\S+[ \t]+--(?:[ \t]|$)/.test(line)) return undefined;

  let body = trimmed(line, marker[1].length + level, line.length);
  let hashes = body.end;
  while (hashes > body.start && line[hashes - 1] === '#') hashes--;
  const closed = hashes < body.end && /[ \t]/.test(line[hashes - 1]);
  if (closed) body = trimmed(line, body.start, hashes);
  const text = line.slice(body.start, body.end);

  const dashes = /(?:^|[ \t])--(?:[ \t]|$)/.exec(text);
  const firstWord = /^\S*/.exec(text)![0];
  const wrongDash = dashes ? undefined : /^[ \t]+(-{1,3}|[–—])/.exec(text.slice(firstWord.length));
  const nameLength = dashes ? dashes.index : firstWord.length;
  const abstract = trimmed(line, body.start + nameLength + ((dashes ?? wrongDash)?.[0].length ?? 0), body.end);
  let name = trimmed(line, body.start, body.start + nameLength);

  let cmdb: Span | undefined;
  const bracket = level === 1 && line[name.end - 1] === ']' ? line.lastIndexOf('[', name.end) : -1;
  if (bracket >= name.start) {
    cmdb = { start: bracket + 1, end: name.end - 1 };
    name = trimmed(line, name.start, bracket);
  }
  const cut = (span: Span): string => line.slice(span.start, span.end);
  const badCmdb = cmdb !== undefined && !/^\d+$/.test(cut(cmdb));
  const shape = `"${marker[2]} refname -- abstract"`;

  let fault: string | undefined;
  if (!dashes && wrongDash) fault = `Name and abstract are set apart by " -- ", with two hyphens. Write ${shape}.`;
  else if (!dashes) {
    fault = `"${marker[2]}" starts ${level === 1 ? 'a system' : 'an API'}. Write ${shape}, or "###" for a heading in the text.`;
  } else if (name.start === name.end) fault = `This heading has no refname. Write ${shape}.`;
  else if (!spaced) fault = `Put a space after "${marker[2]}".`;
  else if (marker[1]) fault = 'A heading must start at the beginning of its line. Remove the indentation.';
  else if (badCmdb) fault = 'The [cmdb] after a refname must be a number. Correct it, or remove it.';
  else if (cmdb && name.end !== bracket) fault = 'Remove the space between the refname and its [cmdb].';
  else if (closed) fault = 'A heading cannot end with "#". Remove the closing marks.';

  const separator = dashes ? '--' : (wrongDash?.[1] ?? '');
  if (!fault) return { level, name, cmdb, abstract, separator };
  const evident = separator !== '' && name.start < name.end && !badCmdb && !/\s/.test(cut(name));
  const mended = evident
    ? `${marker[2]} ${cut(name)}${cmdb ? `[${cut(cmdb)}]` : ''} -- ${cut(abstract)}`.trimEnd()
    : undefined;
  name = { start: name.start, end: name.start + /^\S*/.exec(cut(name))![0].length };
  return { level, name, cmdb: badCmdb ? undefined : cmdb, abstract, separator, fault, mended };
}

export function isExamplesHeading(line: string): boolean {
  return /^###[ \t]+examples?(?:[ \t]+#+)?[ \t]*$/i.test(asSeen(line));
}
