import { elementOf } from '../catalog/targets';
import { slugOfHeading } from '../catalog/anchors';
import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { destinationOf, eachLink, partsOfLink } from '../catalog/links';
import type { Declaration } from '../model/declaration';
import { addChange, type Changes } from './context';

/** A heading's anchor has its name in it. This points the links to the renamed systems and APIs at their new anchors. */
export function addAnchorEdits(catalog: Catalog, names: ReadonlyMap<Declaration, string>, changes: Changes): void {
  const visit = (document: Document): void =>
    eachLink(document, ({ href, span }) => {
      const found = href.includes('#') ? destinationOf(catalog, document, href) : undefined;
      if (found?.kind !== 'heading' || found.id !== undefined || !partsOfLink(href).anchor.includes('--')) return;
      const { document: defining, system, api } = found.target;
      const declaration = api ?? system.head;
      const name = names.get(declaration);
      const hash = document.text.slice(span.start, span.end).indexOf('#');
      if (name === undefined || hash < 0) return;
      const text = slugOfHeading(name, elementOf(defining, declaration).value('cmdb'), declaration.abstract);
      addChange(changes, document, { start: span.start + hash + 1, end: span.end, text });
    });
  for (const document of catalog.documents) if (!document.isVisitor) visit(document);
}
