import path from 'node:path';
import { hierarchyOf, parseReference } from '../../model/names';
import { NameIndex } from '../../model/nearest';
import { loadGraphviz } from '../../node/assets';
import { realPath } from '../../node/disk';
import { graphOfAll } from '../../render/map/graph';
import { dotOf, mermaidOf } from '../../render/map/sources';
import { didYouMean } from '../../rules/rule';
import { DIRECTIONS, filtered, type MapFilter } from '../../shared/map/filter';
import type { SystemGraph } from '../../shared/map/graph';
import { layOut } from '../../shared/map/layout';
import { drawMap } from '../../shared/map/svg';
import { initiallyUnfolded, viewOf } from '../../shared/map/view';
import { counted, listOf, quote } from '../../syntax/problem';
import { oneOf, parse, UsageError } from '../arguments';
import { ofOneCatalog } from '../input/one-catalog';
import { select } from '../input/selection';
import { note, printableJson } from '../output/streams';
import { deliver } from '../output/write-output';
import { countOf, findingsOf } from '../reports/findings';

/** Mermaid's `maxEdges` and `maxTextSize`, which a diagram cannot raise. */
const MERMAID_LIMITS = { arrows: 500, characters: 50_000 };

const WRITERS = {
  svg: async (graph, filter) => {
    const view = viewOf(graph, { ...filter, unfolded: initiallyUnfolded(graph, filter) });
    return `${drawMap(layOut(view, await loadGraphviz()), { title: filter.focus ?? 'All systems', href: () => undefined }).markup}\n`;
  },
  mermaid: (graph, filter) => {
    const view = viewOf(graph, { ...filter, unfolded: 'all' });
    const text = mermaidOf(view);
    if (view.arrows.length > MERMAID_LIMITS.arrows || text.length > MERMAID_LIMITS.characters)
      note(
        `apidoc: Mermaid refuses a map of more than ${MERMAID_LIMITS.arrows} arrows or ${MERMAID_LIMITS.characters} characters, and this one has ${view.arrows.length} and ${text.length}. Use --focus to draw a part.`,
      );
    return text;
  },
  dot: (graph, filter) => dotOf(viewOf(graph, { ...filter, unfolded: 'all' })),
  json: (graph, filter) => `${printableJson(filtered(graph, filter), 2)}\n`,
} satisfies Record<string, (graph: SystemGraph, filter: MapFilter) => string | Promise<string>>;

export async function map(args: string[]): Promise<number> {
  const text = { type: 'string' } as const;
  const { values, positionals } = parse(args, {
    to: text,
    focus: text,
    depth: text,
    direction: text,
    output: { ...text, short: 'o' },
  });
  const write =
    WRITERS[
      oneOf(
        '--to',
        values.to ?? /\.(svg|dot|json)$/.exec(values.output ?? '')?.[1],
        Object.keys(WRITERS) as (keyof typeof WRITERS)[],
      )
    ];
  const direction = oneOf('--direction', values.direction ?? 'both', DIRECTIONS);
  const { depth = '1', output } = values;
  if (!/^(?:\d+|all)$/.test(depth)) throw new UsageError(`--depth must be a whole number or "all", not "${depth}".`);
  const focus = values.focus?.normalize().replace(/^apidoc:/, '');
  if (focus === undefined && (values.depth ?? values.direction) !== undefined)
    throw new UsageError('--depth and --direction need --focus.');

  const selection = ofOneCatalog(select(positionals));
  const { catalog, entries, workspace } = selection;
  if (output !== undefined && workspace.entryOfFile(realPath(path.resolve(output))))
    throw new UsageError(`${output} is a part of the catalog, and is not overwritten.`);
  const named = new Set(entries.map(({ document }) => document));
  const graph = graphOfAll(
    catalog,
    catalog.systems.filter(({ document }) => focus !== undefined || named.has(document)),
  );
  if (focus !== undefined) {
    const { system, api } = parseReference(focus);
    const known =
      api === undefined
        ? [...hierarchyOf(graph.systems.map(({ name }) => name)).keys()].filter(Boolean)
        : [...(catalog.resolve({ system })?.system.apisByName.keys() ?? [])].map((name) => `${system}/${name}`);
    if (!known.includes(focus))
      throw new UsageError(
        `there is no ${api === undefined ? 'system' : 'API'} ${quote(focus)}. ${didYouMean(new NameIndex(known).nearest(focus), api && known.length > 0 ? `Choose among ${listOf(known.slice(0, 10))}.` : 'Write system or system/api.')}`,
      );
  }
  const errors = countOf(findingsOf(selection), 'error');
  if (errors > 0)
    note(`apidoc: the catalog has ${counted(errors, 'error')}, so the map may lack something. See "apidoc check".`);
  return deliver(await write(graph, { focus, direction, depth: depth === 'all' ? Infinity : Number(depth) }), output);
}
