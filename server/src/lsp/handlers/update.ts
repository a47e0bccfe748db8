import { CancellationToken } from 'vscode-languageserver';
import type { Catalog } from '../../catalog/catalog';
import { CONFIG_NAME } from '../../catalog/config';
import type { Changes } from '../../features/common/context';
import { type FileSystem, finishWaiting, retryUntilFetched } from '../../files/file-system';
import { nameOf, relativePath } from '../../files/paths';
import type { Update } from '../../shared/protocol';
import type { Edit } from '../../syntax/fix';
import type { SourceSpec } from '../../update/source';
import { editorFiles, sourceAt } from '../editor-files';
import { filesAtRisk, reopenFirst } from '../reopen-first';
import type { Session } from '../session';

/** One edit from the first difference to the last, in whole lines. The editor makes it finer. */
function editBetween(before: string, after: string): Edit {
  const [old, now] = [before, after].map((text) => text.split(/(?<=\n)/));
  let [start, end] = [0, 0];
  while (start < Math.min(old.length, now.length) && old[start] === now[start]) start++;
  while (start + end < Math.min(old.length, now.length) && old.at(-1 - end) === now.at(-1 - end)) end++;
  const lengthOf = (count: number): number => old.slice(0, count).join('').length;
  return { start: lengthOf(start), end: lengthOf(old.length - end), text: now.slice(start, now.length - end).join('') };
}

async function updateOf(
  session: Session,
  catalog: Catalog,
  files: FileSystem,
  specsOf: () => SourceSpec[],
  onlyAdds: boolean,
): Promise<Omit<Update, 'sources'> | { refusal: string }> {
  // The importers are not loaded at the server's start.
  const [{ planUpdate }, { reportOfPlan }] = await Promise.all([import('../../update'), import('../../update/report')]);
  const plan = await finishWaiting(retryUntilFetched(files, () => planUpdate(catalog, specsOf(), files, { onlyAdds })));
  const changes: Changes = new Map(
    [...plan.documents].map(([before, after]) => [before, [editBetween(before.text, after.text)]]),
  );
  const narrow = [...changes].find(([document, edits]) => !session.canHold(document, edits));
  if (narrow)
    return {
      refusal: `The encoding of ${session.nameOf(narrow[0])} lacks some letters of its source. Save that as UTF-8 first.`,
    };
  const atRisk = filesAtRisk(session, changes);
  if (atRisk.length > 0) throw reopenFirst(session, atRisk);
  return {
    edit: session.workspaceEdit(changes),
    report: reportOfPlan(catalog, plan, ({ fileName }) => fileName, true, CONFIG_NAME),
  };
}

export function handleUpdate(session: Session): void {
  session.onRequest('apidoc/update', async (choice) => {
    if (session.options.isTrusted === false) return { refusal: 'Sources are read only in a trusted workspace.' };
    const { configuredSources } = await import('../../update/configured');
    // Any document may have changed without the editor reporting it.
    session.reread();
    await session.ready(CancellationToken.None);
    const catalog = session.catalogOf(choice);
    if (catalog?.folder === undefined || catalog.config.sources.length === 0)
      return { refusal: `This catalog has no sources. Import one, or add it to "sources" in ${CONFIG_NAME}.` };
    const { folder, config } = catalog;
    // No watcher tells us of changes to a source, so each is read afresh.
    const files = session.disk ?? editorFiles(session.connection, session.uris);
    const specsOf = (): SourceSpec[] =>
      configuredSources(config.sources, folder, files, {
        mayLeave: false,
        shown: (path) => relativePath(folder, path),
      });
    const result = await updateOf(session, catalog, files, specsOf, false);
    return { ...result, sources: specsOf().map(({ input }) => session.uris.uriOf(input.path)) };
  });

  session.onRequest('apidoc/addApis', async ({ uri, line, sources }) => {
    const entry = session.entryAt(uri);
    const { summary, lines } = entry?.document ?? {};
    const head = (
      summary?.systems.findLast((system) => lines!.lineOf(system.head.headSpan.start) <= line) ?? summary?.systems.at(0)
    )?.head;
    if (entry?.opened?.role !== 'member' || !head?.name || sources.length === 0)
      return { refusal: 'Open the document of a system in the catalog first.' };
    const found = sources.map((source) => ({ ...sourceAt(session, source.uri), apis: source.apis }));
    const specs = found.map(({ path, apis }): SourceSpec => ({
      ref: head.name,
      input: { path, shown: nameOf(path) },
      adds: (name) => apis.includes(name),
      keeps: () => false,
    }));
    const result = await updateOf(session, entry.catalog, found[0].files, () => specs, true);
    return { ...result, system: head.name, sources: sources.map((source) => source.uri) };
  });
}
