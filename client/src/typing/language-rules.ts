import * as vscode from 'vscode';
import type { Server } from '../server';

const ATTRIBUTE = `[^\\s<>="'/]+\\s*=\\s*(?:"[^"]*"|'[^']*')`;
/** The text of a `pre` must stay as it is typed, and the others are meant to be empty. */
const XML_NAMES = '(?!(?:br|hr|img|col|pre)[\\s>])[A-Za-z_][\\w:.-]*';
/** Only the format's own, so that HTML in the prose of this or another Markdown file is left alone. */
const MARKDOWN_NAMES =
  '(?:synopsis|uses|httpservice|httpheader|httpresponse|param|content|file|csv-file|xml-file|column|dbtable|dbview|command|funcsynopsis|funcprototype)';
/** How many lines above the cursor a synopsis may start. */
const MAX_SYNOPSIS_LINES = 5000;

/**
 * VS Code takes the language's brackets out of a CDATA section before it tries a pattern. So `<![CDATA[` and `]]>` come
 * without their `<` and `>` in XML, and without their `[` and `]` in Markdown.
 */
const CDATA_START = '<?!\\[?CDATA\\[?';
const CDATA_END = '(?:\\]\\]>?|>)';

/** Enter after a start tag indents, and an end tag at the start of a line outdents. */
function indentation(names: string): Required<Pick<vscode.LanguageConfiguration, 'onEnterRules' | 'indentationRules'>> {
  const startTag = `(?=\\s*<).*<${names}(?:\\s+${ATTRIBUTE})*`;
  const lastLineOfStartTag = `\\s*${ATTRIBUTE}(?:\\s+${ATTRIBUTE})*`;
  const opens = new RegExp(`^(?:${startTag}|${lastLineOfStartTag})\\s*>(?:${CDATA_START})?\\s*$`);
  const { Indent, IndentOutdent, None } = vscode.IndentAction;
  return {
    onEnterRules: [
      { beforeText: opens, afterText: new RegExp(`^\\s*(?:</|${CDATA_END})`), action: { indentAction: IndentOutdent } },
      { beforeText: opens, action: { indentAction: Indent } },
      // Other lines pass their indentation on. Without this rule, an empty line would get that of the text above it.
      { beforeText: /(?:^|[^\s{[(])\s*$/, action: { indentAction: None } },
    ],
    indentationRules: {
      increaseIndentPattern: opens,
      decreaseIndentPattern: new RegExp(`^\\s*${CDATA_END}?</${names}>`),
    },
  };
}

/**
 * Only the quote of an attribute closes itself. A bracket that closed itself would stand twice when its partner is
 * typed on a later line, as in a sample of JSON. VS Code lets you type over a closing quote only if some pair has a
 * single character as its opener, which is why there are pairs for a character that nobody types.
 */
const autoClosingPairs = ['"', "'"].flatMap((quote) => [
  { open: `=${quote}`, close: quote, notIn: [vscode.SyntaxTokenType.String, vscode.SyntaxTokenType.Comment] },
  { open: '\uffff', close: quote },
]);

type Place = 'xml' | 'synopsis' | 'prose';

function configurationFor(place: Place): vscode.LanguageConfiguration {
  if (place === 'xml') return { ...indentation(XML_NAMES), autoClosingPairs };
  const { onEnterRules, indentationRules } = indentation(MARKDOWN_NAMES);
  // A heading after the synopsis must not be indented, wherever the end tag stands.
  const afterSynopsis = {
    beforeText: /^\s*<\/synopsis>/,
    action: { indentAction: vscode.IndentAction.None, removeText: 1000 },
  };
  return {
    onEnterRules: [afterSynopsis, ...onEnterRules],
    autoClosingPairs,
    // With these rules VS Code also indents what is pasted or moved, which would change the meaning of Markdown.
    indentationRules: place === 'synopsis' ? indentationRules : undefined,
  };
}

/** Whether a line of Markdown is the first of a synopsis, or a later one before its end tag. */
export function isInSynopsis(document: vscode.TextDocument, line: number): boolean {
  for (let above = line; above >= Math.max(0, line - MAX_SYNOPSIS_LINES); above--) {
    const { text } = document.lineAt(above);
    if (text.includes('</synopsis>') || /^##? \S+ -- /.test(text)) return false;
    if (text.startsWith('<synopsis')) return true;
  }
  return false;
}

function placeOf({ document, selection }: vscode.TextEditor): Place {
  if (document.languageId === 'xml') return 'xml';
  const line = Math.min(selection.active.line, document.lineCount - 1);
  // The rules take a moment to arrive, so they are sent as soon as a tag is begun.
  const isTag = /^<(?:\/?s|u|$)/.test(document.lineAt(line).text);
  return isTag || isInSynopsis(document, line) ? 'synopsis' : 'prose';
}

/**
 * What Enter, end tags and quotes do. VS Code applies such rules by itself, at the keystroke. But it holds them for a
 * whole language, so ours are there only while an apidoc document is active.
 */
export function registerLanguageRules(server: Server): vscode.Disposable[] {
  let current: { place: Place; registration: vscode.Disposable } | undefined;
  const update = (): void => {
    const editor = vscode.window.activeTextEditor;
    const place = editor && server.isOurs(editor.document.uri) ? placeOf(editor) : undefined;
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
