import type { Api, Apidoc, Prose, System } from '../../model/types';
import { readHeading } from '../../syntax/markdown/heading';
import { containMarkdown, htmlBlock } from '../../syntax/markdown/contain';
import { headLines, synopsisLines, type WrittenSynopses } from './xml';

/** The Markdown form, and everything in the model that it cannot hold. */
export function writeMarkdown({ systems }: Apidoc, written?: WrittenSynopses): { text: string; losses: string[] } {
  const losses: string[] = [];
  const heading = (marks: string, name: string, abstract: string, where: string, cmdb?: string): string => {
    const write = (refname: string, text: string): string =>
      `${marks} ${refname}${cmdb ? `[${cmdb}]` : ''} -- ${text}`.trimEnd();
    const line = write(name, abstract);
    const read = readHeading(line);
    if (read && !read.fault && line.slice(read.name.start, read.name.end) === name) return line;
    losses.push(`${where}: its refname or abstract cannot stand in a heading`);
    return write(name.replace(/\]$|^--$|^$/, '$&_'), abstract.replace(/(?:(?:^| )#+)+$/, ''));
  };
  const prose = (text: Prose | undefined, where: string, examplesMayFollow: boolean): string => {
    if (!text) return '';
    const contained = containMarkdown(text.format === 'xhtml' ? htmlBlock(text.text) : text.text, examplesMayFollow);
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
      headLines(each).join('\n'),
      prose(each.description, refname, false),
      ...each.apis.flatMap((one) => api(one, refname)),
    ];
  };
  return { text: `${systems.flatMap(system).filter(Boolean).join('\n\n')}\n`, losses };
}
