import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import type { SystemSummary } from '../catalog/summary';
import {
  addressOf,
  declarationIn,
  type Definition,
  elementOf,
  isDeprecated,
  type Mention,
  type Target,
  usesOf,
} from '../catalog/targets';
import { buildApi } from '../model/build';
import type { Declaration } from '../model/declaration';
import { type Address, compareNames, formatReference } from '../model/names';
import type { Reference } from '../model/references';
import type { Api } from '../model/types';
import type { Acceptance } from '../shared/accepting';
import { CHANGE_LEVELS, type ChangeCode, type ChangeLevel } from '../shared/change-codes';
import type { Span } from '../syntax/tree';
import { compareApis } from './apis';
import { Differences, fromTo, type Pairing, pairUp, shown } from './difference';
import { apisOf, Matching, type Versions } from './matching';
import { isComparable } from './parse-errors';
import { spanOf } from './places';

export interface Change {
  readonly code: ChangeCode;
  readonly level: ChangeLevel;
  readonly address: Address;
  readonly name?: string;
  readonly message: string;
  /** The system or API that changed, in the old and in the new state. One is absent if it was added or removed. */
  readonly before?: Target;
  readonly after?: Target;
  /** Where to show the change. That is in the new state, except for a system that is removed. */
  place(): { document: Document; span: Span };
}

/** What two OpenAPI files promise beyond their imports. Each state is then the import of one of them. */
export interface Contracts {
  /** For the old and the new file, each API's method and path. They pair APIs, whatever their names. */
  readonly routes: readonly [ReadonlyMap<string, string>, ReadonlyMap<string, string>];
  compareApis(before: Api, after: Api): Differences;
  /** Names what differs outside the operations. */
  otherDifferences(): string[];
}

type AddChange = (
  code: ChangeCode,
  level: ChangeLevel,
  message: string,
  was: Target | undefined,
  is: Target | undefined,
  rest?: { name?: string; span?: () => Span },
) => void;

/**
 * Results that a series of comparisons can share. An edit keeps the declarations and summaries of the blocks that it
 * does not touch, so those serve as keys.
 */
export class ComparisonCache {
  /** Saves building an API again for each key that renames are matched by, which may mean parsing its file again. */
  readonly models = new WeakMap<Declaration, Api>();
  /** By the new API. It saves comparing all APIs of a system at each keystroke in one of them. */
  readonly differences = new WeakMap<Declaration, { before: Declaration; differences: Differences }>();
  /** From a new system to the old one that it does not break. It saves comparing every system at each keystroke. */
  readonly compatible = new WeakMap<SystemSummary, SystemSummary>();
}

/**
 * The changes from one state of a catalog to another. Neither state may change while this is in use. If a parse error
 * could be hiding something, it is never reported as removed or added.
 */
export class Comparison {
  readonly matching: Matching;

  /** If `now` is only a part of a catalog, `fullCatalog` is the whole of it. Users are looked up there. */
  constructor(
    readonly old: Catalog,
    readonly now: Catalog,
    readonly fullCatalog: Catalog = now,
    readonly cache = new ComparisonCache(),
    readonly contracts?: Contracts,
  ) {
    this.matching = new Matching(old, now, (api) => this.modelOf(api), contracts?.routes);
  }

  /** All changes, the most severe first. */
  all(): Change[] {
    const changes = this.matching.differing().flatMap((versions) => this.changesOf(versions));
    return changes.sort((a, b) => CHANGE_LEVELS.indexOf(a.level) - CHANGE_LEVELS.indexOf(b.level));
  }

  /** A renamed system has its changes under its new name. */
  ofSystem(name: string): Change[] {
    const versions = this.matching.versionsOf(name);
    return (versions.after?.system.head.name ?? name) === name ? this.changesOf(versions) : [];
  }

  /** The `uses` that a change concerns, in the new state. */
  usersOf({ code, before, after }: Change): Mention[] {
    if (code === 'uses-added' || code === 'uses-removed') return [];
    // After a rename, some may still use the old name.
    const addresses = [before, after].flatMap((target) => (target ? addressOf(target) : []));
    if (before && !after) addresses.push(this.matching.newAddressOf(addresses[0]));
    const concerns = ({ reference }: Mention): boolean =>
      addresses.some(
        ({ system, api }) => reference.system === system && (api === undefined || (reference.api ?? api) === api),
      );
    return this.fullCatalog
      .usersOfAll(new Set(addresses.map(({ system }) => system)))
      .filter(concerns)
      .sort((a, b) => compareNames(a.system.head.name, b.system.head.name));
  }

  /**
   * The entry of `accept` that covers a change. An entry that the old state also has is ignored, so that it cannot hide
   * a later break.
   */
  acceptanceOf({ code, address, name }: Change): Acceptance | undefined {
    const ref = formatReference(address);
    const [had, has] = [this.old, this.now].map(({ config }) =>
      config.accept.filter((entry) => entry.code === code && entry.ref === ref && entry.name === name?.normalize()),
    );
    return has.length > had.length ? has.at(-1) : undefined;
  }

  modelOf({ document, api }: Target): Api {
    const { models } = this.cache;
    if (!models.has(api!)) models.set(api!, buildApi(elementOf(document, api!), document.proseCache));
    return models.get(api!)!;
  }

  /** False if the system is the same in both states, or if one of them defines it twice. */
  needsComparing({ before, after }: Versions): boolean {
    const names = [before, after].flatMap((definition) => definition?.system.head.name ?? []);
    const isDefinedTwice = (name: string): boolean =>
      [this.old, this.now].some((catalog) => catalog.definitionsOf(name).length > 1);
    return before?.system !== after?.system && !names.some(isDefinedTwice);
  }

  /** The APIs of a system that the old state has too, each with its differences. */
  keptApis({ before, after }: Versions): { was: Target; is: Target; differences: Differences }[] {
    const pairs = apisOf(after).flatMap((is) => {
      const was = this.matching.counterpartOf(is, before);
      return was ? { was, is } : [];
    });
    // Closed documents may share one cached tree. Building all the old models first parses each side only once.
    const known = this.cache.differences;
    const fresh = pairs.filter(({ was, is }) => known.get(is.api!)?.before !== was.api);
    for (const side of ['was', 'is'] as const) for (const pair of fresh) this.modelOf(pair[side]);
    for (const { was, is } of fresh)
      known.set(is.api!, {
        before: was.api!,
        differences: (this.contracts ?? { compareApis }).compareApis(this.modelOf(was), this.modelOf(is)),
      });
    return pairs.map(({ was, is }) => ({ was, is, differences: known.get(is.api!)!.differences }));
  }

  /** Pairs the `uses` of a system's two versions. One that only follows a rename is the same `uses`. */
  pairUses(before: Definition, after: Definition): Pairing<Reference> {
    const [had, has] = [before, after].map(({ system }) => usesOf(system.head));
    const newName = (uses: Reference): string =>
      formatReference(had.includes(uses) ? this.matching.newAddressOf(uses) : uses);
    return pairUp(had, has, (uses) => `${formatReference(uses)} ${uses.text}`, formatReference, newName);
  }

  private changesOf(versions: Versions): Change[] {
    if (!this.needsComparing(versions)) return [];
    const changes: Change[] = [];
    const add: AddChange = (code, level, message, was, is, { name, span } = {}) => {
      const shownAt = is ?? versions.after ?? was!;
      const address = { system: shownAt.system.head.name, api: (is ?? was)!.api?.name };
      const place: Change['place'] = () => ({
        document: shownAt.document,
        span: span?.() ?? declarationIn(shownAt).nameSpan,
      });
      changes.push({ code, level, message, address, name, before: was, after: is, place });
    };
    this.addSystemChanges(versions, add);
    if (versions.before && versions.after) this.addRemovedApis(versions.before, versions.after, add);
    this.addApiChanges(versions, add);
    return changes;
  }

  private addSystemChanges({ before, after }: Versions, add: AddChange): void {
    const { old, now, matching } = this;
    const [was, name] = [before, after].map((definition) => definition?.system.head.name);
    if (!after && old.counts(before!) && !matching.mayBeHiddenIn(now, before!, undefined))
      add('system-removed', 'breaking', `The system ${shown(was)} is removed.`, before, undefined);
    if (!before && now.counts(after!) && !matching.mayBeHiddenIn(old, after!, undefined))
      add('system-added', 'safe', `The system ${shown(name)} is new.`, undefined, after);
    if (!before || !after) return;
    if (was !== name)
      add('system-renamed', 'safe', `The system's name ${fromTo(was, name)}.`, before, after, { name: was });
    if (!isComparable(before) || !isComparable(after)) return;
    if (isDeprecated(after) && !isDeprecated(before))
      add('deprecated', 'safe', `The system ${shown(name)} is now deprecated.`, before, after);
    const { pairs, removed, added } = this.pairUses(before, after);
    const listed = new Set(pairs.flat().map(formatReference));
    const isFirst = (ref: string): boolean => listed.size < listed.add(ref).size;
    for (const ref of removed.map(formatReference))
      if (isFirst(ref)) add('uses-removed', 'safe', `It no longer uses ${shown(ref)}.`, before, after, { name: ref });
    for (const uses of added) {
      const ref = formatReference(uses);
      if (isFirst(ref))
        add('uses-added', 'safe', `It now uses ${shown(ref)}.`, before, after, { name: ref, span: () => uses.span });
    }
  }

  private addRemovedApis(before: Definition, after: Definition, add: AddChange): void {
    for (const was of apisOf(before)) {
      if (this.matching.mayBeHiddenIn(this.now, was, after.document) || this.matching.counterpartOf(was, after))
        continue;
      // A new name in the same place is most likely what the author has just typed.
      const successor = after.system.apis.at(before.system.apis.indexOf(was.api!));
      const isRenamed = successor !== undefined && !before.system.apisByName.has(successor.name);
      const followsName =
        isRenamed &&
        this.modelOf(was).synopsis.some(
          (each) => ('path' in each ? each.path : 'viewname' in each && each.viewname) === was.api!.name,
        );
      const message = `The API ${shown(was.api!.name)} is removed.${followsName ? ' To rename it, write out its path or viewname, which follows the name.' : ''}`;
      add('api-removed', 'breaking', message, was, undefined, isRenamed ? { span: () => successor.nameSpan } : {});
    }
  }

  private addApiChanges(versions: Versions, add: AddChange): void {
    const { before, after } = versions;
    const kept = this.keptApis(versions);
    const keptNames = new Set(kept.map(({ is }) => is.api));
    for (const is of apisOf(after))
      if (before && !keptNames.has(is.api) && !this.matching.mayBeHiddenIn(this.old, is, before.document))
        add('api-added', 'safe', `The API ${shown(is.api!.name)} is new.`, undefined, is);
    for (const { was, is } of kept) {
      if (was.api!.name === is.api!.name && was.system === before?.system) continue;
      const [from, to] = [was, is].map((each) => formatReference(addressOf(each)));
      add('api-renamed', 'safe', `The API's name ${fromTo(from, to)}.`, was, is, { name: from });
    }
    for (const { was, is, differences } of kept) {
      const isNewlyDeprecated = is.api!.deprecated && !isDeprecated(was);
      if ((differences.changes.length === 0 && !isNewlyDeprecated) || !isComparable(is)) continue;
      // An error in the old state may hide a part there, but it cannot make one vanish from the new.
      const isWhole = isComparable(was);
      if (isNewlyDeprecated && isWhole)
        add('deprecated', 'safe', `The API ${shown(is.api!.name)} is now deprecated.`, was, is);
      for (const difference of differences.changes.filter(({ code }) => isWhole || code.endsWith('-removed'))) {
        const span = (): Span => spanOf(is.document, is.api!, difference);
        add(difference.code, difference.level, difference.message, was, is, { name: difference.name, span });
      }
    }
  }
}
