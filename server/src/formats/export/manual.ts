import { contentTypeOf, synopsisLine } from '../../model/derived';
import { formatReference } from '../../model/names';
import type { Api, Column, Header, HttpService, Synopsis, System } from '../../model/types';
import { percentEncode, SCHEME } from '../../syntax/prose/references';
import { type PrintBlock, blocksOfProse, type Run } from './print-blocks';

/** A titled part of a manual page. It is never empty. */
export interface Section {
  readonly title: string;
  readonly blocks: readonly PrintBlock[];
}

function plain(text: string | undefined): Run[] {
  return text ? [{ text }] : [];
}

function literal(text: string | undefined): Run[] {
  return text ? [{ text, style: 'code' }] : [];
}

function reference(name: string): Run[] {
  return name ? [{ text: name, href: SCHEME + percentEncode(name) }] : [];
}

function code(text: string | undefined): PrintBlock[] {
  return text ? [{ kind: 'code', text }] : [];
}

function table(titles: readonly string[], rows: readonly Run[][][]): PrintBlock[] {
  return rows.length > 0 ? [{ kind: 'table', head: titles.map(plain), rows }] : [];
}

function facts(pairs: readonly (readonly [string, string | undefined])[]): PrintBlock[] {
  const runs = pairs
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value], index) => [{ text: `${index > 0 ? '\n' : ''}${name}: ` }, ...literal(value)]);
  return runs.length > 0 ? [{ kind: 'paragraph', runs }] : [];
}

function headerFacts(headers: readonly Header[]): [string, string][] {
  return headers.filter(({ name }) => name.toLowerCase() !== 'content-type').map(({ name, value }) => [name, value]);
}

function columns(all: readonly Column[]): PrintBlock[] {
  return table(
    ['Column', 'Type', 'Description'],
    all.map(({ name, type, text }) => [literal(name), plain(type), plain(text)]),
  );
}

function httpDetails(service: HttpService): PrintBlock[] {
  const params = service.params.map((param) => {
    const use = param.default === undefined ? (param.optional ? 'optional' : 'required') : `default "${param.default}"`;
    return [
      literal(param.name),
      plain(param.type),
      plain(`${use}, in the ${param.in === 'url' ? 'URL' : param.in}`),
      plain(param.text),
    ];
  });
  const enctype = service.params.some((param) => param.in === 'body') ? service.enctype : undefined;
  return [
    ...facts([['Content-Type', contentTypeOf(service)], ['Body encoding', enctype], ...headerFacts(service.headers)]),
    ...table(['Parameter', 'Type', 'Use', 'Description'], params),
    ...code(service.content),
    ...service.responses.flatMap((response): PrintBlock[] => [
      {
        kind: 'heading',
        runs: plain(
          `Response ${response.code} ${response.message}`.trim() + (response.label ? `: ${response.label}` : ''),
        ),
      },
      ...facts([['Content-Type', contentTypeOf(response)], ...headerFacts(response.headers)]),
      ...code(response.content),
    ]),
  ];
}

/** What a synopsis says beyond its signature. */
function detailsOf(synopsis: Synopsis): PrintBlock[] {
  if (synopsis.kind === 'httpservice') return httpDetails(synopsis);
  if (synopsis.kind === 'dbtable' || synopsis.kind === 'dbview') return columns(synopsis.columns);
  if (synopsis.kind !== 'file') return [];
  const { csv, xml } = synopsis;
  return [
    ...facts([
      ['Content-Type', synopsis.contentType],
      ['Charset', synopsis.charset],
      ['Separator', csv?.separator],
      ['End of line', csv?.eol],
      ['Escape', csv?.escape],
      ['Schema', xml?.schema],
    ]),
    ...code(synopsis.content),
    ...columns(csv?.columns ?? []),
    ...blocksOfProse(xml && { format: 'xhtml', text: xml.xhtml }),
  ];
}

export function signatureOf(synopsis: Synopsis): string {
  if (synopsis.kind === 'command') return synopsis.text;
  return synopsis.kind === 'funcsynopsis'
    ? synopsis.prototypes.join('\n')
    : synopsis.kind === 'other'
      ? synopsis.xml
      : synopsisLine(synopsis);
}

function sections(all: Record<string, PrintBlock[]>): Section[] {
  return Object.entries(all)
    .filter(([, blocks]) => blocks.length > 0)
    .map(([title, blocks]) => ({ title, blocks }));
}

/** Leaves out the name, the abstract and the signatures, which each format places itself. */
export function sectionsOfApi(api: Api): Section[] {
  const details = api.synopsis.flatMap((synopsis): PrintBlock[] => {
    const blocks = detailsOf(synopsis);
    return api.synopsis.length > 1 && blocks.length > 0
      ? [{ kind: 'heading', runs: literal(synopsisLine(synopsis)) }, ...blocks]
      : blocks;
  });
  return sections({
    Description: blocksOfProse(api.description),
    Interface: [...facts([['Dataflow', api.dataflow]]), ...details],
    Examples: blocksOfProse(api.examples),
  });
}

export function sectionsOfSystem(system: System): Section[] {
  const links = system.links.map(({ href, role, text }): PrintBlock[] => [
    { kind: 'paragraph', runs: [{ text: text || href || 'link', href }, ...plain(role && ` (${role})`)] },
  ]);
  return sections({
    Description: [
      ...blocksOfProse(system.description),
      ...facts([
        ['Classes', system.classes.join(', ') || undefined],
        ['CMDB', system.cmdb],
      ]),
    ],
    Uses: table(
      ['System or API', 'Dataflow', 'For'],
      system.uses.map(({ ref, dataflow, text }) => [reference(ref), plain(dataflow), plain(text)]),
    ),
    APIs: table(
      ['API', 'Abstract'],
      system.apis.map((api) => [
        reference(formatReference({ system: system.refname, api: api.refname })),
        plain(api.abstract),
      ]),
    ),
    'See also': links.length > 0 ? [{ kind: 'list', items: links }] : [],
  });
}
