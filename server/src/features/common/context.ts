import type { Catalog } from '../../catalog/catalog';
import type { Document } from '../../catalog/document';
import type { Edit } from '../../syntax/fix';
import type { Span } from '../../syntax/tree';

/** What every feature gets as its first argument. Most get an offset too. */
export interface Context {
  readonly catalog: Catalog;
  readonly document: Document;
}

export interface DocumentSpan {
  readonly document: Document;
  readonly span: Span;
}

export type Changes = Map<Document, Edit[]>;

export function addChange(changes: Changes, document: Document, edit: Edit): void {
  const edits = changes.get(document);
  if (edits) edits.push(edit);
  else changes.set(document, [edit]);
}

/** A request that cannot be met, with the reason in words for the author. */
export class Refusal extends Error {}
