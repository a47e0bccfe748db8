import type { Document } from './document';

/** Which documents link to which files, so that a link is checked again when what it leads to changes. */
export class LinkGraph {
  private readonly targets = new Map<Document, ReadonlySet<string>>();
  private readonly sources = new Map<string, Set<Document>>();
  private affected = new Set<Document>();

  /** `ids` are the files that its links lead to. It is undefined if the document has no link with a path. */
  record(document: Document, ids: ReadonlySet<string> | undefined): void {
    if (!ids && this.targets.size === 0) return;
    for (const id of this.targets.get(document) ?? []) {
      const documents = this.sources.get(id)!;
      if (documents.delete(document) && documents.size === 0) this.sources.delete(id);
    }
    if (ids) this.targets.set(document, ids);
    else this.targets.delete(document);
    for (const id of ids ?? []) this.sources.set(id, (this.sources.get(id) ?? new Set<Document>()).add(document));
  }

  /** The document of this file has come, gone or been edited. */
  changed(id: string): void {
    for (const document of this.sources.get(id) ?? []) if (document.id !== id) this.affected.add(document);
  }

  /** Some file that a link may name has come or gone. */
  filesChanged(): void {
    for (const document of this.targets.keys()) this.affected.add(document);
  }

  takeAffected(): Set<Document> {
    const { affected } = this;
    this.affected = new Set();
    return affected;
  }
}
