import { groupBy } from '../../model/group-by';
import { isWithin, parseReference } from '../../model/names';
import type { Dependency, SystemGraph } from './graph';

export const DIRECTIONS = ['both', 'users', 'providers'] as const;

/** Which part of a catalog a map shows. */
export interface MapFilter {
  readonly className?: string;
  /** A system with its subsystems, or one API. */
  readonly focus?: string;
  /** How many steps from the focus. The default is 1. */
  readonly depth?: number;
  readonly direction?: (typeof DIRECTIONS)[number];
}

/** Follows users of users and providers of providers, but never turns round, as to a user's other providers. */
function aroundFocus(graph: SystemGraph, { focus, depth = 1, direction = 'both' }: MapFilter): SystemGraph {
  const { system, api } = parseReference(focus!);
  const centre = graph.systems
    .map(({ name }) => name)
    .filter((name) => (api === undefined ? isWithin(name, system) : name === system));
  const followed = new Set<Dependency>();
  const follow = (from: 'user' | 'provider', to: 'user' | 'provider'): void => {
    const leaving = groupBy(graph.dependencies, (dependency) => dependency[from]);
    const isOfFocus = (each: Dependency): boolean =>
      api === undefined || from === 'user' || each.provider !== system || (each.api ?? api) === api;
    const reached = new Set(centre);
    for (let [front, step] = [centre, 0]; front.length > 0 && step < depth; step++) {
      const found = front.flatMap((name) => leaving.get(name) ?? []).filter(isOfFocus);
      for (const dependency of found) followed.add(dependency);
      front = found.map((dependency) => dependency[to]).filter((name) => reached.size < reached.add(name).size);
    }
  };
  if (direction !== 'providers') follow('provider', 'user');
  // `uses` belongs to a system and not to an API, so an API's providers are shown only on request.
  if (direction === 'providers' || (direction === 'both' && api === undefined)) follow('user', 'provider');
  const names = new Set([...centre, ...[...followed].flatMap(({ user, provider }) => [user, provider])]);
  // Two boxes with no arrow between them would seem to have nothing to do with each other.
  const isBetweenOthers = ({ user, provider }: Dependency): boolean =>
    [user, provider].every((name) => names.has(name) && !centre.includes(name));
  return {
    systems: graph.systems.filter(({ name }) => names.has(name)),
    dependencies: graph.dependencies.filter((each) => followed.has(each) || isBetweenOthers(each)),
  };
}

export function filtered(graph: SystemGraph, filter: MapFilter): SystemGraph {
  const { className, focus } = filter;
  const part = focus === undefined ? graph : aroundFocus(graph, filter);
  if (className === undefined) return part;
  const systems = part.systems.filter(
    ({ name, classes }) => classes.includes(className) || name === parseReference(focus ?? '').system,
  );
  const kept = new Set(systems.map(({ name }) => name));
  return {
    systems,
    dependencies: part.dependencies.filter(({ user, provider }) => kept.has(user) && kept.has(provider)),
  };
}
