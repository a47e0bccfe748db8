import type { Catalog } from '../../catalog/catalog';
import { setLinkPath } from '../../catalog/link-edits';
import { destinationOf, eachLink, partsOfLink } from '../../catalog/links';
import { addressOf } from '../../catalog/targets';
import { type Address, formatReference } from '../../model/names';
import { nfc } from '../../syntax/characters';
import { addChange, type Changes } from '../common/context';

/** Updates the names of systems and APIs in links to the site's pages, such as `../hr/pay.html`. */
export function addPageLinkEdits(catalog: Catalog, renamed: (address: Address) => Address, changes: Changes): void {
  for (const document of catalog.documents.filter(({ isDetached }) => !isDetached)) {
    eachLink(document, (link) => {
      const path = nfc(partsOfLink(link.href).path);
      const found = path.endsWith('.html') ? destinationOf(catalog, document, link.href) : undefined;
      if (found?.kind !== 'heading') return;
      const before = addressOf(found.target);
      const after = renamed(before);
      // The page of an API in the same file may be named without its system.
      const isWhole = `/${path}`.endsWith(`/${formatReference(before)}.html`);
      const [from, to] = [before, after].map((each) => `${isWhole ? formatReference(each) : each.api}.html`);
      if (from === to || !path.endsWith(from)) return;
      const edit = setLinkPath(document, link, path.slice(0, -from.length) + to);
      if (edit) addChange(changes, document, edit);
    });
  }
}
