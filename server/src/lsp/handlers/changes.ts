import { isAbsolute, relativePath } from '../../files/paths';
import type { Session } from '../session';

export function handleChanges(session: Session): void {
  session.onRequest('apidoc/changes', async (choice) => {
    // Comparing prose needs markdown-it, which the server does not load at its start.
    const { reportOf } = await import('../../changes/report');
    const { workspace, baselines, folders } = session;
    const catalog = session.catalogOf(choice);
    const chosen = choice.uri === undefined ? undefined : session.entryAt(choice.uri);
    const file =
      chosen?.path ?? workspace.entries.find((entry) => entry.catalog === catalog && entry.path !== undefined)?.path;
    if (!catalog || file === undefined) return { refusal: 'There is no apidoc catalog here.' };
    const comparison = await baselines.freshComparison(catalog, file);
    if (typeof comparison === 'string') return { refusal: comparison };

    const top = workspace.files.realPath(folders[0]);
    const uris = new Map<string, string>();
    const report = reportOf([comparison], (document, offset) => {
      const name = isAbsolute(document.id) ? relativePath(top, document.id) : document.id;
      const entry = workspace.entryOfFile(document.id);
      if (entry) uris.set(name, session.uriOfEntry(entry));
      return { file: name, line: document.lines.lineOf(offset) + 1 };
    });
    const unseen = baselines
      .unseenIn(catalog, file)
      .map(({ path, message }) => ({ state: 'new' as const, file: relativePath(top, path), line: 1, message }));
    return {
      revision: baselines.revision,
      report: { ...report, damaged: [...report.damaged, ...unseen] },
      uris: Object.fromEntries(uris),
    };
  });
}
