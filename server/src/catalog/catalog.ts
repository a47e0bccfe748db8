import type { Declaration } from '../model/declaration';
import { classesOf, dataflowOf } from '../model/derived';
import { type Address, compareNames } from '../model/names';
import { NameIndex } from '../model/nearest';
import type { Reference } from '../model/references';
import type { Dataflow } from '../model/types';
import { type Config, NO_CONFIG } from './config';
import type { Document } from './document';
import { LinkGraph } from './link-graph';
import type { Files } from './links';
import type { Summary, SystemSummary } from './summary';

/** A system as one document defines it. */
export interface Definition {
  readonly document: Document;
  readonly system: SystemSummary;
}

/** What a reference leads to. */
export interface Target extends Definition {
  readonly api?: Declaration;
}

/** A reference, and where it stands. */
export interface Mention extends Definition {
  readonly within: Declaration;
  readonly reference: Reference;
}

export function declarationIn(target: Target): Declaration {
  return target.api ?? target.system.head;
}

export function addressOf(target: Target): Address {
  return { system: target.system.head.name, api: target.api?.name };
}

export function eachReference(
  summary: Pick<Summary, 'systems'>,
  visit: (reference: Reference, within: Declaration, system: SystemSummary) => void,
): void {
  for (const system of summary.systems) {
    for (const reference of system.head.references) visit(reference, system.head, system);
    for (const api of system.apis) for (const reference of api.references) visit(reference, api, system);
  }
}

/** A document's path without its extension. */
function stemOf({ id }: Document): string {
  return id.replace(/(?:\.apidoc)?\.[^./\\]*$/i, '');
}

interface Contest {
  readonly winners: readonly Definition[];
  readonly systems: ReadonlySet<SystemSummary>;
}

function winnersAmong(all: readonly Definition[]): Definition[] {
  const loud = all.filter(({ document }) => !document.quiet);
  if (loud.length === 0) return all.slice(0, 1);
  const sources = new Set(
    loud.filter(({ document }) => document.form === 'markdown').map(({ document }) => stemOf(document)),
  );
  return loud.filter(({ document }) => document.form === 'markdown' || !sources.has(stemOf(document)));
}

/** The documents that may refer to each other: their names, and who mentions whom. */
export class Catalog {
  config: Config = NO_CONFIG;
  /** Grows whenever a reference may have come to resolve differently. */
  generation = 0;
  readonly links = new LinkGraph();
  private readonly byId = new Map<string, Document>();
  private readonly indexed = new Map<Document, { summary: Summary; mentioned: Set<string> }>();
  private readonly definitions = new Map<string, Definition[]>();
  private readonly contests = new WeakMap<readonly Definition[], Contest>();
  private readonly mentioners = new Map<string, Set<Document>>();
  /** Their messages suggest other names, so any name that comes or goes concerns them. */
  private readonly unsettled = new Set<Document>();
  private readonly changedNames = new Set<string>();
  private readonly movedNames = new Set<string>();
  private nameIndex: NameIndex | undefined = undefined;
  private sortedNames: string[] | undefined = undefined;

  /** The one catalog across the workspace's roots has no folder. Without `files`, links to files are not checked. */
  constructor(
    readonly folder?: string,
    readonly files?: Files,
  ) {}

  documentAt(id: string): Document | undefined {
    return this.byId.get(id);
  }

  get documents(): Document[] {
    return [...this.indexed.keys()];
  }

  /** Quiet files alone make no catalog. */
  get hasSystems(): boolean {
    for (const definitions of this.definitions.values())
      if (definitions.some(({ document }) => !document.quiet)) return true;
    return false;
  }

  /** Adds a document, or takes note of its new summary. */
  update(document: Document): void {
    const before = this.indexed.get(document);
    if (!document.isVisitor) this.byId.set(document.id, document);
    this.links.changed(document.id);
    const mentioned = new Set<string>();
    for (const system of document.summary.systems) for (const name of system.mentioned) mentioned.add(name);
    this.indexed.set(document, { summary: document.summary, mentioned });
    this.reindex(
      document,
      before?.summary.systems ?? [],
      document.summary.systems,
      before?.mentioned ?? new Set(),
      mentioned,
    );
  }

  remove(document: Document): void {
    const before = this.indexed.get(document);
    if (!before) return;
    this.indexed.delete(document);
    this.unsettled.delete(document);
    if (this.byId.get(document.id) === document) this.byId.delete(document.id);
    this.links.record(document, undefined);
    this.links.changed(document.id);
    this.reindex(document, before.summary.systems, [], before.mentioned, new Set());
  }

  private reindex(
    document: Document,
    before: readonly SystemSummary[],
    after: readonly SystemSummary[],
    was: Set<string>,
    now: Set<string>,
  ): void {
    for (const name of was) {
      const documents = now.has(name) ? undefined : this.mentioners.get(name);
      if (documents?.delete(document) && documents.size === 0) this.mentioners.delete(name);
    }
    for (const name of now) {
      if (was.has(name)) continue;
      const documents = this.mentioners.get(name);
      if (documents) documents.add(document);
      else this.mentioners.set(copyOf(name), new Set([document]));
    }
    if (document.isVisitor) return void this.generation++;

    const systemCount = this.definitions.size;
    const fresh = new Map<string, Definition[]>();
    for (const { head } of before) fresh.set(head.name, []);
    for (const system of after) {
      const { name } = system.head;
      if (fresh.has(name)) fresh.get(name)!.push({ document, system });
      else fresh.set(name, [{ document, system }]);
    }
    fresh.delete('');
    for (const [name, own] of fresh) {
      const known = this.definitions.get(name) ?? [];
      const old = known.filter((definition) => definition.document === document);
      const all =
        old.length === known.length ? own : known.filter((definition) => definition.document !== document).concat(own);
      if (all !== own) this.movedNames.add(name);
      if (all.length === 0) this.definitions.delete(name);
      else this.definitions.set(known.length > 0 ? name : copyOf(name), all.sort(byDocument));
      if (old.length !== own.length || own.some(({ system }, index) => !sameNames(system, old[index].system))) {
        this.changedNames.add(name);
        this.generation++;
      }
      if (this.definitions.size !== systemCount || old.length !== own.length)
        this.nameIndex = this.sortedNames = undefined;
    }
  }

  /** The documents whose diagnostics may have changed through others' edits since the last call. */
  takeAffected(): Set<Document> {
    const affected = this.links.takeAffected();
    for (const document of this.changedNames.size > 0 ? this.unsettled : []) affected.add(document);
    for (const name of this.changedNames)
      for (const document of this.mentioners.get(name) ?? []) affected.add(document);
    for (const name of this.movedNames)
      for (const { document } of this.definitions.get(name) ?? []) affected.add(document);
    this.changedNames.clear();
    this.movedNames.clear();
    return affected;
  }

  setUnsettled(document: Document, unsettled: boolean): void {
    if (unsettled && this.indexed.has(document)) this.unsettled.add(document);
    else this.unsettled.delete(document);
  }

  /** Every definition of a name, generated copies and quiet files too. */
  allDefinitionsOf(name: string): readonly Definition[] {
    return this.definitions.get(name) ?? [];
  }

  /** The definitions that count: not an XML copy of a Markdown file beside it, and a quiet one only as a last resort. */
  definitionsOf(name: string): readonly Definition[] {
    const all = this.allDefinitionsOf(name);
    return all.length < 2 ? all : this.contest(all).winners;
  }

  /** Worked out once for each state of a name's list, which is replaced whenever it changes. */
  private contest(all: readonly Definition[]): Contest {
    let known = this.contests.get(all);
    if (!known) {
      const winners = winnersAmong(all);
      this.contests.set(all, (known = { winners, systems: new Set(winners.map(({ system }) => system)) }));
    }
    return known;
  }

  /** `from` matters for a guest, whose own names come first. */
  resolve({ system, api }: Address, from?: Document): Target | undefined {
    const own = from?.isVisitor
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

  /** Of all systems, quiet ones too, with subsystems right after their parent. */
  get names(): readonly string[] {
    return (this.sortedNames ??= [...this.definitions.keys()].sort(compareNames));
  }

  /** The systems that are counted and published: a quiet one only if something refers to it. */
  get systems(): Definition[] {
    return this.names.map((name) => this.definitionsOf(name)[0]).filter((definition) => this.counts(definition));
  }

  counts({ document, system }: Definition): boolean {
    const { name } = system.head;
    if (document.isVisitor || name === '') return !document.quiet;
    const all = this.allDefinitionsOf(name);
    return (all.length < 2 || this.contest(all).systems.has(system)) && (!document.quiet || this.mentioners.has(name));
  }

  nearestSystem(name: string): string | undefined {
    return (this.nameIndex ??= new NameIndex(this.definitions.keys())).nearest(name);
  }

  /** Every reference to a system or to one of its APIs. */
  mentionsOf(name: string): Mention[] {
    return this.mentionsOfAll(new Set([name]));
  }

  /** The same for many systems, in one pass over the documents that mention any. */
  mentionsOfAll(names: ReadonlySet<string>): Mention[] {
    const documents = new Set<Document>();
    for (const name of names)
      for (const document of this.mentioners.get(name) ?? []) if (!document.isVisitor) documents.add(document);
    const mentions: Mention[] = [];
    for (const document of [...documents].sort((a, b) => (a.id < b.id ? -1 : 1))) {
      const systems = document.summary.systems.filter(({ mentioned }) => mentioned.some((name) => names.has(name)));
      eachReference({ systems }, (reference, within, system) => {
        if (names.has(reference.system)) mentions.push({ document, system, within, reference });
      });
    }
    return mentions;
  }

  /** Every name that a reference gives as its system, defined or not. */
  get mentionedNames(): Iterable<string> {
    return this.mentioners.keys();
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

  /** Written and derived. */
  classesOf({ head, apis }: SystemSummary, isUsed: boolean): string[] {
    return classesOf(head.labels, apis.length > 0 || isUsed, usesOf(head).length > 0);
  }
}

export function usesOf(head: Declaration): Reference[] {
  return head.references.filter(({ syntax }) => syntax === 'uses');
}

function byDocument(a: Definition, b: Definition): number {
  const tentative = Number(a.system.head.tentative) - Number(b.system.head.tentative);
  return tentative || (a.document.id < b.document.id ? -1 : a.document.id > b.document.id ? 1 : 0);
}

function sameNames(a: SystemSummary, b: SystemSummary): boolean {
  return a === b || (a.apis.length === b.apis.length && a.apis.every((api, index) => api.name === b.apis[index].name));
}

/** A key outlives the text that it was cut from, and must not keep that text alive. */
function copyOf(name: string): string {
  return ` ${name}`.slice(1);
}
