import type { Catalog } from '../catalog/catalog';
import { type Definition, elementOf, type Target } from '../catalog/targets';
import { shown } from '../changes/difference';
import { apisOf } from '../changes/matching';
import { isComparable, parseErrorOf } from '../changes/parse-errors';
import { buildApi } from '../model/build';
import { synopsisLine } from '../model/derived';
import { type Address, formatReference, isWithin, parseReference } from '../model/names';
import type { Api, Synopsis } from '../model/types';
import { freeName } from '../rules/rule';
import type { UpdateNote } from '../shared/change-report';
import { listOf } from '../syntax/problem';
import type { Offer, Source, SourceSpec } from './source';

/** A synopsis of the catalog, and what a source has for it. */
export interface Match {
  readonly address: Required<Address>;
  /** Which of the API's synopses it is. */
  readonly index: number;
  readonly offer: Offer;
  readonly source: Source;
  /** True if the API has yet to be added. */
  readonly isNew?: boolean;
}

export type Tell = (kind: UpdateNote['kind'], message: string, about?: Address) => void;

interface Listed {
  readonly target: Target;
  readonly api: Api;
  readonly synopsis: Synopsis;
  readonly index: number;
}

const MAX_NAMED = 5;

export function covers(ref: string, { system, api }: Address): boolean {
  const own = parseReference(ref);
  return own.api === undefined ? isWithin(system, own.system) : own.system === system && own.api === api;
}

const addressIn = ({ target }: Listed): Required<Address> => ({
  system: target.system.head.name,
  api: target.api!.name,
});
const nameOfSynopsis = (synopsis: Synopsis): string[] =>
  'viewname' in synopsis ? [synopsis.viewname] : 'path' in synopsis ? [synopsis.path] : [];

function synopsesIn(definition: Definition): Listed[] {
  return apisOf(definition).flatMap((target) => {
    const api = buildApi(elementOf(target.document, target.api!), target.document.proseCache);
    return api.synopsis.map((synopsis, index) => ({ target, api, synopsis, index }));
  });
}

/** Finds what the sources have for each synopsis, and which of their other APIs to add. */
export class Matcher {
  /** What was found for synopses that are not to be updated. Links may still lead to them. */
  readonly others: Match[] = [];
  private readonly used = new Set<Offer>();
  private readonly listed: Listed[];
  /** The systems that cannot be read whole. They are not edited, and what they may hold is not added again. */
  readonly unreadable: string[] = [];

  /** `failed` are the sources that could not be read. They may have what the others lack. */
  constructor(
    private readonly catalog: Catalog,
    private readonly sources: readonly Source[],
    private readonly failed: readonly SourceSpec[],
    private readonly tell: Tell,
  ) {
    const systems = catalog.names
      .map((system) => catalog.resolve({ system })!)
      .filter(({ system }) => sources.some(({ spec }) => isWithin(system.head.name, parseReference(spec.ref).system)));
    this.listed = systems.flatMap((definition) => {
      const { name } = definition.system.head;
      const problem =
        parseErrorOf(definition.document)?.message ??
        (catalog.definitionsOf(name).length > 1 ? 'It is defined twice.' : undefined);
      if (problem === undefined && apisOf(definition).every(isComparable)) return synopsesIn(definition);
      this.unreadable.push(name);
      tell('error', `It is not updated, as its file has an error. ${problem ?? 'Run "apidoc check".'}`, {
        system: name,
      });
      return [];
    });
  }

  /** Only what lies within `scope` is matched or reported. */
  existing(scope: (address: Address) => boolean): Match[] {
    const finders = this.sources.map((source) => {
      const own = this.listed.filter(
        (each) => source.speaksFor(each.synopsis) && covers(source.spec.ref, addressIn(each)),
      );
      return { source, own: new Set(own), find: source.finder(own.map(({ synopsis }) => synopsis)) };
    });
    return this.listed.flatMap((each) => {
      const speakers = finders.filter(({ own }) => own.has(each));
      const found = speakers.flatMap(({ source, find }) =>
        find(each.synopsis, each.api).map((offer) => ({ source, offer })),
      );
      for (const { offer } of found) this.used.add(offer);
      const renamed =
        found.length === 0
          ? speakers.flatMap(({ source }) => source.renamedTo?.(each.synopsis, each.api) ?? []).at(0)
          : undefined;
      if (renamed) this.used.add(renamed);
      const address = addressIn(each);
      const isKept = speakers.some(({ source }) =>
        [address.api, formatReference(address), ...nameOfSynopsis(each.synopsis)].some((name) =>
          source.spec.keeps(name),
        ),
      );
      if (speakers.length === 0 || isKept || !scope(address)) {
        this.others.push(...found.map((match) => ({ ...match, address, index: each.index })));
        return [];
      }

      // The source with the narrowest ref has the last word.
      const narrowest = Math.max(...found.map(({ source }) => source.spec.ref.length));
      const best = found.filter(({ source }) => source.spec.ref.length === narrowest);
      const line = shown(synopsisLine(each.synopsis));
      if (best.length === 1 && best[0].offer.doubt === undefined) return { ...best[0], address, index: each.index };
      if (best.length === 1) this.tell('error', `It is not updated. ${best[0].offer.doubt}.`, address);
      else if (best.length > 1) {
        const choices = best.map(({ source, offer }) => `${shown(offer.names[0])} in ${source.spec.input.shown}`);
        this.tell(
          'error',
          `${line} could be ${listOf(choices)}. Write more of its address, such as its schema, or give the source a narrower ref.`,
          address,
        );
      } else if (!this.failed.some(({ ref }) => covers(ref, address))) {
        const advice = renamed
          ? each.synopsis.kind === 'httpservice'
            ? `The operation of that name is ${shown(synopsisLine(renamed.api.synopsis[0]))}. Correct its address.`
            : `It was renamed to ${shown(renamed.names[0])}. Correct its viewname.`
          : 'Correct its address, remove it, or name it in "keep".';
        this.tell(
          'todo',
          `${line} is not in ${listOf(speakers.map(({ source }) => source.spec.input.shown))}. ${advice}`,
          address,
        );
      }
      return [];
    });
  }

  /** The new APIs that `add` matches. The others are counted. Call `existing` first. */
  additions(scope: (address: Address) => boolean, countsOthers: boolean): Match[] {
    const taken = new Set<string>();
    return this.sources.flatMap((source) => {
      const { spec, noun } = source;
      const { system, api } = parseReference(spec.ref);
      const exists = api !== undefined && this.catalog.resolve({ system, api }) !== undefined;
      if (exists || !scope({ system, api }) || this.unreadable.some((name) => isWithin(name, system))) return [];
      const fresh = source.offers.filter((offer) => !this.used.has(offer));
      const wanted = fresh.filter(({ names }) => names.some((name) => spec.adds(name)));
      const others = fresh.filter((offer) => !wanted.includes(offer)).map(({ names }) => names[0]);
      if (others.length > 0 && countsOthers) {
        const names = listOf(
          others.length > MAX_NAMED + 1 ? [...others.slice(0, MAX_NAMED), `${others.length - MAX_NAMED} more`] : others,
          'and',
        );
        const nouns = others.length === 1 ? noun : noun.replace(/\b(?!or)(\w+)/g, '$1s');
        const advice = spec.isConfigured ? 'name them in the source\'s "add" in .apidocrc.json' : 'use --add';
        this.tell(
          'note',
          `${spec.input.shown} has ${others.length} ${nouns} that the catalog does not list: ${names}. To add some, ${advice}.`,
          { system },
        );
      }
      return wanted.flatMap((offer) => {
        const home = this.catalog.resolve({ system: (api === undefined && offer.home) || system })?.system.head.name;
        if (offer.doubt !== undefined || !home) {
          this.tell(
            'error',
            `${shown(offer.names[0])} is not added. ${offer.doubt ?? `There is no system ${shown(system)} to add it to`}.`,
            { system },
          );
          return [];
        }
        const isTaken = (name: string): boolean =>
          taken.has(`${home}/${name}`) || this.catalog.resolve({ system: home, api: name }) !== undefined;
        const first = api ?? offer.api.refname;
        const address = { system: home, api: isTaken(first) ? freeName(first, isTaken) : first };
        taken.add(formatReference(address));
        for (const guess of offer.guesses ?? []) this.tell('note', `${guess}.`, address);
        return { address, index: 0, offer, source, isNew: true };
      });
    });
  }
}
