import type { Document } from './document';

/** What a document's diagnostics depend on, besides its own text and the systems that it mentions. */
export interface Dependencies {
  /** The files that its links lead to. It is undefined if the document has no link with a path. */
  readonly linked?: ReadonlySet<string>;
  /** True if a message may suggest a name. Adding or removing any name may then change the suggestion. */
  readonly onAllNames?: boolean;
}

/** Tracks which documents must be checked again after a change. The code that publishes diagnostics calls `record`. */
export class Dependents {
  private readonly linkedFrom = new Map<Document, ReadonlySet<string>>();
  private readonly linkingTo = new Map<string, Set<Document>>();
  private readonly onAllNames = new Set<Document>();
  private affected = new Set<Document>();

  record(document: Document, { linked, onAllNames }: Dependencies): void {
    if (onAllNames) this.onAllNames.add(document);
    else this.onAllNames.delete(document);
    for (const id of this.linkedFrom.get(document) ?? []) {
      const documents = this.linkingTo.get(id)!;
      if (documents.delete(document) && documents.size === 0) this.linkingTo.delete(id);
    }
    if (linked) this.linkedFrom.set(document, linked);
    else this.linkedFrom.delete(document);
    for (const id of linked ?? [])
      this.linkingTo.set(id, (this.linkingTo.get(id) ?? new Set<Document>()).add(document));
  }

  /** Call this when a file's document is added, removed or edited. */
  documentChanged(id: string): void {
    for (const document of this.linkingTo.get(id) ?? []) if (document.id !== id) this.affected.add(document);
  }

  /** Call this when a file that a link could name is created or deleted. */
  filesChanged(): void {
    for (const document of this.linkedFrom.keys()) this.affected.add(document);
  }

  takeAffected(namesHaveChanged: boolean): Set<Document> {
    const { affected } = this;
    this.affected = new Set();
    if (namesHaveChanged) for (const document of this.onAllNames) affected.add(document);
    return affected;
  }
}
