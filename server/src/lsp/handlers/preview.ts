import type { PreviewCache } from '../../render/preview';
import type { Graphviz } from '../../shared/map/graphviz';
import type { Session } from '../session';

export function handlePreview(session: Session): void {
  const cache: PreviewCache = new WeakMap();
  // Graphviz is loaded once for the session, as each load compiles its WebAssembly.
  let loading: Promise<Graphviz> | undefined;
  session.onRequest('apidoc/preview', async ({ uri, known, imageBase }) => {
    // The renderer is loaded when it is first needed.
    const [{ renderPreview }, graphviz] = await Promise.all([
      import('../../render/preview'),
      (loading ??= session.host.loadGraphviz(session.options.assets)),
    ]);
    const open = session.entryAt(uri);
    // What the editor has decoded wrongly is shown as it is on disk.
    const entry = open?.opened?.misdecoded ? session.workspace.entryOfFile(open.document.id) : open;
    if (!entry) return null;
    const has = new Set(known);
    const blocks = renderPreview(entry.catalog, entry.document, { base: imageBase, graphviz, cache });
    return {
      servers: entry.catalog.config.servers,
      blocks: blocks.map((block) => (has.has(block.key) ? { key: block.key, line: block.line } : block)),
    };
  });
}
