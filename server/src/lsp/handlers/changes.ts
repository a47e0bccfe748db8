import { markdownOf, reportOf } from '../../changes/report';
import { isInside, nameOf, pathBelow } from '../../files/paths';
import type { Session } from '../session';

export function handleChanges(session: Session): void {
  session.onRequest('apidoc/changes', async (choice) => {
    const { workspace, baselines, folders } = session;
    const catalog = session.catalogOf(choice);
    const chosen = choice.uri === undefined ? undefined : session.entryAt(choice.uri);
    const file =
      chosen?.path ?? workspace.entries.find((entry) => entry.catalog === catalog && entry.path !== undefined)?.path;
    if (!catalog || file === undefined) return { refusal: 'There is no apidoc catalog here.' };
    const comparison = await baselines.freshComparison(catalog, file);
    if (typeof comparison === 'string') return { refusal: comparison };

    const top = workspace.files.realPath(folders[0]);
    const present = new Set<string>();
    const report = reportOf([comparison], (document, offset) => {
      const name = isInside(document.id, top) ? pathBelow(top, document.id) : nameOf(document.id);
      if (isInside(document.id, top) && workspace.entryOfFile(document.id)) present.add(name);
      return { file: name, line: document.lines.lineOf(offset) + 1 };
    });
    // A path that starts with "/" goes from the workspace's first folder.
    const markdown = markdownOf(report, (place) =>
      present.has(place.file)
        ? `/${place.file.split('/').map(encodeURIComponent).join('/')}#L${place.line}`
        : undefined,
    );
    return { markdown };
  });
}
