import { copyOf } from '../model/text';
import type { Document } from './document';
import type { SystemSummary } from './summary';
import { eachReference, type Mention } from './targets';

/** The index of a catalog's references: which documents mention each system, defined or not. */
export class Mentions {
  private readonly byName = new Map<string, Set<Document>>();

  get names(): Iterable<string> {
    return this.byName.keys();
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  documentsWith(name: string): Iterable<Document> {
    return this.byName.get(name) ?? [];
  }

  replace(document: Document, before: readonly SystemSummary[], after: readonly SystemSummary[]): void {
    const now = new Set<string>();
    for (const { mentioned } of after) for (const name of mentioned) now.add(name);
    for (const { mentioned } of before) {
      for (const name of mentioned) {
        const documents = now.has(name) ? undefined : this.byName.get(name);
        if (documents?.delete(document) && documents.size === 0) this.byName.delete(name);
      }
    }
    for (const name of now) {
      const documents = this.byName.get(name);
      if (documents) documents.add(document);
      else this.byName.set(copyOf(name), new Set([document]));
    }
  }

  /** In one pass over the documents that mention any of the names, visitors aside. */
  of(names: ReadonlySet<string>): Mention[] {
    const documents = new Set<Document>();
    for (const name of names)
      for (const document of this.documentsWith(name)) if (!document.isVisitor) documents.add(document);
    const mentions: Mention[] = [];
    for (const document of [...documents].sort((a, b) => (a.id < b.id ? -1 : 1))) {
      const systems = document.summary.systems.filter(({ mentioned }) => mentioned.some((name) => names.has(name)));
      eachReference({ systems }, (reference, within, system) => {
        if (names.has(reference.system)) mentions.push({ document, system, within, reference });
      });
    }
    return mentions;
  }
}
