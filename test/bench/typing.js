import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { commitAll } from '../support/git.js';
import { Client } from '../support/lsp.js';
import { largeDocument } from './catalogs.js';
import { mb, median, ms, residentMemory, row } from './measure.js';
import { htmlServer, markdownServer } from './peers.js';

const WARM_UP = 5;
/** Between keystrokes, in milliseconds: faster than anyone types. */
const GAP = 20;

/**
 * Types a letter at the offset and takes it away again, by turns. Gives the median time from sending the edit until
 * `answer` resolves. The client's own copy of the text is brought up to date outside that time.
 */
async function type(client, name, offset, answer, { strokes = 40, between = () => {} } = {}) {
  const uri = client.uri(name);
  const start = client.documents.get(uri).positionAt(offset);
  const original = client.text(name);
  const texts = [`${original.slice(0, offset)}x${original.slice(offset)}`, original];
  const times = [];
  for (let stroke = 0; stroke < WARM_UP + strokes + ((WARM_UP + strokes) % 2); stroke++) {
    const adds = stroke % 2 === 0;
    const version = (client.version = (client.version ?? 1) + 1);
    const end = { ...start, character: start.character + (adds ? 0 : 1) };
    client.text = () => texts[stroke % 2];
    const began = performance.now();
    void client.notify('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ range: { start, end }, text: adds ? 'x' : '' }],
    });
    await answer({ uri, version, position: { ...start, character: start.character + (adds ? 1 : 0) } });
    times.push(performance.now() - began);
    await between({ uri, position: start });
    await pause(GAP);
  }
  delete client.text;
  return median(times.slice(WARM_UP));
}

const published =
  (client) =>
  ({ uri, version }) =>
    client.until(() => client.published.findLast((each) => each.uri === uri)?.version === version);

const completed =
  (client) =>
  async ({ uri, position }) => {
    const list = await client.request('textDocument/completion', { textDocument: { uri }, position });
    if (!list) throw new Error('No completion came.');
  };

/** What an editor with lenses and hints on asks for after an edit. */
const decorations =
  (client) =>
  async ({ uri, position: { line } }) => {
    const lenses = await client.request('textDocument/codeLens', { textDocument: { uri } });
    const inView = lenses.filter(({ range }) => Math.abs(range.start.line - line) < 30);
    await Promise.all(inView.map((lens) => client.request('codeLens/resolve', lens)));
    await client.request('textDocument/inlayHint', {
      textDocument: { uri },
      range: { start: { line: Math.max(0, line - 60), character: 0 }, end: { line: line + 60, character: 0 } },
    });
  };

/** Waits until the server has read HEAD, which it then compares with at each keystroke. */
async function comparing(client) {
  const { refusal } = await client.request('apidoc/changes', {});
  if (refusal) throw new Error(refusal);
  await client.settled();
}

async function withOpen(starting, name, work) {
  const client = await starting;
  await client.open(name);
  try {
    return await work(client);
  } finally {
    client.stop();
  }
}

export async function inLargeDocuments(scratch) {
  let markdownPeer;
  for (const [form, name] of [
    ['Markdown', 'large.md'],
    ['XML', 'large.xml'],
  ]) {
    const folder = fs.mkdtempSync(path.join(scratch, 'large-'));
    const text = largeDocument(form.toLowerCase(), 1_000_000);
    fs.writeFileSync(path.join(folder, name), text);
    commitAll(folder);
    const after = (piece) => text.indexOf(piece, text.length / 2) + piece.length;
    const places = {
      prose: after('Gives one'),
      attribute: after('<httpresponse c'),
      reference: after('<uses ref="') + 2,
    };

    const pulled =
      (client) =>
      ({ uri }) =>
        client.request('textDocument/diagnostic', { textDocument: { uri } });
    markdownPeer ??= await withOpen(markdownServer(folder), name, (client) =>
      type(client, name, places.prose, pulled(client), { strokes: 9 }),
    );
    const htmlPeer = await withOpen(htmlServer(folder), name, (client) =>
      type(client, name, places.attribute, completed(client), { strokes: 15 }),
    );
    await withOpen(new Client(folder).start(), name, async (client) => {
      await comparing(client);
      const options = { between: decorations(client) };
      const diagnostics = await type(client, name, places.prose, published(client), options);
      row(
        `keystroke to diagnostics, 1 MB of ${form}`,
        ms(diagnostics),
        `Markdown server: ${ms(markdownPeer)}`,
        markdownPeer / diagnostics,
        { atLeast: 50 },
      );
      for (const what of ['attribute', 'reference']) {
        const completion = await type(client, name, places[what], completed(client), options);
        row(
          `keystroke to completion there, ${what}`,
          ms(completion),
          `HTML server: ${ms(htmlPeer)}`,
          htmlPeer / completion,
          { atLeast: 10 },
        );
      }
      let known = [];
      let redrawn;
      const previewed = async ({ uri }) => {
        const { blocks } = await client.request('apidoc/preview', { uri, known });
        [known, redrawn] = [blocks.map(({ key }) => key), blocks.filter(({ html }) => html).length];
      };
      const preview = await type(client, name, places.prose, previewed);
      row(`keystroke to preview there; blocks redrawn`, ms(preview), `of ${known.length} blocks`, redrawn, {
        atMost: 1,
      });
    });
  }
}

export async function amongManyFiles(few, many) {
  const name = 'part0/sys7.xml';
  const measure = (folder) =>
    withOpen(new Client(folder).start(), name, async (client) => {
      await comparing(client);
      const text = client.text(name);
      const options = { strokes: 150, between: decorations(client) };
      const prose = await type(client, name, text.indexOf('Gives one') + 3, published(client), options);
      const refname = await type(client, name, text.indexOf('refname="api9') + 10, published(client), options);
      return { prose, refname, memory: residentMemory(client.process.pid) };
    });
  const [small, large] = [await measure(few), await measure(many)];
  row(
    'keystroke among 5,000 files, in prose',
    ms(large.prose),
    `among 50: ${ms(small.prose)}`,
    large.prose / small.prose,
    { atMost: 2 },
  );
  row(
    "keystroke among 5,000 files, in an API's name",
    ms(large.refname),
    `among 50: ${ms(small.refname)}`,
    large.refname / small.refname,
    { atMost: 2 },
  );
  row("the server's resident memory there, in MB", `peak ${mb(large.memory.peak)}`, '', large.memory.now, {
    atMost: 250,
  });
}

/** From the handshake until a request is answered, which waits for the scan. */
export async function scanTime(folder) {
  const client = new Client(folder);
  await client.request('initialize', { processId: process.pid, rootUri: client.uri(folder), capabilities: {} });
  const began = performance.now();
  await client.notify('initialized', {});
  await client.request('workspace/symbol', { query: 'nothing at all' });
  client.stop();
  return performance.now() - began;
}
