import { compareNames, hierarchyOf, parentName, parseReference } from '../../model/names';
import type { Dataflow } from '../../model/types';
import { filtered, type MapFilter } from './filter';
import type { SystemGraph } from './graph';

export interface ViewOptions extends MapFilter {
  /** The names whose subsystems are shown. */
  readonly unfolded: ReadonlySet<string> | 'all';
  readonly highlight?: string;
}

export interface Box {
  readonly name: string;
  readonly kind: 'system' | 'external' | 'unresolved' | 'folded';
  readonly abstract: string;
  /** How many systems are folded into the box, not counting its own. */
  readonly subsystems: number;
  readonly highlighted: boolean;
  readonly deprecated?: true;
}

/** A parent, drawn around its subsystems. */
export interface Frame {
  readonly name: string;
  readonly boxes: Box[];
  readonly frames: Frame[];
}

export interface Arrow {
  readonly user: Box;
  readonly provider: Box;
  readonly dataflow: Dataflow;
  readonly unresolved: boolean;
  readonly apis: string[];
}

export interface View {
  readonly root: Frame;
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

/** Up to this many systems fit on a screen unfolded. */
const READABLE = 30;

/** A small map starts unfolded. A large one starts folded, except for the focus and a parent of everything. */
export function initiallyUnfolded(graph: SystemGraph, options: MapFilter = {}): Set<string> {
  const { systems } = filtered(graph, options);
  const below = hierarchyOf(systems.map(({ name }) => name));
  if (systems.length <= (options.focus === undefined ? READABLE : 2 * READABLE)) return new Set(below.keys());
  const unfolded = new Set<string>();
  for (let only = below.get('')!; only.length === 1; only = below.get(only[0])!) unfolded.add(only[0]);
  for (let name = options.focus && parseReference(options.focus).system; name !== undefined; name = parentName(name))
    unfolded.add(name);
  return unfolded;
}

/** What is drawn of a graph, once it is filtered and folded. */
export function viewOf(graph: SystemGraph, options: ViewOptions): View {
  const { systems, dependencies } = filtered(graph, options);
  const byName = new Map(systems.map((system) => [system.name, system]));
  const below = hierarchyOf([...byName.keys()].sort(compareNames));
  const boxOf = new Map<string, Box>();
  const highlight = options.highlight ?? (options.focus && parseReference(options.focus).system);
  const family = (name: string): string[] => [...(byName.has(name) ? [name] : []), ...below.get(name)!.flatMap(family)];

  const place = (name: string, into: Frame): void => {
    const system = byName.get(name);
    const children = below.get(name)!;
    // A parent that is not defined and has only one child here needs no frame.
    if (!system && children.length === 1) return place(children[0], into);
    if (children.length > 0 && options.unfolded !== 'all' && !options.unfolded.has(name)) {
      const members = family(name);
      const box: Box = {
        name,
        kind: 'folded',
        abstract: system?.abstract ?? '',
        subsystems: members.length - (system ? 1 : 0),
        highlighted: name === highlight,
      };
      for (const member of members) boxOf.set(member, box);
      into.boxes.push(box);
      return;
    }
    const frame: Frame = children.length > 0 ? { name, boxes: [], frames: [] } : into;
    if (frame !== into) into.frames.push(frame);
    if (system) {
      const kind = system.unresolved ? 'unresolved' : system.classes.includes('external') ? 'external' : 'system';
      boxOf.set(name, {
        name,
        kind,
        abstract: system.abstract,
        subsystems: 0,
        highlighted: name === highlight,
        deprecated: system.deprecated,
      });
      frame.boxes.push(boxOf.get(name)!);
    }
    for (const child of children) place(child, frame);
  };
  const root: Frame = { name: '', boxes: [], frames: [] };
  for (const name of below.get('')!) place(name, root);

  const arrows = new Map<string, Arrow>();
  for (const { api, dataflow, unresolved, deprecated, ...ends } of dependencies) {
    const [user, provider] = [boxOf.get(ends.user)!, boxOf.get(ends.provider)!];
    // A system that uses its own API gets a loop. What happens inside a folded box is not drawn.
    if (user === provider && user.kind === 'folded') continue;
    const key = JSON.stringify([user.name, provider.name, dataflow, unresolved]);
    if (!arrows.has(key)) arrows.set(key, { user, provider, dataflow, unresolved, apis: [] });
    const { apis } = arrows.get(key)!;
    const inner = ends.provider.slice(provider.name.length + 1);
    const label = [inner, api].filter(Boolean).join('/') + (deprecated ? ' (deprecated)' : '');
    if (label !== '' && !apis.includes(label)) apis.push(label);
  }
  return { root, boxes: [...new Set(boxOf.values())], arrows: [...arrows.values()] };
}
