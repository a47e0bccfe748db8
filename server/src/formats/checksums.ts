/**
 * An import notes a checksum of each text and sample that it writes, in a comment. `apidoc update` rewrites such a part
 * only while it still has that checksum, so it never touches what an author has edited. An API's comment stands in its
 * synopsis, and a system's comes first in the system.
 */
import { contentTypeOf } from '../model/derived';
import type { Api, Apidoc, Header, HttpService, Response, System } from '../model/types';
import { fingerprint } from '../shared/html';
import { replaceForbidden, skipSpace } from '../syntax/characters';
import { CHECKSUM_COMMENT } from '../syntax/markdown/tags';
import { type Element, type Span, type Tree, Trivia } from '../syntax/tree';
import { synopsisLines, type WrittenMarkup } from './export/xml';

/** By the name of the part: `description`, `examples`, `request`, or a response such as `200.json`. */
export type Checksums = Map<string, string>;

/** White space does not count, as formatting and conversion may change it. */
export function checksumOf(text: string): string {
  return fingerprint(replaceForbidden(text, () => '\uFFFD').replace(/\s+/g, '')).slice(-6);
}

/** The name of a message's sample, or of the value of one of its headers. */
export function partNameOf(message: HttpService | Response, header?: Header): string {
  const subtype = contentTypeOf(message)?.replace(/^.*?\//, '');
  const words = 'code' in message ? [String(message.code), subtype, header?.name] : ['request', header?.name];
  return words.flatMap((word) => word?.toLowerCase().replace(/\W/g, '') || []).join('.');
}

export function checksumsOfImport(block: System | Api): Checksums {
  const parts: [string, string | undefined][] = [['description', block.description?.text]];
  if ('synopsis' in block) {
    parts.push(['examples', block.examples?.text]);
    for (const service of block.synopsis.filter((each) => each.kind === 'httpservice'))
      for (const message of [service, ...service.responses]) {
        parts.push([partNameOf(message), message.content]);
        for (const header of message.headers) parts.push([partNameOf(message, header), header.value]);
      }
  }
  return new Map(parts.flatMap(([name, text]) => (text?.trim() ? [[name, checksumOf(text)]] : [])));
}

export function commentOf(checksums: Checksums): string {
  return `<!-- imported ${[...checksums].map(([name, sum]) => `${name}=${sum}`).join(' ')} -->`;
}

/** Finds the comment of a `system` or a `synopsis`. In Markdown, a system's stands right below its heading. */
export function checksumsIn({ text }: Tree, holder: Element): { span: Span; checksums: Checksums } | undefined {
  const starts =
    holder.ending === 'implied'
      ? [skipSpace(text, holder.nameSpan.end)]
      : holder.children.filter((node) => node instanceof Trivia).map(({ start }) => start);
  for (const start of starts) {
    const comment = text.startsWith('<!--', start)
      ? CHECKSUM_COMMENT.exec(text.slice(start, text.indexOf('-->', start) + 3))?.[0]
      : undefined;
    if (comment === undefined) continue;
    const checksums = new Map(Array.from(comment.matchAll(/([\w.]+)=(\w+)/g), ([, name, sum]) => [name, sum]));
    return { span: { start, end: start + comment.length }, checksums };
  }
  return undefined;
}

/** An API's synopsis, with its comment. */
export function importedSynopsis(api: Api): readonly string[] {
  const [checksums, lines] = [checksumsOfImport(api), synopsisLines(api)];
  return checksums.size === 0 || lines.length < 2 ? lines : [lines[0], `  ${commentOf(checksums)}`, ...lines.slice(1)];
}

export function withChecksums({ systems }: Apidoc): WrittenMarkup {
  return new Map<Api | System, readonly string[]>(
    systems.flatMap((system) => [
      [system, system.description ? [commentOf(checksumsOfImport(system))] : []],
      ...system.apis.map((api): [Api, readonly string[]] => [api, importedSynopsis(api)]),
    ]),
  );
}
