import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  CompletionTriggerKind,
  InsertTextFormat,
  MarkupKind,
} from 'vscode-languageserver/node';
import { completeAt } from '../features/completion';
import { completeEmpty } from '../features/completion/snippets';
import type { Completions, Item } from '../features/completion/item';
import { hoverAt } from '../features/hover';
import { hintsIn, linkedNamesAt } from '../features/typing';
import type { Lines } from '../syntax/lines';
import type { Session } from './session';
import { keyOf } from './uris';

const KINDS: Record<Item['kind'], CompletionItemKind> = {
  element: CompletionItemKind.Property,
  attribute: CompletionItemKind.Field,
  value: CompletionItemKind.Value,
  system: CompletionItemKind.Module,
  api: CompletionItemKind.Method,
  snippet: CompletionItemKind.Snippet,
};

function listOf(
  { capabilities, options }: Session,
  lines: Lines,
  { span, items, incomplete }: Completions,
): CompletionList {
  const range = lines.rangeOf(span);
  const supported = capabilities.textDocument?.completion?.completionItem;
  const convert = (item: Item, index: number): CompletionItem => {
    const text = item.insert ?? item.label;
    const asSnippet = item.isSnippet && supported?.snippetSupport !== false;
    return {
      label: item.label,
      kind: KINDS[item.kind],
      detail: item.detail || undefined,
      labelDetails: supported?.labelDetailsSupport && item.detail ? { detail: `  ${item.detail}` } : undefined,
      documentation:
        item.documentation === undefined ? undefined : { kind: MarkupKind.Markdown, value: item.documentation },
      sortText: String(index).padStart(4, '0'),
      filterText: item.filter,
      insertTextFormat: asSnippet ? InsertTextFormat.Snippet : undefined,
      textEdit: {
        range,
        newText: item.isSnippet && !asSnippet ? text.replace(/\$\{\d+:([^}]*)\}|\$\d+/g, '$1') : text,
      },
      command:
        item.continues && options.isVsCode ? { title: 'Suggest', command: 'editor.action.triggerSuggest' } : undefined,
    };
  };
  return { isIncomplete: incomplete ?? false, items: items.map(convert) };
}

/** What helps at the cursor: completion, hover, hints and linked tags. */
export function handleTyping(session: Session): void {
  const { connection } = session;

  connection.onCompletion(async ({ textDocument, position, context }, token) => {
    await session.ready(token);
    const entry = session.entryAt(textDocument.uri);
    if (entry?.document.failure) return null;
    const editor = session.editors.get(keyOf(textDocument.uri));
    const invoked = context?.triggerKind !== CompletionTriggerKind.TriggerCharacter;
    const found = entry
      ? completeAt(entry, entry.document.lines.offsetAt(position), invoked)
      : editor && completeEmpty(editor.source.text, editor.form, editor.source.lines.offsetAt(position), invoked);
    return found ? listOf(session, entry?.document.lines ?? editor!.source.lines, found) : null;
  });

  connection.onHover(
    session.forDocument((entry, { position }) => {
      const { lines } = entry.document;
      const hover = hoverAt(entry, lines.offsetAt(position));
      return (
        hover && { range: lines.rangeOf(hover.span), contents: { kind: MarkupKind.Markdown, value: hover.markdown } }
      );
    }),
  );

  connection.languages.inlayHint.on(
    session.forDocument((entry, { range }) => {
      const { lines } = entry.document;
      if (!session.showsHints) return [];
      return hintsIn(entry, lines.spanOf(range)).map(({ offset, label, tooltip }) => ({
        position: lines.positionAt(offset),
        label,
        tooltip,
        paddingLeft: true,
      }));
    }),
  );

  connection.languages.onLinkedEditingRange(
    session.forDocument((entry, { position }) => {
      const { lines, failure } = entry.document;
      const names = failure ? undefined : linkedNamesAt(entry, lines.offsetAt(position));
      return names && { ranges: names.map((name) => lines.rangeOf(name)), wordPattern: '[^\\s<>/="\']+' };
    }),
  );
}
