import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';

export const SERVER = fileURLToPath(new URL('../../dist/server.js', import.meta.url));

export const CAPABILITIES = {
  workspace: {
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true },
    workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename'] },
  },
  textDocument: {
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
    hover: { contentFormat: ['markdown'] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'source'] } } },
    rename: { prepareSupport: true },
    formatting: { dynamicRegistration: true },
    rangeFormatting: { dynamicRegistration: true },
    publishDiagnostics: { versionSupport: true },
  },
  window: { workDoneProgress: true },
};

/** An editor's side of the protocol, for the tests and the benchmark. Files are named from `folder`, or by URI. */
export class Client {
  /** Every `publishDiagnostics`, in order. */
  published = [];
  notifications = [];
  /** What the server has asked of us. */
  requests = [];
  registrations = new Map();
  documents = new Map();
  #waiters = new Set();

  constructor(folder, args = [SERVER, '--stdio']) {
    this.folder = folder;
    this.process = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    const connection = (this.connection = createMessageConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    ));
    connection.onNotification((method, params) => {
      if (method === 'textDocument/publishDiagnostics') this.published.push(params);
      else this.notifications.push({ method, params });
      for (const waiter of this.#waiters) waiter();
    });
    connection.onUnhandledProgress((params) => this.notifications.push({ method: '$/progress', params }));
    connection.onRequest((method, params) => {
      this.requests.push({ method, params });
      if (method === 'client/registerCapability')
        for (const each of params.registrations) this.registrations.set(each.id, each);
      if (method === 'client/unregisterCapability')
        for (const { id } of params.unregisterations) this.registrations.delete(id);
      return null;
    });
    connection.listen();
  }

  async start({ roots = [this.folder], capabilities = CAPABILITIES, initializationOptions, clientInfo } = {}) {
    const workspaceFolders = roots.map((root) => ({ uri: this.uri(root), name: root }));
    this.initialized = await this.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders,
      capabilities,
      initializationOptions,
      clientInfo,
    });
    await this.notify('initialized', {});
    return this;
  }

  stop() {
    this.connection.dispose();
    this.process.kill();
  }

  uri(name) {
    return /^[a-z]{2,}:/.test(name) ? name : URI.file(path.resolve(this.folder, name)).toString();
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  request(method, ...params) {
    return this.connection.sendRequest(method, ...params);
  }

  open(
    name,
    text = fs.readFileSync(path.resolve(this.folder, name), 'utf8'),
    languageId = /\.xml/i.test(name) ? 'xml' : 'markdown',
  ) {
    const uri = this.uri(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    return this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
  }

  close(name) {
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  text(name) {
    return this.documents.get(this.uri(name)).getText();
  }

  edit(name, start, end, text) {
    const document = this.documents.get(this.uri(name));
    const contentChanges = [{ range: { start: document.positionAt(start), end: document.positionAt(end) }, text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    return this.notify('textDocument/didChange', {
      textDocument: { uri: document.uri, version: document.version },
      contentChanges,
    });
  }

  replace(name, old, text) {
    const start = this.text(name).indexOf(old);
    if (start < 0) throw new Error(`${name} does not hold ${old}`);
    return this.edit(name, start, start + old.length, text);
  }

  /** A request's parameters for the place of `|` in a piece of the document. */
  at(name, marked) {
    const document = this.documents.get(this.uri(name));
    const start = document.getText().indexOf(marked.replace('|', ''));
    if (start < 0) throw new Error(`${name} does not hold ${marked}`);
    return { textDocument: { uri: document.uri }, position: document.positionAt(start + marked.indexOf('|')) };
  }

  /** The server looks at the disk whatever the kind of event, so one kind does for all. */
  touched(...names) {
    return this.notify('workspace/didChangeWatchedFiles', {
      changes: names.map((name) => ({ uri: this.uri(name), type: 2 })),
    });
  }

  /** Resolves with what `condition` gives, once that is something. */
  until(condition) {
    return new Promise((resolve) => {
      const waiter = () => {
        const value = condition();
        if (value) resolve(value, this.#waiters.delete(waiter));
      };
      this.#waiters.add(waiter);
      waiter();
    });
  }

  /** Waits until the server has caught up, and has stopped publishing. */
  async settled() {
    for (let calm = 0; calm < 2;) {
      const before = this.published.length;
      await this.request('apidoc/locate', { reference: '' });
      calm = this.published.length === before ? calm + 1 : 0;
    }
  }

  /** What the editor now shows, by file. */
  async shown() {
    await this.settled();
    const latest = new Map(this.published.map(({ uri, diagnostics }) => [uri, diagnostics]));
    const nameOf = (uri) =>
      uri.startsWith('file:') ? path.relative(this.folder, URI.parse(uri).fsPath).replaceAll(path.sep, '/') : uri;
    return [...latest].flatMap(([uri, diagnostics]) =>
      diagnostics.map((diagnostic) => ({ file: nameOf(uri), ...diagnostic })),
    );
  }

  async codes() {
    return (await this.shown()).map(({ file, code }) => `${file} ${code}`).sort();
  }
}
