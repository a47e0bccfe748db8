import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { addressOf, type Definition, type Target } from '../catalog/targets';
import { type Address, compareNames } from '../model/names';
import type { Api } from '../model/types';
import { exactKeyOf, keyOf } from './apis';
import { pairUp } from './difference';
import { isSameText, parseErrorOf, seemsToDefine } from './parse-errors';
import { renamedSystems } from './renamed-systems';

/** One system, with its definition in each state. If it was renamed, the two have different names. */
export interface Versions {
  readonly before: Definition | undefined;
  readonly after: Definition | undefined;
}

export function apisOf(definition: Definition | undefined): Target[] {
  return [...(definition?.system.apisByName.values() ?? [])].map((api) => ({ ...definition!, api }));
}

/** Finds which system or API of one state is which in the other, also after a rename. */
export class Matching {
  /** For each API that has another name in the other state, the API there. */
  private readonly otherNames = new Map<Target['api'], Target>();
  private hasMatchedAll = false;
  /** By both the old and the new name. */
  private renames: Map<string, Versions> | undefined = undefined;
  private readonly withParseErrors = new Map<Catalog, Document[]>();

  constructor(
    private readonly old: Catalog,
    private readonly now: Catalog,
    private readonly modelOf: (api: Target) => Api,
    /** Given for two imports of OpenAPI: each API's method and path. */
    private readonly routes?: readonly ReadonlyMap<string, string>[],
  ) {
    if (!routes) return;
    const [before, after] = [old, now].map(({ systems }) => apisOf(systems[0]));
    const routeOf = ({ api, document }: Target): string | undefined =>
      routes[document === after.at(0)?.document ? 1 : 0].get(api!.name);
    const { pairs } = pairUp(before, after, (each) => `${routeOf(each)} ${each.api!.name}`, routeOf);
    for (const [was, is] of pairs) this.pair(was, is);
  }

  /** Takes an old or a new name. */
  versionsOf(name: string): Versions {
    const versions = this.byName(name);
    if (versions.before && versions.after) return versions;
    this.renames ??= this.findRenamedSystems();
    return this.renames.get(name) ?? versions;
  }

  /** The systems whose files differ, in the order of their names. */
  differing(): Versions[] {
    // Two descriptions may differ though their imports do not.
    if (this.routes) return [this.byName(this.now.names[0])];
    return this.namesInEditedFiles()
      .map((name) => ({ name, versions: this.versionsOf(name) }))
      .filter(({ name, versions: { after } }) => (after?.system.head.name ?? name) === name)
      .map(({ versions }) => versions);
  }

  /** The same API in the other state. `there` is its system in that state. */
  counterpartOf(target: Target, there: Definition | undefined): Target | undefined {
    const api = there?.system.apisByName.get(target.api!.name);
    if (this.otherNames.has(target.api)) return this.otherNames.get(target.api);
    if (api && !this.otherNames.has(api)) return { ...there!, api };
    // Its own system is searched first, which often saves searching the rest.
    if (!this.hasMatchedAll) this.matchRenamedApis([this.versionsOf(target.system.head.name)]);
    if (!this.otherNames.has(target.api) && !this.hasMatchedAll) {
      const differing = this.differing();
      for (const versions of differing) this.matchRenamedApis([versions]);
      this.matchRenamedApis(differing);
      this.hasMatchedAll = true;
    }
    return this.otherNames.get(target.api);
  }

  /** What an address of the old state is called now. */
  newAddressOf(address: Address): Address {
    const was = this.old.resolve(address);
    const after = was && this.versionsOf(address.system).after;
    const is = was?.api && this.counterpartOf(was, after);
    return is ? addressOf(is) : { system: after?.system.head.name ?? address.system, api: address.api };
  }

  /** The documents of a state that have a parse error which may hide content. */
  withParseErrorsIn(catalog: Catalog): Document[] {
    if (!this.withParseErrors.has(catalog))
      this.withParseErrors.set(
        catalog,
        catalog.documents.filter((document) => !document.isDetached && parseErrorOf(document)),
      );
    return this.withParseErrors.get(catalog)!;
  }

  /** True if a parse error could explain why `catalog` lacks the target. `where` is its document there, if known. */
  mayBeHiddenIn(catalog: Catalog, target: Target, where: Document | undefined): boolean {
    if (where) return parseErrorOf(where) !== undefined;
    const { document, system } = target;
    const other = catalog === this.now ? this.old : this.now;
    return this.withParseErrorsIn(catalog).some(
      (each) =>
        each.failure ||
        each.fileName === document.fileName ||
        (!isSameText(each, other.documentAt(each.id)) && seemsToDefine(each.text, system.head.name)),
    );
  }

  private pair(was: Target, is: Target): void {
    this.otherNames.set(was.api, is).set(is.api, was);
  }

  private byName(name: string): Versions {
    return { before: this.old.resolve({ system: name }), after: this.now.resolve({ system: name }) };
  }

  private namesInEditedFiles(): string[] {
    const namesOnlyIn = (one: Catalog, other: Catalog): string[] =>
      one.documents
        .filter((document) => other.documentAt(document.id) !== document)
        .flatMap(({ summary }) => summary.systems.map(({ head }) => head.name));
    return [...new Set([...namesOnlyIn(this.old, this.now), ...namesOnlyIn(this.now, this.old)])]
      .filter((name) => {
        const { before, after } = this.byName(name);
        return before?.document.text !== after?.document.text;
      })
      .sort(compareNames);
  }

  private findRenamedSystems(): Map<string, Versions> {
    const { old, now } = this;
    const all = this.namesInEditedFiles().map((name) => this.byName(name));
    const isOnlyIn = (one: Catalog, other: Catalog, definition: Definition): boolean =>
      one.counts(definition) && !this.mayBeHiddenIn(other, definition, undefined);
    const pairs = renamedSystems(
      all.flatMap(({ before, after }) => (before && !after && isOnlyIn(old, now, before) ? before : [])),
      all.flatMap(({ before, after }) => (after && !before && isOnlyIn(now, old, after) ? after : [])),
      (definition) => apisOf(definition).flatMap((api) => keyOf(this.modelOf(api)) ?? []),
      (name) => now.usersOf(name).length > 0,
    );
    return new Map(
      pairs.flatMap(([before, after]) => [before, after].map(({ system }) => [system.head.name, { before, after }])),
    );
  }

  private matchRenamedApis(systems: readonly Versions[]): void {
    const onlyIn = (one: Definition | undefined, other: Definition | undefined): Target[] =>
      apisOf(one).filter(({ api }) => !other?.system.apisByName.has(api!.name) && !this.otherNames.has(api));
    const { pairs } = pairUp(
      systems.flatMap(({ before, after }) =>
        onlyIn(before, after).filter((was) => !this.mayBeHiddenIn(this.now, was, after?.document)),
      ),
      systems.flatMap(({ before, after }) => onlyIn(after, before)),
      (target) => exactKeyOf(this.modelOf(target))?.concat(target.api!.name),
      (target) => exactKeyOf(this.modelOf(target)),
      (target) => keyOf(this.modelOf(target)),
    );
    for (const [was, is] of pairs) this.pair(was, is);
  }
}
