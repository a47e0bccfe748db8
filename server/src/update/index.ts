import { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import type { FileSystem } from '../files/file-system';
import { parentOf, relativePath } from '../files/paths';
import { formatOfSource } from '../formats/detect';
import { importSourceOf } from '../formats/import/source';
import { ConversionError, Notes } from '../formats/outcome';
import { groupBy } from '../model/group-by';
import { type Address, formatReference, parseReference } from '../model/names';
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

function readSource(files: FileSystem, spec: SourceSpec, notes: Notes): Source {
  const { input } = spec;
  spec.guard?.(input);
  if (files.kindOf(input.path) === undefined)
    throw new SourceUnavailable(`${input.shown}: there is no such file or folder`);
  const reader = importSourceOf(files, input, notes, spec);
  const format = spec.from ?? formatOfSource(reader);
  if (format === 'sql') return tablesOf(spec, reader, notes);
  if (format === 'csv') return filesOf(spec, reader);
  if (format === 'openapi') return operationsIn(spec, reader, notes);
  const isFolder = files.kindOf(input.path) === 'folder';
  throw new ConversionError(
    `${input.shown}: ${isFolder ? 'it holds no SQL or CSV file' : `this is ${FORMATS[format].title}, and a source must be SQL, CSV or OpenAPI`}`,
  );
}

/** An import links to its own APIs, and to the headings of its system's description. Here those may be elsewhere, or absent. */
function linkFitter(matches: readonly Match[], homeOf: (source: Source) => Document | undefined): Work['fitLinks'] {
  const addresses = new Map(matches.map(({ offer, address }) => [offer.api, formatReference(address)]));
  return (text, source, document) =>
    text.replace(
      /(?<![\\!])\[((?:[^[\]\\]|\\.)*)\]\((#|apidoc:)([^()\s]*)\)/g,
      (link, label: string, start: string, rest: string) => {
        if (start === SCHEME) {
          const offer = source.offers.find(({ api }) => api.refname === parseReference(percentDecode(rest)).api);
          return offer && addresses.has(offer.api)
            ? `[${label}](${SCHEME}${percentEncode(addresses.get(offer.api)!)})`
            : label;
        }
        const home = homeOf(source);
        if (document.anchors.find(percentDecode(rest))) return link;
        const isInHome = home && home.id !== document.id && home.anchors.find(percentDecode(rest));
        return isInHome ? `[${label}](${percentEncode(relativePath(parentOf(document.id), home.id))}#${rest})` : label;
      },
    );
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
      sources.push(readSource(files, spec, notes));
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
  const documentOf = (system: string): Document => catalog.resolve({ system })!.document;
  // With two descriptions for one system, neither is its own.
  const described = [
    ...groupBy(
      sources.filter(({ system }) => system),
      ({ spec }) => spec.ref,
    ),
  ]
    .filter(
      ([ref, own]) =>
        own.length === 1 &&
        !onlyAdds &&
        isInScope({ system: ref }) &&
        matches.some(({ source }) => source === own[0]) &&
        catalog.resolve({ system: ref }),
    )
    .map(([ref, [source]]) => ({ ref, source: source as Required<Source> }));

  const documents = new Map<Document, Document>();
  const fitLinks = linkFitter([...matches, ...matcher.others], ({ spec }) => {
    const home = catalog.resolve({ system: parseReference(spec.ref).system })?.document;
    return home && (documents.get(home) ?? home);
  });
  const byDocument = groupBy(matches, ({ address }) => documentOf(address.system));
  for (const document of new Set([...described.map(({ ref }) => documentOf(ref)), ...byDocument.keys()])) {
    const systems = new Map(
      described.filter(({ ref }) => documentOf(ref) === document).map(({ ref, source }) => [ref, source]),
    );
    const own = byDocument.get(document) ?? [];
    try {
      const after = updated(document, { matches: own, systems, fitLinks }, tell);
      if (after.text !== document.text) documents.set(document, after);
    } catch (error) {
      if (!(error instanceof CannotUpdate)) throw error;
      tell('error', `${document.fileName} is not updated, as ${error.message}.`, {
        system: own.at(0)?.address.system ?? [...systems.keys()][0],
      });
    }
  }
  const now = Catalog.of(
    catalog.documents.map((document) => documents.get(document) ?? document),
    catalog,
    catalog.files,
  );
  return { documents, catalog: now, notes: [...told.values()], remarks, lacksSource };
}
