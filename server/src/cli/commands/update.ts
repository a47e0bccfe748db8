import path from 'node:path';
import type { Catalog } from '../../catalog/catalog';
import { CONFIG_NAME } from '../../catalog/config';
import type { FileSystem } from '../../files/file-system';
import { parseReference } from '../../model/names';
import { DISK } from '../../node/disk';
import { didYouMean } from '../../rules/rule';
import type { Report } from '../../shared/change-report';
import { UPDATE_FORMATS } from '../../shared/formats';
import { listOf } from '../../syntax/problem';
import { planUpdate } from '../../update';
import { configuredSources, matcherOf } from '../../update/configured';
import { covers } from '../../update/matching';
import { reportOfPlan } from '../../update/report';
import type { SourceSpec } from '../../update/source';
import { HEADER_FLAGS, headerFlagOf, oneOf, parse, UsageError } from '../arguments';
import { cwd, shown } from '../input/paths';
import { select } from '../input/selection';
import { requireReadable } from '../input/snapshots';
import { STANDARD_INPUT, withStandardInput } from '../input/standard-input';
import { rewriteAll } from '../output/rewrite-file';
import { note, writeResult } from '../output/streams';
import { DIFF_REPORTS } from '../reports/changes';

const OPTIONS = {
  check: { type: 'boolean' },
  add: { type: 'string', multiple: true },
  format: { type: 'string', default: 'pretty' },
  from: { type: 'string' },
  'allow-outside': { type: 'boolean' },
  ...HEADER_FLAGS,
} as const;

type Values = ReturnType<typeof parse<typeof OPTIONS>>['values'];

/** A catalog's sources: the one that the call names, or else those of its configuration that concern `ref`. */
function sourcesOf(
  catalog: Catalog,
  ref: string | undefined,
  given: string | undefined,
  values: Values,
  files: FileSystem,
): SourceSpec[] {
  const [adds, header] = [matcherOf(values.add ?? [], files), headerFlagOf(values)];
  const from = values.from === undefined ? undefined : oneOf('--from', values.from, UPDATE_FORMATS);
  const configured = configuredSources(catalog.config.sources, catalog.folder ?? cwd, files, {
    mayLeave: values['allow-outside'] ?? false,
    shown,
  }).filter(
    (each) => ref === undefined || covers(ref, parseReference(each.ref)) || covers(each.ref, parseReference(ref)),
  );
  if (given === undefined)
    return configured.map((each) => ({
      ...each,
      header: header ?? each.header,
      adds: (name) => adds(name) || each.adds(name),
    }));
  const input =
    given === '-' ? { path: STANDARD_INPUT, shown: 'standard input' } : { path: path.resolve(given), shown: given };
  return [{ ref: ref!, input, from, header, adds, keeps: (name) => configured.some((each) => each.keeps(name)) }];
}

function catalogsFor(all: readonly Catalog[], ref: string | undefined, mayBeNew: boolean): readonly Catalog[] {
  if (ref === undefined) return all;
  const { system, api } = parseReference(ref);
  const own = all.filter((catalog) => catalog.names.some((name) => covers(system, { system: name })));
  if (own.length === 0) {
    const meant = all.flatMap((catalog) => catalog.nearestSystem(system) ?? []).at(0);
    const advice = DISK.kindOf(ref)
      ? 'Name the system first: apidoc update SYSTEM SOURCE.'
      : didYouMean(meant, 'Start one with "apidoc convert".');
    throw new UsageError(`there is no system "${system}". ${advice}`);
  }
  if (api !== undefined && !mayBeNew && !own.some((catalog) => catalog.resolve({ system, api })))
    throw new UsageError(`"${system}" has no API "${api}". To add it from a source, give --add '*'.`);
  if (own.length > 1) throw new UsageError(`several catalogs have "${system}". Run this in the folder of one.`);
  return own;
}

export async function update(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, OPTIONS);
  const write =
    DIFF_REPORTS[oneOf('--format', values.format, Object.keys(DIFF_REPORTS) as (keyof typeof DIFF_REPORTS)[])];
  const [ref, given] = [positionals.at(0)?.normalize(), positionals.at(1)];
  if (positionals.length > 2 || positionals.includes(''))
    throw new UsageError('update takes a system or an API, and perhaps its source: apidoc update hr hr.sql');
  if (values.from !== undefined && given === undefined)
    throw new UsageError('--from needs a source. In the configuration, write "from" in its entry.');

  const files = given === '-' ? await withStandardInput(DISK) : DISK;
  const { workspace, configFiles } = select([]);
  requireReadable(workspace);
  const problems = configFiles.flatMap(({ file, problems }) =>
    problems.map(({ message }) => `${shown(file)}: ${message}`),
  );
  problems.forEach(note);
  const plans = catalogsFor(workspace.catalogs, ref, values.add !== undefined).flatMap((catalog) => {
    const specs = sourcesOf(catalog, ref, given, values, files);
    return specs.length > 0 ? { catalog, plan: planUpdate(catalog, specs, files, { only: ref }) } : [];
  });
  if (plans.length === 0)
    throw new UsageError(
      `${ref ?? 'the catalog'} has no source. Name one, as in "apidoc update hr hr.sql", or add it to "sources" in ${CONFIG_NAME}.`,
    );

  const edited = plans.flatMap(({ plan }) =>
    [...plan.documents].map(([before, { text }]) => ({ entry: workspace.entryOf(before)!, text })),
  );
  const isWritten = !values.check && rewriteAll(workspace, edited);
  const reports = plans.map(({ catalog, plan }) =>
    reportOfPlan(
      catalog,
      plan,
      ({ id }) => shown(workspace.entryOfFile(id)?.path ?? id),
      isWritten,
      shown(path.join(catalog.folder ?? cwd, CONFIG_NAME)),
    ),
  );
  const report: Required<Report> = {
    changes: reports.flatMap(({ changes }) => changes),
    notCompared: reports.flatMap(({ notCompared }) => notCompared),
    damaged: [],
    notes: reports.flatMap(({ notes = [] }) => notes),
    remarks: reports.flatMap(({ remarks = [] }) => remarks),
  };
  report.remarks.forEach(note);
  writeResult(write(report, process.stdout.isTTY && process.stdout.hasColors()));
  const names = listOf(
    edited.map(({ entry }) => shown(entry.path!)),
    'and',
  );
  if (edited.length > 0 && (isWritten || values.check))
    note(isWritten ? `Updated ${names}.` : `Nothing was written. Without --check, ${names} would be updated.`);

  const has = (kind: string): boolean => report.notes.some((each) => each.kind === kind);
  if (plans.some(({ plan }) => plan.lacksSource)) return 2;
  // A mistake in the configuration may have cost a source.
  return has('error') || problems.length > 0 || (values.check ? edited.length > 0 || has('todo') : !isWritten) ? 1 : 0;
}
