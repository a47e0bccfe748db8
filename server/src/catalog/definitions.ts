import type { Declaration } from '../model/declaration';
import { compareNames } from '../model/names';
import { NameIndex } from '../model/nearest';
import type { Document } from './document';
import type { SystemSummary } from './summary';
import type { Definition } from './targets';

/** The definitions of a name that references resolve to. See `preferredOf`. */
interface Preferred {
  readonly definitions: readonly Definition[];
  readonly systems: ReadonlySet<SystemSummary>;
}

/** The index of a catalog's names: which documents define each system. */
export class Definitions {
  /**
   * The systems that were added or removed, or whose API names or deprecations changed. The catalog empties this set.
   */
  readonly changed = new Set<string>();
  /** The systems that other documents also define, when one definition was edited. The catalog empties this set. */
  readonly editedDuplicates = new Set<string>();
  private readonly byName = new Map<string, Definition[]>();
  /** The keys are the lists in `byName`. A list is replaced whenever it changes, so no entry goes stale. */
  private readonly preferred = new WeakMap<readonly Definition[], Preferred>();
  /** Saves sorting a system's APIs again for each misspelt reference to it. */
  private readonly apiIndexes = new WeakMap<SystemSummary, NameIndex>();
  private nameIndex: NameIndex | undefined = undefined;
  private sortedNames: string[] | undefined = undefined;

  /** Sorted so that subsystems come right after their parent. */
  get names(): readonly string[] {
    return (this.sortedNames ??= [...this.byName.keys()].sort(compareNames));
  }

  get areAllQuiet(): boolean {
    for (const definitions of this.byName.values())
      if (definitions.some(({ document }) => !document.quiet)) return false;
    return true;
  }

  nearest(name: string): string | undefined {
    return (this.nameIndex ??= new NameIndex(this.byName.keys())).nearest(name);
  }

  nearestApi(system: SystemSummary, name: string): string | undefined {
    if (!this.apiIndexes.has(system)) this.apiIndexes.set(system, new NameIndex(system.apisByName.keys()));
    return this.apiIndexes.get(system)!.nearest(name);
  }

  all(name: string): readonly Definition[] {
    return this.byName.get(name) ?? [];
  }

  counted(name: string): readonly Definition[] {
    const all = this.all(name);
    return all.length < 2 ? all : this.preferredAmong(all).definitions;
  }

  counts(system: SystemSummary): boolean {
    const all = this.all(system.head.name);
    return all.length < 2 || this.preferredAmong(all).systems.has(system);
  }

  /** Replaces a document's definitions. Returns true if a reference may now resolve differently. */
  replace(document: Document, before: readonly SystemSummary[], after: readonly SystemSummary[]): boolean {
    const fresh = new Map<string, Definition[]>();
    for (const { head } of before) fresh.set(head.name, []);
    for (const system of after) {
      const { name } = system.head;
      if (fresh.has(name)) fresh.get(name)!.push({ document, system });
      else fresh.set(name, [{ document, system }]);
    }
    fresh.delete('');
    let differs = false;
    for (const [name, own] of fresh) {
      const known = this.all(name);
      const old = known.filter((definition) => definition.document === document);
      const all =
        old.length === known.length ? own : known.filter((definition) => definition.document !== document).concat(own);
      if (all !== own) this.editedDuplicates.add(name);
      if (all.length === 0) this.byName.delete(name);
      else this.byName.set(name, all.sort(byDocument));
      if (old.length !== own.length) this.nameIndex = this.sortedNames = undefined;
      if (old.length === own.length && own.every(({ system }, index) => sameNames(system, old[index].system))) continue;
      this.changed.add(name);
      differs = true;
    }
    return differs;
  }

  private preferredAmong(all: readonly Definition[]): Preferred {
    let known = this.preferred.get(all);
    if (!known) {
      const definitions = preferredOf(all);
      this.preferred.set(all, (known = { definitions, systems: new Set(definitions.map(({ system }) => system)) }));
    }
    return known;
  }
}

/** A document's path without its extension. */
function stemOf({ id }: Document): string {
  return id.replace(/(?:\.apidoc)?\.[^./\\]*$/i, '');
}

/**
 * Leaves out `a.xml` if `a.md` beside it defines the same system, since the XML is then a copy. A quiet file is used
 * only if no other file defines the system.
 */
function preferredOf(all: readonly Definition[]): Definition[] {
  const certain = all.filter(({ document }) => !document.quiet);
  if (certain.length === 0) return all.slice(0, 1);
  const sources = new Set(
    certain.filter(({ document }) => document.form === 'markdown').map(({ document }) => stemOf(document)),
  );
  return certain.filter(({ document }) => document.form === 'markdown' || !sources.has(stemOf(document)));
}

function byDocument(a: Definition, b: Definition): number {
  const tentative = Number(a.system.head.tentative) - Number(b.system.head.tentative);
  return tentative || (a.document.id < b.document.id ? -1 : a.document.id > b.document.id ? 1 : 0);
}

/** True if both have the same names and deprecations, so that no reference gets other diagnostics. */
function sameNames(a: SystemSummary, b: SystemSummary): boolean {
  const isSame = (x: Declaration, y: Declaration): boolean => x.name === y.name && x.deprecated === y.deprecated;
  return (
    a === b ||
    (isSame(a.head, b.head) &&
      a.apis.length === b.apis.length &&
      a.apis.every((api, index) => isSame(api, b.apis[index])))
  );
}
