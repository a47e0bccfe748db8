import path from 'node:path';
import { realPath } from '../../node/disk';
import { datesOf } from '../../node/site/dates';
import { publish } from '../../node/site/publish';
import { causeOf, counted } from '../../syntax/problem';
import { parse, UsageError } from '../arguments';
import { ofOneCatalog } from '../input/one-catalog';
import { shown } from '../input/paths';
import { select } from '../input/selection';
import { hasParent, tellParent } from '../output/parent-process';
import { note, printable, writeResult } from '../output/streams';
import { countOf, findingsOf } from '../reports/findings';
import { print, REPORTS } from '../reports/problems';

/** Reports progress. A terminal gets one updating line. Other output gets a line per tenth of a long build. */
function progress(): (done: number, total: number) => void {
  const steps = process.stderr.isTTY ? 100 : 10;
  let reached = 0;
  return (done, total) => {
    const step = Math.floor((done * steps) / total);
    if (step === reached) return;
    reached = step;
    if (hasParent()) return tellParent({ kind: 'progress', done, total });
    const line = `Page ${done} of ${total}`;
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${done < total ? line : ''}`);
    else if (total >= 200) note(line);
  };
}

export async function build(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, {
    output: { type: 'string', short: 'o' },
    title: { type: 'string' },
    force: { type: 'boolean' },
    'no-dates': { type: 'boolean' },
  });
  if (!values.output) throw new UsageError('build needs a folder for the site: apidoc build -o DIR.');
  const selected = select(positionals);
  if (selected.entries.length === 0 && selected.gaps.length > 0) {
    print(REPORTS.pretty, findingsOf(selected), 'stderr');
    note('Nothing was built, as no apidoc file could be read.');
    return 1;
  }
  const selection = ofOneCatalog(selected);
  const { catalog, workspace } = selection;

  const findings = findingsOf(selection);
  if (countOf(findings, 'error') > 0) {
    print(
      REPORTS.pretty,
      { ...findings, diagnostics: findings.diagnostics.filter(({ severity }) => severity === 'error') },
      'stderr',
    );
    if (!values.force) {
      tellParent({ kind: 'stoppedByErrors' });
      note('Nothing was built. Fix the errors, or build with --force.');
      return 1;
    }
  }
  for (const { path: file } of selection.leftOut)
    note(`${shown(file!)}: left out, as it only looks like apidoc and nothing refers to it.`);

  const documents = new Set(selection.entries.map(({ document }) => document));
  const systems = catalog.names.flatMap(
    (name) => catalog.definitionsOf(name).find(({ document }) => documents.has(document)) ?? [],
  );
  const roots = catalog.folder
    ? [realPath(catalog.folder)]
    : workspace.saved.roots.map(({ id, reach }) => (reach === 'file' ? path.dirname(id) : id));
  const title = values.title ?? catalog.config.title ?? 'API catalog';
  try {
    const pages = await publish({
      catalog,
      systems,
      title,
      output: path.resolve(values.output),
      roots,
      dates: await datesOf(values['no-dates'] ? [] : systems.map(({ document }) => document.id), note),
      isIgnored: (file) => {
        const { path: located } = workspace.saved.locate(file);
        return workspace.saved.scopeOf(located).skips(located, false);
      },
      onProgress: progress(),
      onNote: note,
    });
    const index = printable(shown(path.resolve(values.output, 'index.html')));
    writeResult(`Built ${counted(pages, 'page')} for ${counted(systems.length, 'system')}: ${index}\n`);
    return 0;
  } catch (error) {
    note(`apidoc: nothing was built: ${causeOf(error)}.`);
    return 1;
  }
}
