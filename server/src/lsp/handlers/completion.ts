import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  CompletionTriggerKind,
  InsertTextFormat,
  type Position,
  type Range,
} from 'vscode-languageserver';
import { completeAt } from '../../features/completion';
import type { Completions, Item } from '../../features/completion/item';
import { completeEmpty } from '../../features/completion/snippets';
import { markupFor } from '../client-capabilities';
import type { Session } from '../session';
import { keyOf } from '../uris';

export const TRIGGER_CHARACTERS = ['<', '"', "'", ':', '/', ' ', '#'];

const KINDS: Record<Item['kind'], CompletionItemKind> = {
  element: CompletionItemKind.Property,
  attribute: CompletionItemKind.Field,
  value: CompletionItemKind.Value,
  system: CompletionItemKind.Module,
  api: CompletionItemKind.Method,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.File,
  anchor: CompletionItemKind.Reference,
  snippet: CompletionItemKind.Snippet,
};

/** The completions in an apidoc document, or in an open document that is still empty. */
export function completionsAt(
  session: Session,
  uri: string,
  position: Position,
  invoked: boolean,
): (Completions & { range: Range }) | undefined {
  const entry = session.entryAt(uri);
  const opened = session.openDocuments.get(keyOf(uri));
  const lines = entry?.document.lines ?? opened?.source.lines;
  if (!lines || entry?.document.failure) return undefined;
  const offset = lines.offsetAt(position);
  const found = entry
    ? completeAt(entry, offset, invoked, session.options.isVsCode)
    : completeEmpty(opened!.source.text, opened!.form, offset, invoked);
  return found && { ...found, range: lines.rangeOf(found.span) };
}

/** Replaces each tab stop with its default text, for a client without snippets: `${1:a}` becomes `a`. */
function withoutStops(snippet: string): string {
  return snippet.replace(/\$\{\d+(?::([^}]*)|\|([^,|]*)[^}]*)\}|\$\d+/g, '$1$2');
}

function toItem({ capabilities, options }: Session, range: Range, item: Item, index: number): CompletionItem {
  const supported = capabilities.textDocument?.completion?.completionItem;
  const text = item.insert ?? item.label;
  const asSnippet = item.isSnippet && supported?.snippetSupport;
  return {
    label: item.label,
    kind: KINDS[item.kind],
    detail: item.detail || undefined,
    labelDetails: supported?.labelDetailsSupport && item.detail ? { detail: `  ${item.detail}` } : undefined,
    documentation:
      item.documentation === undefined ? undefined : markupFor(supported?.documentationFormat, item.documentation),
    ...(item.deprecated && (supported?.tagSupport ? { tags: [CompletionItemTag.Deprecated] } : { deprecated: true })),
    sortText: String(index).padStart(4, '0'),
    filterText: item.filter,
    insertTextFormat: asSnippet ? InsertTextFormat.Snippet : undefined,
    textEdit: { range, newText: item.isSnippet && !asSnippet ? withoutStops(text) : text },
    command:
      item.continues && options.isVsCode
        ? { title: 'Suggest', command: 'editor.action.triggerSuggest', arguments: [{ auto: true }] }
        : undefined,
  };
}

export function handleCompletion(session: Session): void {
  session.connection.onCompletion(async ({ textDocument, position, context }, token) => {
    await session.readyFor(textDocument.uri, token);
    const invoked = (context?.triggerKind ?? CompletionTriggerKind.Invoked) === CompletionTriggerKind.Invoked;
    const found = completionsAt(session, textDocument.uri, position, invoked);
    if (!found) return null;
    return {
      isIncomplete: found.incomplete ?? false,
      items: found.items.map((item, index) => toItem(session, found.range, item, index)),
    };
  });
}
