import type { DocumentSymbol, SymbolInformation } from 'vscode-languageserver';
import { type OutlineItem, outlineOf } from '../../features/outline';
import type { Lines } from '../../syntax/lines';
import type { Session } from '../session';
import { SYMBOL_KINDS } from '../symbol-kinds';

function symbolOf(lines: Lines, { kind, name, detail, span, nameSpan, children }: OutlineItem): DocumentSymbol {
  const inner = children.map((child) => symbolOf(lines, child));
  return {
    name,
    detail,
    kind: SYMBOL_KINDS[kind],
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

export function handleDocumentSymbol(session: Session): void {
  session.connection.onDocumentSymbol(
    session.forDocument((entry, { textDocument }) => {
      const symbols = outlineOf(entry, session.options.isVsCode ?? false).map((item) =>
        symbolOf(entry.document.lines, item),
      );
      const nests = session.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return nests ? symbols : flattened(textDocument.uri, symbols);
    }),
  );
}
