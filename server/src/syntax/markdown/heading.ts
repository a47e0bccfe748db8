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
  /** The line as it was surely meant, where that is evident. */
  readonly mended?: string;
}

function trimmed(line: string, start: number, end: number): Span {
  while (start < end && (line[start] === ' ' || line[start] === '\t')) start++;
  while (end > start && (line[end - 1] === ' ' || line[end - 1] === '\t')) end--;
  return { start, end };
}

export function readHeading(line: string): Heading | undefined {
  if (!line.includes('\u00a0')) return readSpaced(line);
  // Some keyboards give a no-break space after "#", and text from the web is full of them. Nobody can see it.
  const heading = readSpaced(line.replaceAll('\u00a0', ' '));
  const start = line.slice(0, heading?.abstract.start);
  if (!heading || heading.fault || !start.includes('\u00a0')) return heading;
  const mended = start.replaceAll('\u00a0', ' ') + line.slice(start.length);
  return { ...heading, fault: 'This heading has a no-break space where a plain one belongs. Replace it.', mended };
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
  const slip = dashes ? undefined : /^[ \t]+(-{1,3}|[–—])/.exec(text.slice(firstWord.length));
  const nameLength = dashes ? dashes.index : firstWord.length;
  const abstract = trimmed(line, body.start + nameLength + ((dashes ?? slip)?.[0].length ?? 0), body.end);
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
  if (!dashes && slip) fault = `Name and abstract are set apart by " -- ", with two hyphens. Write ${shape}.`;
  else if (!dashes) {
    fault = `"${marker[2]}" starts ${level === 1 ? 'a system' : 'an API'}. Write ${shape}, or "###" for a heading in the text.`;
  } else if (name.start === name.end) fault = `This heading has no refname. Write ${shape}.`;
  else if (!spaced) fault = `Put a space after "${marker[2]}".`;
  else if (marker[1]) fault = 'A heading must start at the beginning of its line. Remove the indentation.';
  else if (badCmdb) fault = 'The [cmdb] after a refname must be a number. Correct it, or remove it.';
  else if (cmdb && name.end !== bracket) fault = 'Remove the space between the refname and its [cmdb].';
  else if (closed) fault = 'A heading cannot end with "#". Remove the closing marks.';

  const separator = dashes ? '--' : (slip?.[1] ?? '');
  if (!fault) return { level, name, cmdb, abstract, separator };
  const evident = separator !== '' && name.start < name.end && !badCmdb && !/\s/.test(cut(name));
  const mended = evident
    ? `${marker[2]} ${cut(name)}${cmdb ? `[${cut(cmdb)}]` : ''} -- ${cut(abstract)}`.trimEnd()
    : undefined;
  name = { start: name.start, end: name.start + /^\S*/.exec(cut(name))![0].length };
  return { level, name, cmdb: badCmdb ? undefined : cmdb, abstract, separator, fault, mended };
}

export function isExamplesHeading(line: string): boolean {
  return /^###[ \t]+examples?(?:[ \t]+#+)?[ \t]*$/i.test(line);
}
