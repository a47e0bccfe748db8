import type { Catalog } from '../catalog/catalog';
import { declarationIn, isDeprecated, type Target, usesOf } from '../catalog/targets';
import { formatReference, hierarchyOf, parseReference } from '../model/names';
import { collapse } from '../model/text';
import type { DocumentSpan } from './common/context';
import { usersOf } from './code-lenses';

/** A row of the Catalog view. `kind` and `name` are all that it takes to ask for its children. */
export interface CatalogRow {
  /** `group` is a name that has subsystems but is not declared itself. */
  readonly kind: 'system' | 'group' | 'api' | 'uses' | 'usedBy' | 'link' | 'unresolved';
  readonly name: string;
  readonly label: string;
  readonly description: string;
  readonly hasChildren: boolean;
  readonly location?: DocumentSpan;
}

function locationOf(target: Target): DocumentSpan {
  return { document: target.document, span: declarationIn(target).nameSpan };
}

function marked(description: string, target: Target | undefined): string {
  return isDeprecated(target) ? ['deprecated', description].filter(Boolean).join(' · ') : description;
}

export function catalogRows(catalog: Catalog, parent?: Pick<CatalogRow, 'kind' | 'name'>): CatalogRow[] {
  const address = parseReference(parent?.name ?? '');
  const target = catalog.resolve(address);
  if (parent?.kind === 'uses') {
    return (target ? usesOf(target.system.head) : []).map((reference) => {
      const used = catalog.resolve(reference);
      const name = formatReference(reference);
      const description = used ? marked(catalog.dataflowOf(reference) ?? '', used) : 'unresolved';
      const location = used ? locationOf(used) : { document: target!.document, span: reference.span };
      return { kind: used ? 'link' : 'unresolved', name, label: name, description, hasChildren: false, location };
    });
  }
  if (parent?.kind === 'usedBy' || parent?.kind === 'api') {
    return usersOf({ catalog }, address).map(({ document, system: { head }, reference }) => {
      const description = parent.kind === 'api' ? 'uses it' : (reference.api ?? '');
      return {
        kind: 'link',
        name: head.name,
        label: head.name,
        description,
        hasChildren: false,
        location: { document, span: reference.span },
      };
    });
  }
  const systems = new Map(catalog.systems.map((definition) => [definition.system.head.name, definition]));
  const below = hierarchyOf(systems.keys());
  const mentioned = new Set(catalog.mentionedNames);
  const subsystems = (below.get(address.system) ?? []).map((name): CatalogRow => {
    const definition = systems.get(name);
    const label = parent ? name.slice(parent.name.length + 1) : name;
    if (!definition) return { kind: 'group', name, label, description: '', hasChildren: true };
    const { head, apis } = definition.system;
    const hasChildren =
      below.get(name)!.length + apis.length + usesOf(head).length > 0 ||
      (mentioned.has(name) && catalog.usersOf(name).length > 0);
    return {
      kind: 'system',
      name,
      label,
      description: marked(collapse(head.abstract), definition),
      hasChildren,
      location: locationOf(definition),
    };
  });
  return parent?.kind === 'system' && target ? [...subsystems, ...contentsOf(catalog, target)] : subsystems;
}

function contentsOf(catalog: Catalog, target: Target): CatalogRow[] {
  const { head, apisByName } = target.system;
  const users = catalog.usersOf(head.name);
  const usedApis = new Set(users.map(({ reference }) => reference.api));
  const apis = [...apisByName.values()].map((api): CatalogRow => {
    const name = formatReference({ system: head.name, api: api.name });
    return {
      kind: 'api',
      name,
      label: api.name,
      description: marked(collapse(api.abstract), { ...target, api }),
      hasChildren: usedApis.has(api.name),
      location: locationOf({ ...target, api }),
    };
  });
  const list = (kind: 'uses' | 'usedBy', label: string, count: number): CatalogRow[] =>
    count > 0 ? [{ kind, name: head.name, label, description: String(count), hasChildren: true }] : [];
  return [...apis, ...list('uses', 'Uses', usesOf(head).length), ...list('usedBy', 'Used by', users.length)];
}
