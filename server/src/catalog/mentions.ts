import type { Document } from './document';
import type { SystemSummary } from './summary';
import { eachReference, type Mention } from './targets';

type Systems = readonly SystemSummary[];

/** The systems that the references in these systems name. */
function mentionedBy(systems: Systems): Set<string> {
  const names = new Set<string>();
  eachReference({ systems }, (reference) => names.add(reference.system));
  return names;
}

/** The index of a catalog's references: which documents mention each system, defined or not. */
export class Mentions {
  private readonly index = new Map<string, Set<Document>>();
  /** Changes wait here until the index is next used, since `check` seldom uses it at all. */
  private readonly pending = new Map<Document, { before: Systems; after: Systems }>();

  private get byName(): Map<string, Set<Document>> {
    if (this.pending.size > 0) this.flush();
    return this.index;
  }

  flush(): void {
    for (const [document, { before, after }] of this.pending) this.reindex(document, before, after);
    this.pending.clear();
  }

  get names(): Iterable<string> {
    return this.byName.keys();
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  documentsWith(name: string): Iterable<Document> {
    return this.byName.get(name) ?? [];
  }

  replace(document: Document, before: Systems, after: Systems): void {
    this.pending.set(document, { before: this.pending.get(document)?.before ?? before, after });
  }

  private reindex(document: Document, before: Systems, after: Systems): void {
    // An edit replaces few systems. The others need a look only if a name has left those few.
    const [had, has] = [new Set(before), new Set(after)];
    const added = mentionedBy(after.filter((system) => !had.has(system)));
    const left = [...mentionedBy(before.filter((system) => !has.has(system)))].filter((name) => !added.has(name));
    const now = left.length > 0 ? mentionedBy(after) : added;
    for (const name of left) {
      const documents = now.has(name) ? undefined : this.index.get(name);
      if (documents?.delete(document) && documents.size === 0) this.index.delete(name);
    }
    for (const name of added) {
      const documents = this.index.get(name);
      if (documents) documents.add(document);
      else this.index.set(name, new Set([document]));
    }
  }

  /** The references to any of these systems, except those in detached documents. */
  of(names: ReadonlySet<string>): Mention[] {
    const documents = new Set<Document>();
    for (const name of names)
      for (const document of this.documentsWith(name)) if (!document.isDetached) documents.add(document);
    const mentions: Mention[] = [];
    for (const document of [...documents].sort((a, b) => (a.id < b.id ? -1 : 1))) {
      eachReference(document.summary, (reference, within, system) => {
        if (names.has(reference.system)) mentions.push({ document, system, within, reference });
      });
    }
    return mentions;
  }
}
