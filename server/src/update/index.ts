import { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import type { FileSystem } from '../files/file-system';
import { parentOf, relativePath } from '../files/paths';
import { formatOfSource } from '../formats/detect';
import { importSourceOf } from '../formats/import/source';
import { rewriteLinks } from '../formats/links';
import { ConversionError, Notes } from '../formats/outcome';
import { groupBy } from '../model/group-by';
import { type Address, formatReference, parseReference } from '../model/names';
import type { System } from '../model/types';
import type { UpdateNote } from '../shared/change-report';
import { FORMATS } from '../shared/formats';
import { percentDecode, percentEncode, SCHEME } from '../syntax/prose/references';
import { CannotUpdate, updated, type Work } from './documents';
import { filesOf } from './files';
import { covers, type Match, Matcher, type Tell } from './matching';
import { operationsIn } from './operations';
import type { Source, SourceSpec } from './source';
import { SourceUnavailable } from './source';
import { tablesOf } from './tables';

/** What an update would do. Nothing has been written yet. */
export interface Plan {
  /** Each document that changes, with its new version. */
  readonly documents: ReadonlyMap<Document, Document>;
  /** The catalog with the new versions. */
  readonly catalog: Catalog;
  readonly notes: readonly { readonly kind: UpdateNote['kind']; readonly message: string; readonly about: Address }[];
  /** What the importers say of the sources. */
  readonly remarks: readonly string[];
  /** True if a source does not exist, or may not be read. */
  readonly lacksSource: boolean;
}

export interface UpdateOptions {
  /** Only this system, with its subsystems, or this API. */
  readonly only?: string;
  /** Leaves the APIs that are there as they are. */
  readonly onlyAdds?: boolean;
}

function readSource(catalog: Catalog, files: FileSystem, spec: SourceSpec, notes: Notes): Source {
  const { input } = spec;
  spec.guard?.(input);
  if (files.kindOf(input.path) === undefined)
    throw new SourceUnavailable(`${input.shown}: there is no such file or folder`);
  const reader = importSourceOf(files, input, notes, spec);
  const format = spec.from ?? formatOfSource(reader);
  if (format === 'sql') return tablesOf(spec, reader, notes);
  if (format === 'csv') return filesOf(spec, reader);
  if (format === 'openapi') return operationsIn(spec, reader, catalog, notes);
  const isFolder = files.kindOf(input.path) === 'folder';
  throw new ConversionError(
    `${input.shown}: ${isFolder ? 'it holds no SQL or CSV file' : `this is ${FORMATS[format].title}, and a source must be SQL, CSV or OpenAPI`}`,
  );
}

/**
 * An import links to its own APIs and systems, and to the headings of their descriptions. In the catalog those may be
 * elsewhere, or absent. `current` gives a system's document as it now stands.
 */
function linkFitter(matches: readonly Match[], current: (system: string) => Document | undefined): Work['fitLinks'] {
  const addresses = new Map(matches.map(({ offer, address }) => [offer.api, formatReference(address)]));
  return (text, { offers, systems = new Map<string, System>() }, document) =>
    rewriteLinks(text, (href) => {
      if (href.startsWith(SCHEME)) {
        const { system, api } = parseReference(percentDecode(href.slice(SCHEME.length)));
        const offer = offers.find((each) => each.api.refname === api);
        const name =
          api === undefined
            ? [...systems].find(([own, { refname }]) => refname === system && current(own))?.[0]
            : offer && addresses.get(offer.api);
        return name && SCHEME + percentEncode(name);
      }
      if (!href.startsWith('#') || document.anchors.find(percentDecode(href.slice(1)))) return href;
      const home = [...systems.keys()]
        .map(current)
        .find((each) => each?.id !== document.id && each?.anchors.find(percentDecode(href.slice(1))));
      return home && percentEncode(relativePath(parentOf(document.id), home.id)) + href;
    });
}

/** Gives each document that changes its new version. `described` has the source of each system's description. */
function editAll(
  catalog: Catalog,
  matches: readonly Match[],
  others: readonly Match[],
  described: ReadonlyMap<string, Source>,
  tell: Tell,
): Map<Document, Document> {
  const documentOf = (system: string): Document | undefined => catalog.resolve({ system })?.document;
  const documents = new Map<Document, Document>();
  const fitLinks = linkFitter(
    [...matches, ...others],
    (system) => documents.get(documentOf(system)!) ?? documentOf(system),
  );
  const [own, systems] = [
    groupBy(matches, ({ address }) => documentOf(address.system)!),
    groupBy(described, ([name]) => documentOf(name)!),
  ];
  const left = new Set([...systems.keys(), ...own.keys()]);
  const edit = (document: Document, work: Pick<Work, 'matches'>): void => {
    try {
      const after = updated(
        documents.get(document) ?? document,
        { ...work, systems: new Map(systems.get(document)), fitLinks },
        tell,
      );
      if (after.text === document.text) documents.delete(document);
      else documents.set(document, after);
    } catch (error) {
      if (!(error instanceof CannotUpdate)) throw error;
      left.delete(document);
      documents.delete(document);
      tell('error', `${document.fileName} is not updated, as ${error.message}.`, {
        system: document.summary.systems[0].head.name,
      });
    }
  };
  // The systems' descriptions have the headings that texts in other files link to, so they come first.
  if (left.size > 1) for (const document of systems.keys()) edit(document, { matches: [] });
  for (const document of left) edit(document, { matches: own.get(document) ?? [] });
  return documents;
}

/** Works out how to bring a catalog's documents in line with their sources. */
export function planUpdate(
  catalog: Catalog,
  specs: readonly SourceSpec[],
  files: FileSystem,
  options: UpdateOptions = {},
): Plan {
  const told = new Map<string, Plan['notes'][number]>();
  const tell: Tell = (kind, message, about = { system: '' }) =>
    void told.set(`${formatReference(about)} ${message}`, { kind, message, about });
  const [sources, failed, remarks]: [Source[], SourceSpec[], string[]] = [[], [], []];
  let lacksSource = false;
  for (const spec of specs) {
    const [notes, about] = [new Notes(), parseReference(spec.ref)];
    try {
      if (!catalog.names.some((name) => covers(about.system, { system: name })))
        throw new ConversionError(`There is no system "${about.system}" for ${spec.input.shown}`);
      sources.push(readSource(catalog, files, spec, notes));
      remarks.push(...notes.linesWith(`${spec.input.shown}: `));
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      failed.push(spec);
      lacksSource ||= error instanceof SourceUnavailable;
      tell('error', `${error.message.replaceAll('\n', ' ').replace(/\.$/, '')}. Nothing is updated from it.`, about);
    }
  }

  const { only, onlyAdds } = options;
  const isInScope = (address: Address): boolean => only === undefined || covers(only, address);
  const matcher = new Matcher(catalog, sources, failed, tell);
  const existing = matcher.existing((address) => !onlyAdds && isInScope(address));
  const matches = [...existing, ...matcher.additions(isInScope, !onlyAdds)];
  const descriptions = sources
    .filter(
      (source) =>
        !onlyAdds &&
        parseReference(source.spec.ref).api === undefined &&
        matches.some((match) => match.source === source),
    )
    .flatMap((source) => [...(source.systems?.keys() ?? [])].map((system) => ({ system, source })))
    .filter(
      ({ system }) => isInScope({ system }) && catalog.resolve({ system }) && !matcher.unreadable.includes(system),
    );
  // With two descriptions for one system, neither is its own.
  const described = [...groupBy(descriptions, ({ system }) => system)].flatMap(([system, own]) =>
    own.length === 1 ? [[system, own[0].source] as const] : [],
  );
  const documents = editAll(catalog, matches, matcher.others, new Map(described), tell);
  const now = Catalog.of(
    catalog.documents.map((document) => documents.get(document) ?? document),
    catalog,
    catalog.files,
  );
  return { documents, catalog: now, notes: [...told.values()], remarks, lacksSource };
}
