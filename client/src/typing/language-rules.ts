import * as vscode from 'vscode';
import type { Surroundings } from '../../../server/src/protocol';

const ATTRIBUTES = `(?:\\s+[^\\s<>="'/]+\\s*=\\s*(?:"[^"]*"|'[^']*'))*\\s*`;
const ANY_NAME = '(?!(?:br|hr|img|col|pre)[\\s>])[A-Za-z_][\\w:.-]*';

/** Enter after one of these start tags, on a line that starts with a tag, as in an HTML file. */
function enterAfter(names: string): vscode.OnEnterRule[] {
  const beforeText = new RegExp(`^(?=\\s*<).*<(?:${names})${ATTRIBUTES}>[^<]*$`);
  return [
    { beforeText, afterText: /^\s*<\//, action: { indentAction: vscode.IndentAction.IndentOutdent } },
    { beforeText, action: { indentAction: vscode.IndentAction.Indent } },
  ];
}

const ENTER: Record<Surroundings, vscode.OnEnterRule[]> = {
  markup: enterAfter(ANY_NAME),
  // The cursor may reach the markup, and Enter be pressed there, before we have heard of it.
  prose: enterAfter('synopsis|httpservice|httpresponse|file|csv-file|dbtable|dbview|funcsynopsis'),
  verbatim: [
    // VS Code takes the language's brackets out of a CDATA section before it tries a rule.
    {
      beforeText: /!\[?CDATA\[?$/,
      afterText: /^(?:\]\]|>)/,
      action: { indentAction: vscode.IndentAction.IndentOutdent },
    },
    ...enterAfter('content|command|description|examples'),
  ],
};

/** Markdown's own pairs, but for `<`, whose `>` would be in the way of `/>` and of the end tag. */
const BRACKETS = ['{}', '[]', '()'].map(([open, close]) => ({ open, close }));
const QUOTES = ['"', "'"].map((mark) => ({ open: mark, close: mark, notIn: [vscode.SyntaxTokenType.String] }));

/**
 * What Enter and the quotes do. VS Code applies such rules by itself, at once, at every cursor and as one undo step. But
 * it holds them for a whole language, so ours are there only while an apidoc document is being edited.
 */
export class LanguageRules implements vscode.Disposable {
  /** The one that has our rules now. */
  language: string | undefined = undefined;
  private surroundings: Surroundings | undefined = undefined;
  private registration: vscode.Disposable | undefined = undefined;

  set(language: string, surroundings: Surroundings): void {
    if (this.language === language && this.surroundings === surroundings) return;
    const earlier = this.registration;
    [this.language, this.surroundings] = [language, surroundings];
    this.registration = vscode.languages.setLanguageConfiguration(language, {
      onEnterRules: ENTER[surroundings],
      ...(language === 'markdown' && {
        autoClosingPairs: surroundings === 'markup' ? [...BRACKETS, ...QUOTES] : BRACKETS,
      }),
    });
    earlier?.dispose();
  }

  /** Gives the language back to its other files. */
  dispose(): void {
    this.registration?.dispose();
    this.language = this.registration = undefined;
  }
}
