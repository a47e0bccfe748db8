import path from 'node:path';
import { type CancellationToken, LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { destinationOf } from '../../catalog/links';
import { catalogRows } from '../../features/catalog-tree';
import { followUp } from '../../features/follow-up';
import { jumpOf } from '../../features/local-links';
import { surroundingsAt } from '../../features/surroundings';
import { closingTagAt } from '../../features/typing';
import { ConversionError, Notes } from '../../formats/outcome';
import { parseReference } from '../../model/names';
import type { CatalogNode, Params, Requests, Result } from '../../protocol';
import { graphOfAll } from '../../render/map/graph';
import { loadGraphviz } from '../../node/assets';
import { adoption } from './adopt';
import { completionsAt } from './completion';
import { type Session, textEdits } from '../session';
import { pathOf } from '../uris';

function nodesUnder(session: Session, parent: CatalogNode | undefined): CatalogNode[] {
  const { catalogs } = session;
  if (!parent && catalogs.length > 1) {
    return catalogs.map((each) => {
      const label = each.config.title ?? (each.folder === undefined ? 'Workspace' : path.basename(each.folder));
      return {
        catalog: session.keyOfCatalog(each),
        kind: 'catalog',
        name: '',
        label,
        description: '',
        hasChildren: true,
      };
    });
  }
  const catalog = session.catalogOf(parent ?? {});
  const rows = catalog
    ? catalogRows(catalog, !parent || parent.kind === 'catalog' ? undefined : { kind: parent.kind, name: parent.name })
    : [];
  return rows.map(({ location, ...row }) => ({
    ...row,
    catalog: session.keyOfCatalog(catalog!),
    location: location && session.locationOf(location),
  }));
}

/** Our own requests. The renderer and the other formats are loaded when one first needs them. */
export function handleExtensions(session: Session): void {
  const on = <Method extends keyof Requests>(
    method: Method,
    handle: (params: Params<Method>) => Result<Method> | Promise<Result<Method>>,
  ): void => {
    session.connection.onRequest(method, async (params: Params<Method> | null, token: CancellationToken) => {
      session.greet();
      // Its answer is an edit that names no version.
      if (method === 'apidoc/closingTag') await session.readyFor((params as Params<'apidoc/closingTag'>).uri, token);
      else await session.ready(token);
      return handle(params ?? {});
    });
  };

  on('apidoc/preview', async ({ uri, known, imageBase }) => {
    const [{ renderPreview }, graphviz] = await Promise.all([import('../../render/preview'), loadGraphviz()]);
    const open = session.entryAt(uri);
    // What the editor has decoded wrongly is shown as it is on disk.
    const entry = open?.opened?.misdecoded ? session.workspace.entryOfFile(open.document.id) : open;
    if (!entry) return null;
    const has = new Set(known);
    const blocks = renderPreview(entry.catalog, entry.document, { base: imageBase, graphviz });
    return {
      servers: entry.catalog.config.servers,
      blocks: blocks.map((block) => (has.has(block.key) ? { key: block.key, line: block.line } : block)),
    };
  });

  on('apidoc/map', (choice) => {
    const catalog = session.catalogOf(choice);
    return catalog ? { catalog: session.keyOfCatalog(catalog), graph: graphOfAll(catalog) } : null;
  });

  on('apidoc/catalog', ({ parent }) => nodesUnder(session, parent));

  on('apidoc/locate', ({ reference, ...choice }) => {
    const from = choice.uri === undefined ? undefined : session.entryAt(choice.uri)?.document;
    const target = session.catalogOf(choice)?.resolve(parseReference(reference), from);
    return target ? session.locationOfTarget(target) : null;
  });

  on('apidoc/follow', ({ uri, href }) => {
    const entry = session.entryAt(uri);
    const jump = entry && jumpOf(destinationOf(entry.catalog, entry.document, href));
    return jump ? { location: session.locationOfJump(jump), isApidoc: 'document' in jump } : null;
  });

  on('apidoc/closingTag', ({ uri, position }) => {
    const entry = session.entryAt(uri);
    return (entry && !entry.document.failure && closingTagAt(entry, entry.document.lines.offsetAt(position))) || null;
  });

  on('apidoc/followUp', ({ uri, since, closesTags }) => {
    const entry = session.entryAt(uri);
    if (!entry?.opened || entry.document.failure) return null;
    const { document, opened } = entry;
    const found = since.flatMap((range) => followUp(entry, document.lines.spanOf(range), closesTags) ?? []);
    return {
      version: opened.version,
      followUps: found.map((each) => ({ ...each, edits: textEdits(document, each.edits) })),
    };
  });

  on('apidoc/cursor', ({ uri, position, afterLetter }) => {
    const entry = session.entryAt(uri);
    return {
      surroundings: entry && surroundingsAt(entry, entry.document.lines.offsetAt(position)),
      suggests: Boolean(afterLetter && completionsAt(session, uri, position, false)?.items.length),
    };
  });

  on('apidoc/adopt', ({ uri }) => {
    const file = pathOf(uri);
    if (file === undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, 'Save the file first.');
    const { saved } = session.workspace;
    const located = saved.locate(file).path;
    return adoption(uri, located, saved.scopeOf(located).configFile);
  });

  on('apidoc/convert', async ({ uri, to, output, lossy }) => {
    const { convertPath } = await import('../../formats/convert-path');
    const entry = session.entryAt(uri);
    if (!entry || entry.document.failure)
      return { refusal: entry?.document.failure?.message ?? 'This file is not apidoc.' };
    const { form, text, quiet } = entry.document;
    const notes = new Notes();
    try {
      const from = quiet ? undefined : form === 'xml' ? 'xml' : 'md';
      return {
        text: convertPath({ input: entry.path ?? 'Untitled', text, from, to, lossy, output: pathOf(output) }, notes),
        notes: notes.lines,
      };
    } catch (error) {
      if (error instanceof ConversionError) return { refusal: error.message };
      throw error;
    }
  });
}
