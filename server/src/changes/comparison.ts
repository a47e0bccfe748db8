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
import type { Api } from '../model/types';
import type { Acceptance } from '../shared/accepting';
import { CHANGE_LEVELS, type ChangeCode, type ChangeLevel } from '../shared/change-codes';
import type { Span } from '../syntax/tree';
import { compareApis, exactKeyOf, keyOf } from './apis';
import { type Difference, fromTo, pairUp, shown } from './difference';
import { isComparable, parseErrorOf, seemsToDefine } from './parse-errors';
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

/** One system name, with its definition in each state. */
interface Versions {
  readonly name: string;
  readonly before: Definition | undefined;
  readonly after: Definition | undefined;
}

/**
 * Results that a series of comparisons can share. An edit keeps the declarations and summaries of the blocks that it
 * does not touch, so those serve as keys.
 */
export class ComparisonCache {
  /** Saves building an API again for each key that renames are matched by, which may mean parsing its file again. */
  readonly models = new WeakMap<Declaration, Api>();
  /** By the new API. It saves comparing all APIs of a system at each keystroke in one of them. */
  readonly differences = new WeakMap<Declaration, { before: Declaration; differences: readonly Difference[] }>();
  /** From a new system to the old one that it does not break. It saves comparing every system at each keystroke. */
  readonly compatible = new WeakMap<SystemSummary, SystemSummary>();
}

function apisOf(definition: Definition | undefined): Target[] {
  return [...(definition?.system.apisByName.values() ?? [])].map((api) => ({ ...definition!, api }));
}

/**
 * The changes from one state of a catalog to another. Neither state may change while this is in use. If a parse error
 * could be hiding something, it is never reported as removed or added.
 */
export class Comparison {
  /** For each API that only one state has, the same API in the other. */
  private readonly otherNames = new Map<Declaration, Target>();
  private hasMatchedAll = false;
  private readonly withParseErrors = new Map<Catalog, Document[]>();

  /** If `now` is only a part of a catalog, `fullCatalog` is the whole of it. Users are looked up there. */
  constructor(
    readonly old: Catalog,
    readonly now: Catalog,
    private readonly fullCatalog: Catalog = now,
    readonly cache = new ComparisonCache(),
  ) {}

  /** All changes, the most severe first. */
  all(): Change[] {
    const changes = this.differing().flatMap((versions) => this.changesOf(versions));
    return changes.sort((a, b) => CHANGE_LEVELS.indexOf(a.level) - CHANGE_LEVELS.indexOf(b.level));
  }

  ofSystem(name: string): Change[] {
    return this.changesOf(this.versionsOf(name));
  }

  /** The `uses` that a change concerns, in the new state. */
  usersOf({ code, before, after }: Change): Mention[] {
    if (code === 'uses-added' || code === 'uses-removed') return [];
    // After a rename, some may still use the old name.
    const addresses = [before, after].flatMap((target) => (target ? addressOf(target) : []));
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

  /** The documents of a state that have a parse error which may hide content. */
  withParseErrorsIn(catalog: Catalog): Document[] {
    if (!this.withParseErrors.has(catalog))
      this.withParseErrors.set(
        catalog,
        catalog.documents.filter((document) => !document.isDetached && parseErrorOf(document)),
      );
    return this.withParseErrors.get(catalog)!;
  }

  private modelOf({ document, api }: Target): Api {
    const { models } = this.cache;
    if (!models.has(api!)) models.set(api!, buildApi(elementOf(document, api!), document.proseCache));
    return models.get(api!)!;
  }

  private versionsOf(name: string): Versions {
    return { name, before: this.old.resolve({ system: name }), after: this.now.resolve({ system: name }) };
  }

  private differing(): Versions[] {
    const namesOnlyIn = (one: Catalog, other: Catalog): string[] =>
      one.documents
        .filter((document) => other.documentAt(document.id) !== document)
        .flatMap(({ summary }) => summary.systems.map(({ head }) => head.name));
    const names = [...new Set([...namesOnlyIn(this.old, this.now), ...namesOnlyIn(this.now, this.old)])];
    return names
      .map((name) => this.versionsOf(name))
      .filter(({ before, after }) => before?.document.text !== after?.document.text)
      .sort((a, b) => compareNames(a.name, b.name));
  }

  /** True if a parse error could explain why `catalog` lacks the target. `where` is its document there, if known. */
  private mayBeHiddenIn(catalog: Catalog, target: Target, where: Document | undefined): boolean {
    if (where) return parseErrorOf(where) !== undefined;
    const { document, system } = target;
    const other = catalog === this.now ? this.old : this.now;
    const isEdited = ({ id, text }: Document): boolean => other.documentAt(id)?.text !== text;
    return this.withParseErrorsIn(catalog).some(
      (each) =>
        each.failure ||
        each.fileName === document.fileName ||
        (isEdited(each) && seemsToDefine(each.text, system.head.name)),
    );
  }

  private changesOf({ name, before, after }: Versions): Change[] {
    const isDefinedTwice = [this.old, this.now].some((catalog) => catalog.definitionsOf(name).length > 1);
    if (before?.system === after?.system || isDefinedTwice) return [];
    const changes: Change[] = [];
    const add = (
      code: ChangeCode,
      level: ChangeLevel,
      message: string,
      was: Target | undefined,
      is: Target | undefined,
      rest: Partial<Change> = {},
    ): void => {
      const shownAt = is ?? after ?? was!;
      const place = (): ReturnType<Change['place']> => ({
        document: shownAt.document,
        span: declarationIn(shownAt).nameSpan,
      });
      changes.push({ code, level, message, address: addressOf((is ?? was)!), before: was, after: is, place, ...rest });
    };

    if (!after) {
      if (this.old.counts(before!) && !this.mayBeHiddenIn(this.now, before!, undefined))
        add('system-removed', 'breaking', `The system ${shown(name)} is removed.`, before, undefined);
      return changes;
    }
    if (!before && this.now.counts(after) && !this.mayBeHiddenIn(this.old, after, undefined))
      add('system-added', 'safe', `The system ${shown(name)} is new.`, undefined, after);
    if (before && isComparable(before) && isComparable(after)) {
      if (isDeprecated(after) && !isDeprecated(before))
        add('deprecated', 'safe', `The system ${shown(name)} is now deprecated.`, before, after);
      const [used, uses] = [before, after].map(
        ({ system }) => new Map(usesOf(system.head).map((each) => [formatReference(each), each])),
      );
      for (const ref of used.keys())
        if (!uses.has(ref))
          add('uses-removed', 'safe', `It no longer uses ${shown(ref)}.`, before, after, { name: ref });
      for (const [ref, { span }] of uses)
        if (!used.has(ref))
          add('uses-added', 'safe', `It now uses ${shown(ref)}.`, before, after, {
            name: ref,
            place: () => ({ document: after.document, span }),
          });
    }

    for (const was of apisOf(before)) {
      if (
        after.system.apisByName.has(was.api!.name) ||
        this.mayBeHiddenIn(this.now, was, after.document) ||
        this.otherNameOf(was)
      )
        continue;
      // A new name in the same place is most likely what the author has just typed.
      const successor = after.system.apis.at(before!.system.apis.indexOf(was.api!));
      const isRenamed = successor !== undefined && !before!.system.apisByName.has(successor.name);
      const followsName =
        isRenamed &&
        this.modelOf(was).synopsis.some(
          (each) => ('path' in each ? each.path : 'viewname' in each && each.viewname) === was.api!.name,
        );
      const message = `The API ${shown(was.api!.name)} is removed.${followsName ? ' To rename it, write out its path or viewname, which follows the name.' : ''}`;
      add(
        'api-removed',
        'breaking',
        message,
        was,
        undefined,
        isRenamed ? { place: () => ({ document: after.document, span: successor.nameSpan }) } : {},
      );
    }
    const pairs: [Target, Target][] = [];
    for (const is of apisOf(after)) {
      const api = before?.system.apisByName.get(is.api!.name);
      const was = api ? { ...before!, api } : this.otherNameOf(is);
      if (was) pairs.push([was, is]);
      else if (before && !this.mayBeHiddenIn(this.old, is, before.document))
        add('api-added', 'safe', `The API ${shown(is.api!.name)} is new.`, undefined, is);
      if (was && !api) {
        const [from, to] = [was, is].map((each) => formatReference(addressOf(each)));
        add('api-renamed', 'safe', `The API's name ${fromTo(from, to)}.`, was, is, { name: from });
      }
    }
    // Closed documents may share one cached tree. Building all the old models first parses each side only once.
    const known = this.cache.differences;
    const fresh = pairs.filter(([was, is]) => known.get(is.api!)?.before !== was.api);
    for (const side of [0, 1]) for (const pair of fresh) this.modelOf(pair[side]);
    for (const [was, is] of fresh)
      known.set(is.api!, { before: was.api!, differences: compareApis(this.modelOf(was), this.modelOf(is)) });
    for (const [was, is] of pairs) {
      const { differences } = known.get(is.api!)!;
      const isNewlyDeprecated = is.api!.deprecated && !isDeprecated(was);
      if ((differences.length === 0 && !isNewlyDeprecated) || !isComparable(was) || !isComparable(is)) continue;
      if (isNewlyDeprecated) add('deprecated', 'safe', `The API ${shown(is.api!.name)} is now deprecated.`, was, is);
      for (const difference of differences) {
        const place = (): ReturnType<Change['place']> => ({
          document: is.document,
          span: spanOf(is.document, is.api!, difference),
        });
        add(difference.code, difference.level, difference.message, was, is, { name: difference.name, place });
      }
    }
    return changes;
  }

  /** Finds a renamed API in the other state. Its own system is searched first, which often saves searching the rest. */
  private otherNameOf({ api, system }: Target): Target | undefined {
    if (!this.otherNames.has(api!) && !this.hasMatchedAll) this.matchRenamed([this.versionsOf(system.head.name)]);
    if (!this.otherNames.has(api!) && !this.hasMatchedAll) {
      const differing = this.differing();
      for (const versions of differing) this.matchRenamed([versions]);
      this.matchRenamed(differing);
      this.hasMatchedAll = true;
    }
    return this.otherNames.get(api!);
  }

  private matchRenamed(systems: readonly Versions[]): void {
    const onlyIn = (one: Definition | undefined, other: Definition | undefined): Target[] =>
      apisOf(one).filter(({ api }) => !other?.system.apisByName.has(api!.name) && !this.otherNames.has(api!));
    const { pairs } = pairUp(
      systems.flatMap(({ before, after }) =>
        onlyIn(before, after).filter((was) => !this.mayBeHiddenIn(this.now, was, after?.document)),
      ),
      systems.flatMap(({ before, after }) => onlyIn(after, before)),
      (target) => exactKeyOf(this.modelOf(target))?.concat(target.api!.name),
      (target) => exactKeyOf(this.modelOf(target)),
      (target) => keyOf(this.modelOf(target)),
    );
    for (const [was, is] of pairs) this.otherNames.set(was.api!, is).set(is.api!, was);
  }
}
