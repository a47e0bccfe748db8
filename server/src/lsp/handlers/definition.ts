import {
  type CallHierarchyItem,
  type CodeLens,
  DocumentHighlightKind,
  type DocumentSymbol,
  FoldingRangeKind,
  type Location,
  type LocationLink,
  type SelectionRange,
  type SymbolInformation,
  SymbolKind,
  type WorkspaceSymbolParams,
} from 'vscode-languageserver/node';
import { addressOf, type Catalog, declarationIn, type Target } from '../../catalog/catalog';
import { definitionAt } from '../../features/definition';
import { hierarchyRootAt, type Step, usedBy, uses } from '../../features/hierarchy';
import { lensesOf, userNames, usersOf } from '../../features/lenses';
import { localLinksOf } from '../../features/local-links';
import { findSymbols, type OutlineItem, outlineOf } from '../../features/outline';
import { foldsOf, linksOf, selectionsAt } from '../../features/ranges';
import { highlightsAt, type Occurrence, referencesAt } from '../../features/references';
import { type Address, formatReference } from '../../model/names';
import { collapse } from '../../model/text';
import { SHOW_USERS, type SymbolOptions } from '../../protocol';
import type { Lines } from '../../syntax/lines';
import { touches } from '../../syntax/tree';
import type { Session } from '../session';

const KINDS: Record<OutlineItem['kind'], SymbolKind> = {
  system: SymbolKind.Module,
  api: SymbolKind.Method,
  synopsis: SymbolKind.Interface,
  param: SymbolKind.Field,
};

/** Finding one's way: definitions, references, symbols, ranges, lenses and the hierarchy of uses. */
export function handleNavigation(session: Session): void {
  handleNames(session);
  handleStructure(session);
  handleLenses(session);
  handleHierarchy(session);
}

function handleNames(session: Session): void {
  const { connection } = session;
  connection.onDefinition(
    session.forDocument((entry, { position }): Location[] | LocationLink[] | undefined => {
      const { lines } = entry.document;
      const found = definitionAt(entry, lines.offsetAt(position));
      const link = found
        ? undefined
        : localLinksOf(entry, session.options.isVsCode ?? false).find(({ span }) =>
            touches(span, lines.offsetAt(position)),
          );
      if (link) return [session.locationOfJump(link.jump)];
      const locations = found?.targets.map((target) => session.locationOf(target));
      if (!found || !session.capabilities.textDocument?.definition?.linkSupport) return locations;
      return locations!.map(({ uri, range }) => ({
        originSelectionRange: lines.rangeOf(found.origin),
        targetUri: uri,
        targetRange: range,
        targetSelectionRange: range,
      }));
    }),
  );
  connection.onReferences(
    session.forDocument((entry, { position, context }) => {
      const { document } = entry;
      const line = document.lines.spanOfLine(document.lines.lineOf(document.lines.offsetAt(position)));
      // VS Code gives the heading under the cursor as a reference of its own, and lists it once if ours is the same.
      const isOwnHeading = (each: Occurrence): boolean =>
        each.isDeclaration &&
        each.document === document &&
        touches(line, each.span.start) &&
        document.form === 'markdown' &&
        document.text[line.start] === '#';
      return referencesAt(entry, document.lines.offsetAt(position))
        .filter(({ isDeclaration }) => context.includeDeclaration || !isDeclaration)
        .map((each) =>
          session.locationOf(session.options.isVsCode && isOwnHeading(each) ? { document, span: line } : each),
        );
    }),
  );
  connection.onDocumentHighlight(
    session.forDocument((entry, { position }) => {
      const { lines } = entry.document;
      const found = highlightsAt(entry, lines.offsetAt(position));
      // With null, the editor goes on to highlight the word, as it does elsewhere.
      if (found.length === 0) return undefined;
      return found.map(({ span, isDeclaration }) => ({
        range: lines.rangeOf(span),
        kind: isDeclaration ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
      }));
    }),
  );
  connection.onDocumentLinks(
    session.forDocument((entry) => {
      const { lines } = entry.document;
      const targetOf = ({ uri, range: { start } }: Location): string =>
        `${uri}#L${start.line + 1},${start.character + 1}`;
      return [
        ...linksOf(entry).map(({ span, target }) => ({
          range: lines.rangeOf(span),
          target: targetOf(session.locationOfTarget(target)),
          tooltip: 'Go to its definition',
        })),
        ...localLinksOf(entry, session.options.isVsCode ?? false).map(({ span, jump }) => ({
          range: lines.rangeOf(span),
          target: 'file' in jump ? session.locationOfJump(jump).uri : targetOf(session.locationOfJump(jump)),
        })),
      ];
    }),
  );
  connection.onWorkspaceSymbol(async ({ query, listsHeadings }: WorkspaceSymbolParams & SymbolOptions, token) => {
    await session.ready(token);
    return findSymbols(session.catalogs, query, listsHeadings).map(({ name, target }) => ({
      name,
      kind: KINDS[declarationIn(target).kind],
      location: session.locationOfTarget(target),
    }));
  });
}

function symbolOf(lines: Lines, { kind, name, detail, span, nameSpan, children }: OutlineItem): DocumentSymbol {
  const inner = children.map((child) => symbolOf(lines, child));
  return {
    name,
    detail,
    kind: KINDS[kind],
    range: lines.rangeOf(span),
    selectionRange: lines.rangeOf(nameSpan),
    children: inner,
  };
}

function flattened(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(uri, children ?? [], name),
  ]);
}

function handleStructure(session: Session): void {
  const { connection } = session;
  connection.onDocumentSymbol(
    session.forDocument((entry, { textDocument }) => {
      const symbols = outlineOf(entry, session.options.isVsCode ?? false).map((item) =>
        symbolOf(entry.document.lines, item),
      );
      const nests = session.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return nests ? symbols : flattened(textDocument.uri, symbols);
    }),
  );
  connection.onFoldingRanges(
    session.forDocument((entry) =>
      foldsOf(entry, session.options.isVsCode ?? false).map(({ startLine, endLine, isComment }) => ({
        startLine,
        endLine,
        kind: isComment ? FoldingRangeKind.Comment : undefined,
      })),
    ),
  );
  connection.onSelectionRanges(
    session.forDocument((entry, { positions }) => {
      const { lines } = entry.document;
      return positions.map((position) => {
        const nest = (parent: SelectionRange | undefined, span: { start: number; end: number }): SelectionRange => ({
          range: lines.rangeOf(span),
          parent,
        });
        return (
          selectionsAt(entry, lines.offsetAt(position)).reduceRight(nest, undefined) ?? {
            range: { start: position, end: position },
          }
        );
      });
    }),
  );
}

function handleLenses(session: Session): void {
  const { connection } = session;
  connection.onCodeLens(
    session.forDocument((entry, { textDocument }) =>
      lensesOf(entry).map(({ span, address }): CodeLens => {
        const start = entry.document.lines.positionAt(span.start);
        return { range: { start, end: start }, data: [textDocument.uri, address.system, address.api] };
      }),
    ),
  );
  connection.onCodeLensResolve(async (lens, token) => {
    await session.ready(token);
    const [uri, system, api] = lens.data as [string, string, string | null];
    const entry = session.entryAt(uri);
    const users = entry ? usersOf(entry, { system, api: api ?? undefined }) : [];
    const locations = users.map(({ document, reference }) => session.locationOf({ document, span: reference.span }));
    const command =
      users.length > 0 ? { command: SHOW_USERS, arguments: [uri, lens.range.start, locations] } : { command: '' };
    return { ...lens, command: { title: `used by ${userNames(users).length}`, ...command } };
  });
}

interface HierarchyData {
  readonly address: Address;
  /** The systems between the root and this item. */
  readonly path: readonly string[];
}

function handleHierarchy(session: Session): void {
  const { callHierarchy } = session.connection.languages;
  const itemOf = (target: Target, path: readonly string[]): CallHierarchyItem => {
    const { uri, range } = session.locationOfTarget(target);
    const { kind, abstract } = declarationIn(target);
    const address = addressOf(target);
    const detail = path.includes(address.system) ? 'closes a cycle' : collapse(abstract);
    return {
      name: formatReference(address),
      kind: KINDS[kind],
      detail,
      uri,
      range,
      selectionRange: range,
      data: { address, path } satisfies HierarchyData,
    };
  };
  const stepsFrom = (
    item: CallHierarchyItem,
    follow: (catalog: Catalog, address: Address, path: readonly string[]) => Step[],
  ): (Step & { item: CallHierarchyItem })[] => {
    const { address, path } = item.data as HierarchyData;
    const catalog = session.entryAt(item.uri)?.catalog;
    return (catalog ? follow(catalog, address, path) : []).map((step) => ({
      ...step,
      item: itemOf(step.target, [...path, address.system]),
    }));
  };

  callHierarchy.onPrepare(
    session.forDocument((entry, { position }) => {
      const root = hierarchyRootAt(entry, entry.document.lines.offsetAt(position));
      return root && [itemOf(root, [])];
    }),
  );
  callHierarchy.onIncomingCalls(async ({ item }, token) => {
    await session.ready(token);
    return stepsFrom(item, usedBy).map((step) => ({
      from: step.item,
      fromRanges: step.spans.map((span) => step.target.document.lines.rangeOf(span)),
    }));
  });
  callHierarchy.onOutgoingCalls(async ({ item }, token) => {
    await session.ready(token);
    const lines = session.entryAt(item.uri)?.document.lines;
    return stepsFrom(item, uses).map((step) => ({
      to: step.item,
      fromRanges: step.spans.map((span) => lines!.rangeOf(span)),
    }));
  });
}
