import { classesOf, dataflowOf } from '../model/derived';
import type { Address } from '../model/names';
import type { Reference } from '../model/references';
import type { Dataflow } from '../model/types';
import { type Config, NO_CONFIG } from './config';
import { Definitions } from './definitions';
import { Dependents } from './dependents';
import type { Document } from './document';
import type { Files } from './files';
import { Mentions } from './mentions';
import type { SystemSummary } from './summary';
import { type Definition, type Mention, type Target, usesOf } from './targets';

/** The documents that may refer to each other. It indexes their names and references, and resolves the references. */
export class Catalog {
  config: Config = NO_CONFIG;
  /** The systems whose references all resolve, until a name comes or goes. It saves resolving them at each keystroke. */
  fullyResolved = new WeakSet<SystemSummary>();
  /** Grows whenever a document comes, goes or is edited. */
  version = 0;
  readonly dependents = new Dependents();
  private readonly byId = new Map<string, Document>();
  /** Each document's systems, as they were when it was last indexed. */
  private readonly indexed = new Map<Document, readonly SystemSummary[]>();
  private readonly definitions = new Definitions();
  private readonly mentions = new Mentions();

  /** The catalog that spans the workspace's roots has no `folder`. Without `files`, links to files are not checked. */
  constructor(
    readonly folder?: string,
    readonly files?: Files,
  ) {}

  /** A catalog of these documents alone, with another's folder and configuration. */
  static of(documents: readonly Document[], like: Catalog | undefined, files?: Files): Catalog {
    const catalog = new Catalog(like?.folder, files);
    catalog.config = like?.config ?? NO_CONFIG;
    for (const document of documents) catalog.update(document);
    return catalog;
  }

  documentAt(id: string): Document | undefined {
    return this.byId.get(id);
  }

  get documents(): Document[] {
    return [...this.indexed.keys()];
  }

  /** False if the catalog is empty, or if only quiet files define its systems. */
  get hasSystems(): boolean {
    return !this.definitions.areAllQuiet;
  }

  /** Adds a document, or indexes its new summary. */
  update(document: Document): void {
    if (!document.isDetached) this.byId.set(document.id, document);
    this.reindex(document, document.summary.systems);
    this.indexed.set(document, document.summary.systems);
  }

  remove(document: Document): void {
    if (!this.indexed.has(document)) return;
    if (this.byId.get(document.id) === document) this.byId.delete(document.id);
    this.dependents.record(document, {});
    this.reindex(document, []);
    this.indexed.delete(document);
  }

  private reindex(document: Document, after: readonly SystemSummary[]): void {
    const before = this.indexed.get(document) ?? [];
    this.version++;
    this.dependents.documentChanged(document.id);
    this.mentions.replace(document, before, after);
    if (document.isDetached || this.definitions.replace(document, before, after)) this.fullyResolved = new WeakSet();
  }

  /** Returns the documents whose diagnostics may have changed since the last call, because other documents changed. */
  takeAffected(): Set<Document> {
    const { changed, editedDuplicates } = this.definitions;
    const affected = this.dependents.takeAffected(changed.size > 0);
    this.mentions.flush();
    for (const name of changed) for (const document of this.mentions.documentsWith(name)) affected.add(document);
    for (const name of editedDuplicates) for (const { document } of this.definitions.all(name)) affected.add(document);
    changed.clear();
    editedDuplicates.clear();
    return affected;
  }

  /** Every definition of a name, including those in generated copies and quiet files. */
  allDefinitionsOf(name: string): readonly Definition[] {
    return this.definitions.all(name);
  }

  /** The definitions that references resolve to. If there are several, the system is a duplicate. */
  definitionsOf(name: string): readonly Definition[] {
    return this.definitions.counted(name);
  }

  /** If `from` is a detached document, its own systems take precedence over the catalog's. */
  resolve({ system, api }: Address, from?: Document): Target | undefined {
    const own = from?.isDetached
      ? from.summary.systems.filter(({ head }) => head.name === system && system !== '')
      : undefined;
    const definitions = own?.length
      ? own.map((summary) => ({ document: from!, system: summary }))
      : this.definitionsOf(system);
    if (api === undefined) return definitions[0];
    for (const definition of definitions) {
      const found = definition.system.apisByName.get(api);
      if (found) return { document: definition.document, system: definition.system, api: found };
    }
    return undefined;
  }

  /** The names of all systems, including quiet ones. Subsystems come right after their parent. */
  get names(): readonly string[] {
    return this.definitions.names;
  }

  /** The systems that are counted and published. A quiet file's system is included only if something refers to it. */
  get systems(): Definition[] {
    return this.names.map((name) => this.definitionsOf(name)[0]).filter((definition) => this.counts(definition));
  }

  counts({ document, system }: Definition): boolean {
    const { name } = system.head;
    if (document.isDetached || name === '') return !document.quiet;
    return this.definitions.counts(system) && (!document.quiet || this.mentions.has(name));
  }

  nearestSystem(name: string): string | undefined {
    return this.definitions.nearest(name);
  }

  nearestApi(system: SystemSummary, name: string): string | undefined {
    return this.definitions.nearestApi(system, name);
  }

  /** Every reference to a system or to one of its APIs. */
  mentionsOf(name: string): Mention[] {
    return this.mentionsOfAll(new Set([name]));
  }

  /** Like `mentionsOf` for many systems. It makes one pass over the documents that mention any of them. */
  mentionsOfAll(names: ReadonlySet<string>): Mention[] {
    return this.mentions.of(names);
  }

  /** The names of all systems that references point to, whether or not they are defined. */
  get mentionedNames(): Iterable<string> {
    return this.mentions.names;
  }

  /** The `uses` that depend on a system, or on its APIs. */
  usersOf(name: string): Mention[] {
    return this.usersOfAll(new Set([name]));
  }

  usersOfAll(names: ReadonlySet<string>): Mention[] {
    return this.mentionsOfAll(names).filter(
      (mention) => mention.reference.syntax === 'uses' && mention.system.head.name !== '' && this.counts(mention),
    );
  }

  dataflowOf(uses: Reference, from?: Document): Dataflow | undefined {
    return dataflowOf(uses.dataflow, uses, this.resolve(uses, from)?.api?.dataflow);
  }

  /** The classes that the author wrote, and the derived classes `server` and `client`. */
  classesOf({ head, apis }: SystemSummary, isUsed: boolean): string[] {
    return classesOf(head.labels, apis.length > 0 || isUsed, usesOf(head).length > 0);
  }
}
