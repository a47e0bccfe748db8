import { destinationOf } from '../../catalog/links';
import { formatReference } from '../../model/names';
import { nfc } from '../../syntax/characters';
import { isLocal, percentDecode, percentEncode } from '../../syntax/prose/references';
import type { Span } from '../../syntax/tree';
import type { Context } from '../common/context';
import type { Completions } from './item';

/** The files or the anchors for a link's destination, which starts the span. `typed` is its text up to the cursor. */
export function completePath({ catalog, document }: Context, span: Span, typed: string): Completions | undefined {
  if (typed !== '' && (!isLocal(typed) || typed.startsWith('/'))) return undefined;
  const hash = typed.indexOf('#');
  if (hash >= 0) {
    const found = destinationOf(catalog, document, typed.slice(0, hash + 1));
    const anchors = found.kind === 'heading' ? [...found.target.document.anchors.byName] : [];
    const items = anchors.map(([name, { system, api }]) => ({
      label: `#${name}`,
      kind: 'anchor' as const,
      detail: formatReference({ system: system.head.name, api: api?.name }),
    }));
    return { span: { start: span.start + hash, end: span.end }, items };
  }
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const entries = catalog.files?.hasFolder(document) ? catalog.files.list(document, percentDecode(folder)) : [];
  const items = entries
    .filter(({ name }) => !name.startsWith('.'))
    .map(({ name, isFolder }) => ({
      label: nfc(name) + (isFolder ? '/' : ''),
      insert: percentEncode(nfc(name)) + (isFolder ? '/' : ''),
      kind: isFolder ? ('folder' as const) : ('file' as const),
      continues: isFolder,
    }));
  return { span: { start: span.start + folder.length, end: span.end }, items };
}
