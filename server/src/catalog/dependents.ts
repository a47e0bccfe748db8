import type { Document } from './document';

/** What the outcome of checking a document rests on, beyond its own text and the systems that it mentions. */
export interface Dependencies {
  /** The files that its links lead to. It is undefined if the document has no link with a path. */
  readonly linked?: ReadonlySet<string>;
  /** A message of its suggests a name, so any name that comes or goes concerns it. */
  readonly onAllNames?: boolean;
}

/** Which documents to check again when something else changes. Whoever shows a document's problems records them here. */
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

  /** The document of this file has come, gone or been edited. */
  documentChanged(id: string): void {
    for (const document of this.linkingTo.get(id) ?? []) if (document.id !== id) this.affected.add(document);
  }

  /** Some file that a link may name has come or gone. */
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
