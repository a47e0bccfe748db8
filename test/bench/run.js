/** `npm run bench [-- typing check diff start growth hostile site import]`. docs/performance.md has the method. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { runNode } from '../../scripts/shell.js';
import { commitAll } from '../support/git.js';

runNode('scripts/build.js');
const { denseMarkdownSystem, largeDocument, writeCatalog, writeDenseCatalog, writeMixedCatalog, writeOtherFiles } =
  await import('./catalogs.js');
const { hugoTime, writeHugoProject } = await import('./hugo.js');
const { HOSTILE_TEXTS, largeOpenApi } = await import('./inputs.js');
const { anyMissed, CLI, mb, ms, race, row, runProcess, seconds } = await import('./measure.js');
const { readerArgs, xmllintTime } = await import('./peers.js');
const { searchTimes } = await import('./search.js');
const { startInBrowser, startInNode } = await import('./start.js');
const { amongManyFiles, inLargeDocuments, scanTime } = await import('./typing.js');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-bench-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

function folder(name, fill) {
  const result = path.join(scratch, name);
  if (!fs.existsSync(result)) fill(fs.mkdirSync(result) ?? result);
  return result;
}
const catalog = (count) => folder(`catalog-${count}`, (where) => writeCatalog(where, count));
const dense = (count) => folder(`dense-${count}`, (where) => writeDenseCatalog(where, count));
const repository = (count) => folder(`repository-${count}`, (where) => (writeCatalog(where, count), commitAll(where)));
const oneFile = (name, text) =>
  folder(`${name}-${text.length}`, (where) => fs.writeFileSync(path.join(where, name), text));
const sizeOf = (where) =>
  fs
    .readdirSync(where, { recursive: true })
    .map((name) => fs.statSync(path.join(where, name)))
    .reduce((sum, stat) => sum + (stat.isFile() ? stat.size : 0), 0) / 1e6;

async function tenfold(what, args, small, large, rounds = 3) {
  const memory = new Map();
  const job = (cwd) => () => {
    const result = runProcess(['--max-old-space-size=1024', CLI, ...args(cwd)], { cwd, memory: true });
    memory.set(cwd, result.reported / 1024);
    return result.time;
  };
  const [less, more] = await race(rounds, job(small), job(large));
  row(`${what}, time`, ms(more), `a tenth: ${ms(less)}`, more / less, { atMost: 12 });
  row(
    `${what}, memory`,
    mb(memory.get(large)),
    `a tenth: ${mb(memory.get(small))}`,
    memory.get(large) / memory.get(small),
    { atMost: 12 },
  );
}

async function againstHugo(count) {
  const cwd = folder(`mixed-${count}`, (where) => writeMixedCatalog(where, count));
  const systems = Array.from({ length: count }, (_, index) => denseMarkdownSystem(index, count));
  const project = folder(`hugo-${count}`, (where) => writeHugoProject(where, systems));
  const outputs = [];
  const newOutput = () => outputs[outputs.push(path.join(scratch, `output-${outputs.length}`)) - 1];
  const [ours, hugo] = await race(
    5,
    () => runProcess([CLI, 'build', '-o', newOutput()], { cwd }).time,
    () => hugoTime(project, newOutput()),
  );
  const [ourPages, hugoPages] = outputs
    .slice(0, 2)
    .map((output) => fs.readdirSync(path.join(output, 'system'), { recursive: true }).sort().join());
  if (ourPages !== hugoPages) throw new Error('Hugo did not make the same pages.');
  row(`\`apidoc build\` of ${count} dense systems`, ms(ours), `Hugo: ${ms(hugo)}`, ours / hugo, { atMost: 3 });
}

const PARTS = {
  async typing() {
    await inLargeDocuments(scratch);
    await amongManyFiles(repository(50), repository(5000));
  },

  async check() {
    const schema = path.join(scratch, 'apidoc.xsd');
    runProcess([CLI, 'schema', '-o', schema]);
    for (const [count, atMost] of [
      [5000, 0.65],
      [500, 1],
    ]) {
      for (const [shape, cwd] of [
        ['', catalog(count)],
        ['dense ', dense(count)],
      ]) {
        const [ours, peer, xmllint] = await race(
          11,
          () => runProcess([CLI, 'check'], { cwd }).time,
          () => runProcess(readerArgs(true), { cwd }).time,
          () => xmllintTime(cwd, schema),
        );
        const what = `\`apidoc check\`, ${count.toLocaleString('en')} ${shape}files (${mb(sizeOf(cwd))})`;
        row(what, ms(ours), `fast-xml-parser: ${ms(peer)}`, ours / peer, { atMost });
        row('the same', ms(ours), `\`xmllint --schema\`: ${ms(xmllint)}`, ours / xmllint);
      }
    }
  },

  async diff() {
    const cwd = repository(5000);
    const file = path.join(cwd, 'part0/sys0.xml');
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(' default="short"', ''));
    const [diff, check] = await race(
      5,
      () => runProcess([CLI, 'diff', 'HEAD'], { cwd, status: 1 }).time,
      () => runProcess([CLI, 'check'], { cwd }).time,
    );
    row('`apidoc diff HEAD`, one of 5,000 files changed', ms(diff), `\`check\`: ${ms(check)}`, diff / check, {
      atMost: 2,
    });
  },

  async start() {
    for (const count of [500, 5000]) {
      const what = `the server's first answer, ${count.toLocaleString('en')} files, in seconds`;
      const [inNode] = await race(3, () => startInNode(catalog(count)));
      row(what, seconds(inNode), '', inNode / 1000);
      const inBrowser = await startInBrowser(catalog(count), 3);
      row('the same in a browser', ms(inBrowser), `Node: ${ms(inNode)}`, inBrowser / inNode);
    }
    const others = folder('others', (where) => writeOtherFiles(where, 5000));
    const [scan, reading] = await race(
      15,
      () => scanTime(others),
      () => runProcess(readerArgs(false), { cwd: others }).reported,
    );
    row("the server's scan of 5,000 other files", ms(scan), `reading them: ${ms(reading)}`, scan / reading, {
      atMost: 2,
    });
  },

  async growth() {
    const cwd = catalog(5000);
    await tenfold('check of 5,000 files', () => ['check'], catalog(500), cwd);
    for (const [form, name] of [
      ['xml', 'a.xml'],
      ['markdown', 'a.md'],
    ]) {
      await tenfold(
        `check of one ${name.slice(1)} file of 45 MB`,
        () => ['check'],
        oneFile(name, largeDocument(form, 4.5e6)),
        oneFile(name, largeDocument(form, 45e6)),
      );
    }
  },

  async hostile() {
    const results = Object.entries(HOSTILE_TEXTS).map(([what, make], index) => {
      const time = (size) =>
        runProcess(['--max-old-space-size=1024', CLI, 'check', '--format', 'json'], {
          cwd: oneFile(`${index}.apidoc.${what.startsWith('XML') ? 'xml' : 'md'}`, make(size)),
          status: [0, 1],
        }).time;
      return { what, small: time(1e5), large: time(1e6) };
    });
    for (const { what, small, large } of results
      .sort((a, b) => b.large - a.large)
      .slice(0, process.env.ALL ? undefined : 1)) {
      row(
        `the slowest of ${results.length} hostile megabytes (${what})`,
        ms(large),
        `a tenth: ${ms(small)}`,
        large / small,
        { atMost: 12 },
      );
    }
  },

  async site() {
    await againstHugo(500);
    await tenfold(
      '`apidoc build` of 5,000 systems',
      (cwd) => ['build', '-o', `${cwd}-site`],
      catalog(500),
      catalog(5000),
      1,
    );
    const [small, large] = [500, 5000].map((count) => sizeOf(`${catalog(count)}-site`));
    row('that site on disk', mb(large), `a tenth: ${mb(small)}`, large / small, { atMost: 12 });
    const { first, slowest } = await searchTimes(`${catalog(5000)}-site`);
    row('its first search, which loads the index, in seconds', seconds(first), '', first / 1000, { atMost: 1 });
    row('the slowest later search, in seconds', seconds(slowest), '', slowest / 1000, { atMost: 0.2 });
  },

  async import() {
    for (const [name, text] of Object.entries(largeOpenApi(2e6))) {
      const { time } = runProcess([CLI, 'convert', name, '--to', 'xml'], { cwd: oneFile(name, text) });
      row(
        `import of ${mb(text.length / 1e6)} of OpenAPI as ${path.extname(name).slice(1).toUpperCase()}, in seconds`,
        seconds(time),
        '',
        time / 1000,
        { atMost: 10 },
      );
    }
  },
};

console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}\n\n| Measure | Ours | Against | Result | Target |\n|---|---|---|---|---|`,
);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
process.exit(anyMissed() ? 1 : 0);
