/**
 * A model of VS Code for one document, to try the extension's typing code at any timing. Like the real one it has three
 * parts that talk by messages: the window, which applies keys at once; the extension host, with a copy of the text; and
 * the language server. Messages keep their order, and each takes a random time. Tests run it on fake timers.
 */
import { Document } from '../../server/src/catalog/document';
import { Source } from '../../server/src/catalog/source';
import { followUp } from '../../server/src/features/typing/follow-up';
import { Lines } from '../../server/src/syntax/lines';

const TAB = '  ';

class Position {
  constructor(line, character) {
    Object.assign(this, { line, character });
  }
  isEqual({ line, character }) {
    return this.line === line && this.character === character;
  }
}

class Range {
  constructor(...args) {
    [this.start, this.end] =
      args.length === 2 ? args : [new Position(args[0], args[1]), new Position(args[2], args[3])];
    this.isEmpty = this.start.isEqual(this.end);
  }
}

class SnippetString {
  text = '';
  appendText(text) {
    this.text += text;
    return this;
  }
  appendTabstop() {
    this.cursorAt = this.text.length;
    return this;
  }
}

let listeners = {};
const event = (name) => (listener) => void (listeners[name] ??= []).push(listener);
const fire = (name, argument) => listeners[name]?.forEach((listener) => listener(argument));

/** What `import 'vscode'` gives. */
export const vscode = {
  Position,
  Range,
  SnippetString,
  IndentAction: { None: 'none', Indent: 'indent', IndentOutdent: 'indentOutdent' },
  SyntaxTokenType: {},
  extensions: { getExtension: () => undefined },
  languages: {},
  window: { onDidChangeTextEditorSelection: event('selection'), onDidChangeActiveTextEditor: event('editor') },
  workspace: {
    getConfiguration: () => ({ get: (_, preset) => preset }),
    onDidChangeTextDocument: event('change'),
    onWillSaveTextDocument: event('willSave'),
    onDidSaveTextDocument: event('didSave'),
    onDidCloseTextDocument: event('close'),
  },
};

/** Delivers messages in order, each after `delay()` milliseconds or later. */
function channel(delay) {
  let last = 0;
  return (deliver) => {
    last = Math.max(last, Date.now() + delay());
    setTimeout(deliver, last - Date.now());
  };
}

const indentOf = (line) => /^ */.exec(line)[0];

export class ModelEditor {
  text = '';
  cursor = 0;
  version = 1;
  /** The offset of a quote that has closed itself. */
  closedQuote = -1;
  rules = {};
  /** What the extension has reported as failures. */
  errors = [];

  /** `linkDelay` is between the window and the extension host, and `serverDelay` between that and the server. */
  constructor(languageId, { linkDelay, serverDelay }, ...registrations) {
    listeners = {};
    this.languageId = languageId;
    [this.toHost, this.toWindow] = [channel(linkDelay), channel(linkDelay)];
    this.#startHost(channel(serverDelay), registrations);
  }

  #startHost(viaServer, registrations) {
    const copy = (this.copy = { text: '', lines: new Lines('') });
    const offsetAt = (position) => copy.lines.offsetAt(position);
    const document = (this.document = {
      uri: 'a',
      languageId: this.languageId,
      version: 1,
      lineCount: 1,
      offsetAt,
      lineAt: (line) => ({ text: copy.text.split('\n')[line] }),
      getText: ({ start, end }) => copy.text.slice(offsetAt(start), offsetAt(end)),
      positionAt(offset) {
        const { line, character } = copy.lines.rangeOf({ start: offset, end: offset }).start;
        return new Position(line, character);
      },
    });
    const changeOf = ({ start, end }, text) => ({
      rangeOffset: offsetAt(start),
      rangeLength: offsetAt(end) - offsetAt(start),
      text,
    });
    const send = (changes, cursorAt) => {
      const { version } = document;
      return new Promise((resolve) =>
        this.toWindow(() => {
          const fits = version === this.version;
          if (fits) this.#change(changes, cursorAt === undefined ? undefined : changes[0].rangeOffset + cursorAt);
          this.toHost(() => resolve(fits));
        }),
      );
    };
    const selection = { active: new Position(0, 0) };
    this.editor = {
      document,
      selection,
      options: { insertSpaces: true, indentSize: TAB.length },
      selections: [selection],
      insertSnippet: ({ text, cursorAt }, [range]) => send([changeOf(range, text)], cursorAt),
      edit(build) {
        const changes = [];
        const replace = (range, text = '') => changes.push(changeOf(range, text));
        build({ replace, delete: replace, insert: (at, text) => replace(new Range(at, at), text) });
        return send(changes);
      },
    };
    Object.assign(vscode.window, { activeTextEditor: this.editor, visibleTextEditors: [this.editor] });
    vscode.languages.setLanguageConfiguration = (_, rules) => {
      this.toWindow(() => (this.rules = rules));
      return { dispose: () => undefined };
    };
    const request = (_, { since: [range], closesTags }) => {
      const [{ version }, { text, lines }] = [document, copy];
      const read = new Document(new Source(text), { id: 'a', form: this.languageId });
      const found = followUp({ document: read }, lines.spanOf(range), closesTags);
      const edits = found?.edits.map((edit) => ({ range: lines.rangeOf(edit), newText: edit.text }));
      return new Promise((resolve) =>
        viaServer(() => resolve({ version, followUps: found ? [{ ...found, edits }] : [] })),
      );
    };
    const report = (error) => this.errors.push(error);
    const server = {
      list: { offered: [] },
      request,
      report,
      isTypedAsOurs: () => true,
      mayBeOurs: () => true,
      onStatus: event('status'),
    };
    for (const register of registrations) register(server);
    fire('status');
  }

  /** Without `cursor`, the cursor stays with its text, and goes after what is inserted at its place. */
  #change(changes, cursor) {
    const last = changes.toSorted((a, b) => b.rangeOffset - a.rangeOffset || b.rangeLength - a.rangeLength);
    for (const { rangeOffset, rangeLength, text } of last) {
      const moved = (offset) =>
        offset < rangeOffset || (offset === rangeOffset && rangeLength > 0)
          ? offset
          : Math.max(rangeOffset, offset - rangeLength) + text.length;
      this.text = this.text.slice(0, rangeOffset) + text + this.text.slice(rangeOffset + rangeLength);
      [this.cursor, this.closedQuote] = [moved(this.cursor), moved(this.closedQuote)];
    }
    this.cursor = cursor ?? this.cursor;
    const state = { text: this.text, cursor: this.cursor, version: ++this.version };
    this.toHost(() => {
      const { document, editor } = this;
      Object.assign(this.copy, { text: state.text, lines: new Lines(state.text) });
      Object.assign(document, { version: state.version, lineCount: state.text.split('\n').length, isDirty: true });
      fire('change', { document, contentChanges: last });
      editor.selection.active = document.positionAt(state.cursor);
      fire('selection', { textEditor: editor, selections: editor.selections });
    });
  }

  /** The lines up to the cursor as the rules see them: without the language's brackets inside CDATA. */
  #linesForRules() {
    const brackets = this.languageId === 'xml' ? /[<>{}()]/g : /[[\]{}()]/g;
    return this.text
      .slice(0, this.cursor)
      .replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)/g, (section) => section.replace(brackets, ''))
      .split('\n');
  }

  /** VS Code applies no rule to a key that comes while its colouring lags behind. */
  type(key, isLagging) {
    const { text, cursor } = this;
    const rules = isLagging ? {} : this.rules;
    const insert = (inserted, cursorAt = inserted.length, from = cursor) =>
      this.#change([{ rangeOffset: from, rangeLength: cursor - from, text: inserted }], from + cursorAt);
    const line = text.slice(text.lastIndexOf('\n', cursor - 1) + 1, cursor);
    const [above, after] = [this.#linesForRules(), /^.*/.exec(text.slice(cursor))[0]];
    const before = above.pop();
    const { increaseIndentPattern: opens, decreaseIndentPattern: closes } = rules.indentationRules ?? {};

    if (key === '\n') {
      const rule = rules.onEnterRules?.find(
        (each) => each.beforeText.test(before) && each.afterText?.test(after) !== false,
      );
      const { indentAction = 'none', removeText = 0 } = rule?.action ?? {};
      const indent = indentOf(line).slice(removeText);
      const first = `\n${indent}${indentAction === 'none' ? '' : TAB.slice(indent.length % TAB.length)}`;
      // It takes the indentation away from a line that is left blank.
      const from = /^ +$/.test(line + after) ? cursor - line.length : cursor;
      return insert(indentAction === 'indentOutdent' ? `${first}\n${indent}` : first, first.length, from);
    }
    if (closes && !closes.test(before + after) && closes.test(before + key + after)) {
      const peer = above.findLast((each) => opens.test(each) || closes.test(each)) ?? '';
      const indent = opens.test(peer) ? indentOf(peer) : indentOf(peer).slice(TAB.length);
      return insert(indent + line.trimStart() + key, undefined, cursor - line.length);
    }
    if (cursor === this.closedQuote && text[cursor] === key) {
      this.closedQuote = -1;
      return this.#change([{ rangeOffset: cursor, rangeLength: 1, text: key }], cursor + 1);
    }
    const pair = rules.autoClosingPairs?.find(({ open }) => (line + key).endsWith(open));
    const isInString = line.split(key).length % 2 === 0;
    if (!pair || isInString || !/^(?:[\s>]|$)/.test(after)) return insert(key);
    insert(key + pair.close, 1);
    this.closedQuote = cursor + 1;
  }

  /** An edit by something else than a key, such as a formatter. */
  insertAt(offset, text) {
    this.#change([{ rangeOffset: offset, rangeLength: 0, text }]);
  }

  /**
   * A save that does not wait for the extension, as on an overloaded machine. `file` has what was written. VS Code then
   * tells the extension that the document is clean, even if it has changed during the writing.
   */
  saveInHaste(writingTime) {
    const { document } = this;
    this.file = this.text;
    document.save = () => new Promise((resolve) => this.toWindow(() => resolve((this.file = this.text))));
    this.toHost(() => fire('willSave', { document, waitUntil: () => undefined }));
    setTimeout(() => this.toHost(() => fire('didSave', Object.assign(document, { isDirty: false }))), writingTime);
  }

  /** Gives the text that is written to the file. */
  save() {
    return new Promise((resolve) =>
      this.toHost(async () => {
        const waits = [];
        fire('willSave', { document: this.document, waitUntil: (promise) => waits.push(promise) });
        await Promise.all(waits);
        this.toWindow(() => resolve(this.text));
      }),
    );
  }
}
