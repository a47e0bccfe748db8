import { verdictOf } from '../catalog/verdict';
import type { FileSystem } from '../files/file-system';
import { nameOf } from '../files/paths';
import { buildModel } from '../model/build';
import { firstTagIn } from '../model/conventions';
import { synopsisLine } from '../model/derived';
import { GRAMMAR } from '../model/schema';
import type { Imported } from '../shared/protocol';
import { read } from '../syntax/read';
import { convertPath } from './convert-path';
import { formatOfSource } from './detect';
import { importSourceOf } from './import/source';
import { seriesOf } from './import/sql/migrations';
import { Notes } from './outcome';

const MAX_STEM = 60;

/** Imports a file, and says what the editor's questions need. Its dialog takes no folder, so one migration stands for all. */
export function importForEditor(
  files: FileSystem,
  chosen: string,
  to: 'xml' | 'md',
  apis: readonly string[] | undefined,
): Omit<Imported, 'uri'> & { path: string } {
  const [path, notes] = [seriesOf(chosen) ?? chosen, new Notes()];
  const input = { path, shown: nameOf(path) };
  const from = path === chosen ? undefined : 'sql';
  if (from) notes.add(`read all the migrations in ${input.shown}`);
  const text = convertPath(files, { input, from, to, apis, lossy: to === 'md' }, notes);
  const form = to === 'xml' ? 'xml' : 'markdown';
  const [first] = buildModel(read(text, form, GRAMMAR, { isFinal: true })).systems;
  const stem = (first?.refname ?? '')
    .replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '-')
    .replace(/^[.-]+/, '')
    .slice(0, MAX_STEM);
  return {
    text,
    path,
    // The editor has no flags.
    notes: notes.lines
      .filter((line) => !line.endsWith('--split'))
      .map((line) => line.replace(/say so with --header$/, 'paste it into the csv-file, and use the quick fix')),
    stem: stem || 'imported',
    // The name has to show that it is apidoc if the content does not.
    extension: verdictOf(text, form).kind === 'apidoc' ? `.${to}` : `.apidoc.${to}`,
    format: from ?? formatOfSource(importSourceOf(files, input, new Notes())),
    system: first?.refname ?? '',
    apis: (first?.apis ?? []).map(({ refname, synopsis, description }) => ({
      tag: firstTagIn(description?.text ?? ''),
      name: refname,
      summary: synopsis.map(synopsisLine).join(', '),
    })),
  };
}
