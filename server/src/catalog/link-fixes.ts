import type { LocalLink } from '../model/references';
import { nfc } from '../syntax/characters';
import type { Fix } from '../syntax/fix';
import { quote } from '../syntax/problem';
import type { Document } from './document';
import { inStyleOf, setLinkPath } from './link-edits';

const MAX_CANDIDATES = 5;

/** How many segments two paths share at their ends: 2 for `a/img/x.png` and `b/img/x.png`. */
function sharedEnd(a: string, b: string): number {
  const [first, second] = [a, b].map((path) =>
    nfc(path)
      .split('/')
      .filter((name) => !/^\.{0,2}$/.test(name))
      .reverse(),
  );
  const differs = first.findIndex((name, index) => name !== second[index]);
  return differs < 0 ? first.length : differs;
}

/**
 * The fixes that point a dead link at files of the same name in other folders. The file whose folders best match the
 * link's comes first. It is the preferred fix, unless the next file matches equally well.
 */
export function fixesForMovedFile(
  document: Document,
  link: LocalLink,
  path: string,
  sameName: readonly string[],
): Fix[] {
  const ranked = sameName
    .map((each) => ({ path: inStyleOf(path, each), shared: sharedEnd(path, each) }))
    .sort((a, b) => b.shared - a.shared || a.path.length - b.path.length || (a.path < b.path ? -1 : 1));
  return ranked.slice(0, MAX_CANDIDATES).flatMap((each, index) => {
    const edit = setLinkPath(document, link, each.path);
    const unlikely = index > 0 || each.shared === ranked.at(1)?.shared;
    return edit ? [{ title: `Change to ${quote(each.path)}`, edits: [edit], unlikely }] : [];
  });
}
