import type { Anchor } from '../../catalog/anchors';
import { Document } from '../../catalog/document';
import { setLinkAnchor } from '../../catalog/link-edits';
import { eachLink, partsOfLink } from '../../catalog/links';
import { applyEdits } from '../../syntax/edits';
import type { Edit } from '../../syntax/fix';
import { addChange, type Changes, type Context, Refusal } from '../common/context';

/** Returns an anchor's new name after some edits, or undefined if the old name still works. */
type NewName = (name: string) => string | undefined;

/** A rename adds no heading and removes none, so the anchors before and after it pair up in order. */
function newNamesIn(document: Document, edits: readonly Edit[]): NewName {
  const edited = new Document(applyEdits(document.text, edits), document);
  const [before, after] = [document.anchors.all, edited.anchors.all];
  const successors = new Map<Anchor | undefined, Anchor>(
    before.length === after.length ? before.map((anchor, index) => [anchor, after[index]]) : [],
  );
  return (name) => {
    const successor = successors.get(document.anchors.find(name));
    if (!successor || successor === edited.anchors.find(name) || successor !== edited.anchors.find(successor.name))
      return undefined;
    return (/^user-content-/i.exec(name)?.[0] ?? '') + successor.name;
  };
}

/**
 * Adds the edits that keep the links in `linking` pointing at their headings. An anchor is made of its heading's words,
 * and a repeated heading gets a number: `#usage-1`. So a rename can also change the anchors of headings that it does
 * not touch.
 */
export function addAnchorEdits(linking: readonly Context[], changes: Changes): void {
  const renamed = new Map([...changes].map(([document, edits]) => [document.id, { document, edits: [...edits] }]));
  const known = new Map<string, NewName>();
  const newNameIn = (id: string, name: string): string | undefined => {
    const file = renamed.get(id);
    if (file && !known.has(id)) known.set(id, newNamesIn(file.document, file.edits));
    return known.get(id)?.(name);
  };
  for (const { catalog, document } of linking.filter((each) => !each.document.isDetached)) {
    eachLink(document, (link) => {
      const { path, anchor } = partsOfLink(link.href);
      if (anchor === '' || path.startsWith('/')) return;
      const id =
        path === '' ? document.id : catalog.files?.hasFolder(document) && catalog.files.find(document, path)?.id;
      const name = id ? newNameIn(id, anchor) : undefined;
      if (name === undefined) return;
      const edit = setLinkAnchor(document, link, name);
      const place = `${document.fileName}, line ${document.lines.lineOf(link.span.start) + 1}`;
      if (!edit)
        throw new Refusal(`A link comes from an entity or is split by CDATA in ${place}. Write it out there first.`);
      addChange(changes, document, edit);
    });
  }
}
