import type { Catalog } from '../../catalog/catalog';
import { isInside } from '../../files/paths';
import { UsageError } from '../arguments';
import { note } from '../output/streams';
import { shown } from './paths';
import type { Selection } from './selection';

/** Narrows a selection to its outermost catalog, as a site or map shows only one. Throws if there are several. */
export function ofOneCatalog(selection: Selection): Selection & { catalog: Catalog } {
  const all = [...new Set(selection.entries.map(({ catalog }) => catalog))];
  const isAround = (outer: Catalog, inner: Catalog): boolean =>
    outer.folder === undefined || (inner.folder !== undefined && isInside(inner.folder, outer.folder));
  const catalog = all.find((outer) => all.every((inner) => isAround(outer, inner)));
  if (all.length === 0) throw new UsageError('the paths hold no apidoc file to publish.');
  if (!catalog)
    throw new UsageError(
      `the paths hold several catalogs: ${all.map(({ folder }) => shown(folder!)).join(', ')}. Name one at a time.`,
    );
  for (const other of all)
    if (other !== catalog) note(`${shown(other.folder!)}: left out, as it is a catalog of its own.`);
  const configFiles = selection.configFiles.filter(({ folder }) => folder === catalog.folder);
  const gaps = selection.gaps.filter(
    ({ configFile }) =>
      configFile?.folder === catalog.folder || !all.some(({ folder }) => folder === configFile?.folder),
  );
  return {
    ...selection,
    catalog,
    configFiles,
    gaps,
    entries: selection.entries.filter((entry) => entry.catalog === catalog),
  };
}
