import type { Api, Apidoc, Prose, System } from '../../model/types';
import { containMarkdown, htmlBlock, keepBrackets } from '../../syntax/markdown/contain';
import { readHeading } from '../../syntax/markdown/heading';
import { scanMarkdown } from '../../syntax/prose/scan';
import { headLines, synopsisLines, type WrittenMarkup } from './xml';

/** The labels of link definitions (`[label]: url`), and those that two texts define differently. */
function labelsOf(systems: readonly System[]): { keys: Set<string>; clashes: Set<string> } {
  const texts = systems.flatMap(({ description, apis }) => [
    description,
    ...apis.flatMap((api) => [api.description, api.examples]),
  ]);
  const sources = new Map<string, string>();
  const clashes = new Set<string>();
  for (const prose of texts) {
    for (const { key, source } of prose?.format === 'markdown' && prose.text.includes(']:')
      ? scanMarkdown(prose.text).definitions
      : []) {
      if ((sources.get(key) ?? source) !== source) clashes.add(source.slice(0, source.indexOf(']:') + 1));
      sources.set(key, source);
    }
  }
  return { keys: new Set(sources.keys()), clashes };
}

/** Writes the Markdown form. `losses` lists what it cannot hold, and `remarks` has other notes for the author. */
export function writeMarkdown(
  { systems }: Apidoc,
  written?: WrittenMarkup,
): { text: string; losses: string[]; remarks: string[] } {
  const { keys, clashes } = labelsOf(systems);
  const remarks = [...clashes].map(
    (label) => `${label} is defined in more than one way. Each text keeps its own here, but GitHub takes the first`,
  );
  const losses: string[] = [];
  const heading = (marks: string, name: string, abstract: string, where: string, cmdb?: string): string => {
    const write = (refname: string, text: string): string =>
      `${marks} ${refname}${cmdb ? `[${cmdb}]` : ''} -- ${text}`.trimEnd();
    const line = write(name, abstract);
    const read = readHeading(line);
    if (read && !read.fault && line.slice(read.name.start, read.name.end) === name) return line;
    losses.push(`${where}: its refname or abstract cannot stand in a heading`);
    return write(name.replace(/\]$|^--$|^$/, '$&_'), withoutClosingMarks(abstract));
  };
  const prose = (text: Prose | undefined, where: string, examplesMayFollow: boolean): string => {
    if (!text) return '';
    const markdown =
      text.format === 'xhtml'
        ? htmlBlock(text.text)
        : keys.size > 0
          ? keepBrackets(text.text, scanMarkdown(text.text), keys)
          : text.text;
    const contained = containMarkdown(markdown, examplesMayFollow);
    for (const change of contained.changes) losses.push(`${where}: ${change} cannot stand in its text`);
    return contained.text;
  };
  const api = (each: Api, owner: string): string[] => {
    const where = `${owner}/${each.refname}`;
    if (each.dataflow !== 'pull') losses.push(`${where}: api@dataflow="${each.dataflow}" has no Markdown form`);
    const synopsis = synopsisLines(each, written).join('\n');
    return [
      heading('##', each.refname, each.abstract, where),
      synopsis.replace(/\s*<\/synopsis\s*>$/, '\n</synopsis>'),
      prose(each.description, where, true),
      each.examples ? `### Examples\n\n${prose(each.examples, where, false)}` : '',
    ];
  };
  const system = (each: System): string[] => {
    const { refname, cmdb } = each;
    const isNumber = /^\d+$/.test(cmdb ?? '');
    if (cmdb !== undefined && !isNumber)
      losses.push(`${refname}: cmdb="${cmdb}" is no number, and so has no Markdown form`);
    for (const { href } of each.links) losses.push(`${refname}: <link href="${href}"> has no Markdown form`);
    return [
      heading('#', refname, each.abstract, refname, isNumber ? cmdb : undefined),
      [...(written?.get(each) ?? []), ...headLines(each)].join('\n'),
      prose(each.description, refname, false),
      ...each.apis.flatMap((one) => api(one, refname)),
    ];
  };
  return { text: `${systems.flatMap(system).filter(Boolean).join('\n\n')}\n`, losses, remarks };
}

/** An abstract as a heading can hold it. Markdown drops any `#` marks at a heading's end. */
export function withoutClosingMarks(abstract: string): string {
  return abstract.replace(/(?:(?:^| )#+)+$/, '');
}
