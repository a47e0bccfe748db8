import type { Catalog } from '../../catalog/catalog';
import { type Definition, type Mention, usesOf } from '../../catalog/targets';
import type { Reference } from '../../model/references';
import { collapse } from '../../model/text';
import type { Dependency, SystemGraph, SystemNode } from '../../shared/map/graph';

/** More neighbours than this make a picture that nobody can read. The tables beside it have them all. */
const MAX_NEIGHBOURS = 24;

function dependencyOf(catalog: Catalog, user: Definition, reference: Reference): Dependency {
  const target = catalog.resolve(reference, user.document);
  const dataflow = catalog.dataflowOf(reference, user.document) ?? 'pull';
  return {
    user: user.system.head.name,
    provider: reference.system,
    api: reference.api,
    dataflow,
    unresolved: !target,
    deprecated: target?.api?.deprecated || undefined,
  };
}

function graphOf(catalog: Catalog, known: readonly Definition[], dependencies: Dependency[]): SystemGraph {
  const used = new Set(dependencies.map(({ provider }) => provider));
  const systems = new Map<string, SystemNode>();
  const add = (name: string, definition: Definition | undefined): void => {
    const classes = definition ? catalog.classesOf(definition.system, used.has(name)) : [];
    systems.set(name, {
      name,
      abstract: collapse(definition?.system.head.abstract ?? ''),
      classes,
      deprecated: definition?.system.head.deprecated || undefined,
      unresolved: !definition,
    });
  };
  for (const definition of known) add(definition.system.head.name, definition);
  for (const { user, provider } of dependencies) {
    for (const name of [user, provider]) if (!systems.has(name)) add(name, catalog.resolve({ system: name }));
  }
  return { systems: [...systems.values()], dependencies };
}

/** The given systems, and whatever they use. */
export function graphOfAll(catalog: Catalog, systems: readonly Definition[] = catalog.systems): SystemGraph {
  const dependencies = systems.flatMap((user) =>
    usesOf(user.system.head).map((reference) => dependencyOf(catalog, user, reference)),
  );
  return graphOf(
    catalog,
    systems,
    dependencies.filter(({ provider }) => provider !== ''),
  );
}

/** One system, what it uses and what uses it. */
export function neighboursOf(
  catalog: Catalog,
  centre: Definition,
  users: readonly Mention[],
): SystemGraph & { omitted: number } {
  const { name } = centre.system.head;
  const all = [
    ...usesOf(centre.system.head).map((reference) => dependencyOf(catalog, centre, reference)),
    ...users
      .filter(({ system }) => system !== centre.system)
      .map((user) => dependencyOf(catalog, user, user.reference)),
  ].filter(({ user, provider }) => user !== '' && provider !== '');
  const other = ({ user, provider }: Dependency): string => (user === name ? provider : user);
  const neighbours = [...new Set(all.map(other))];
  const shown = new Set(neighbours.slice(0, MAX_NEIGHBOURS));
  return {
    ...graphOf(
      catalog,
      [centre],
      all.filter((dependency) => shown.has(other(dependency))),
    ),
    omitted: neighbours.length - shown.size,
  };
}
