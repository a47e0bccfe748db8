import * as vscode from 'vscode';
import type { Server } from '../server';
import { BEFORE_END_TAG, MARKDOWN_LINES, startOfMarkup, SYNOPSIS_END, XML_LINES } from './tags';

/** Enter after a start tag indents, and an end tag at the start of a line outdents. */
function indentation({
  opens,
  closes,
}: typeof XML_LINES): Required<Pick<vscode.LanguageConfiguration, 'onEnterRules' | 'indentationRules'>> {
  const { Indent, IndentOutdent, None } = vscode.IndentAction;
  return {
    onEnterRules: [
      { beforeText: opens, afterText: BEFORE_END_TAG, action: { indentAction: IndentOutdent } },
      { beforeText: opens, action: { indentAction: Indent } },
      // Other lines pass their indentation on. Without this rule, an empty line would get that of the text above it.
      { beforeText: /(?:^|[^\s{[(])\s*$/, action: { indentAction: None } },
    ],
    indentationRules: { increaseIndentPattern: opens, decreaseIndentPattern: closes },
  };
}

/**
 * Only the quote of an attribute closes itself. A bracket that closed itself would stand twice when its partner is
 * typed on a later line, as in a sample of JSON.
 */
const autoClosingPairs = [
  ...['"', "'"].map((quote) => ({
    open: `=${quote}`,
    close: quote,
    notIn: [vscode.SyntaxTokenType.String, vscode.SyntaxTokenType.Comment],
  })),
  // VS Code lets you type over a closing mark only if it ends a pair with a one-character opener. So each mark gets an
  // opener that nobody types. The brackets are for those that closed themselves before these rules were set.
  ...[...`"'>)]}`].map((close) => ({ open: '\uffff', close })),
];

type Place = 'xml' | 'synopsis' | 'prose';

function configurationFor(place: Place): vscode.LanguageConfiguration {
  if (place === 'xml') return { ...indentation(XML_LINES), autoClosingPairs };
  const { onEnterRules, indentationRules } = indentation(MARKDOWN_LINES);
  // A heading after the synopsis must not be indented, wherever the end tag stands.
  const afterSynopsis = {
    beforeText: SYNOPSIS_END,
    action: { indentAction: vscode.IndentAction.None, removeText: 1000 },
  };
  return {
    onEnterRules: [afterSynopsis, ...onEnterRules],
    autoClosingPairs,
    // With these rules VS Code also indents what is pasted or moved, which would change the meaning of Markdown.
    indentationRules: place === 'synopsis' ? indentationRules : undefined,
  };
}

function placeOf({ document, selection }: vscode.TextEditor): Place {
  if (document.languageId === 'xml') return 'xml';
  const line = Math.min(selection.active.line, document.lineCount - 1);
  // The rules take a moment to arrive, so they are sent as soon as a tag is begun.
  const isTag = /^<(?:\/?s|u|$)/.test(document.lineAt(line).text);
  return isTag || startOfMarkup((each) => document.lineAt(each).text, line) !== undefined ? 'synopsis' : 'prose';
}

/**
 * What Enter, end tags and quotes do. VS Code applies such rules by itself, at the keystroke. But it holds them for a
 * whole language, so ours are there only while an apidoc document is active.
 */
export function registerLanguageRules(server: Server): vscode.Disposable[] {
  let current: { place: Place; registration: vscode.Disposable } | undefined;
  const update = (): void => {
    const editor = vscode.window.activeTextEditor;
    const place = editor && server.isTypedAsOurs(editor.document) ? placeOf(editor) : undefined;
    if (place === current?.place) return;
    const earlier = current;
    current = place && {
      place,
      registration: vscode.languages.setLanguageConfiguration(editor!.document.languageId, configurationFor(place)),
    };
    earlier?.registration.dispose();
  };
  return [
    { dispose: () => void current?.registration.dispose() },
    server.onStatus(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeTextEditorSelection(update),
    vscode.workspace.onDidChangeTextDocument(update),
  ];
}
