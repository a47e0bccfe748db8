import type { Document } from '../../catalog/document';
import { type Destination, destinationOf, eachLink } from '../../catalog/links';
import type { LocalLink } from '../../model/references';
import { type Span, touches } from '../../syntax/tree';
import type { Context } from './context';

/** Where a link leads in the editor: to a place in a document, or to another file by its real path. */
export type Jump = { readonly document: Document; readonly span: Span } | { readonly file: string };

export function jumpOf(destination: Destination): Jump | undefined {
  if (destination.kind === 'file') return destination.isFolder ? undefined : { file: destination.id };
  if (destination.kind !== 'heading') return undefined;
  return { document: destination.target.document, span: { start: destination.offset, end: destination.offset } };
}

export function localLinkAt(document: Document, offset: number): LocalLink | undefined {
  let found: LocalLink | undefined;
  eachLink(document, (link) => (found ??= touches(link.span, offset) ? link : undefined));
  return found;
}

/** The links to files and anchors that are not dead. Markdown gives none if the editor follows its links itself. */
export function localLinksOf(
  { catalog, document }: Context,
  editorKnowsMarkdown: boolean,
): { span: Span; jump: Jump }[] {
  const links: { span: Span; jump: Jump }[] = [];
  if (document.form === 'markdown' && editorKnowsMarkdown) return links;
  eachLink(document, ({ href, span }) => {
    const jump = jumpOf(destinationOf(catalog, document, href));
    if (jump) links.push({ span, jump });
  });
  return links;
}
