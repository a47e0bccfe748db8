import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

const REPORT_PEAK =
  'data:text/javascript,import fs from "node:fs";process.on("exit",()=>fs.writeSync(3,String(process.resourceUsage().maxRSS)))';

/** One whole Node process: its time in milliseconds, and the figure that it reports, which on request is its peak memory in KB. */
export function runProcess(args, { cwd, memory = false, status = 0 } = {}) {
  const start = performance.now();
  const result = spawnSync(process.execPath, [...(memory ? ['--import', REPORT_PEAK] : []), ...args], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
  });
  const time = performance.now() - start;
  if (![status].flat().includes(result.status))
    throw new Error(`${args.join(' ')} ended with ${result.status}: ${result.stderr}`);
  return { time, reported: Number(result.output[3]) };
}

/** The median time of each job. They take turns, so that a change in the machine's load meets them all. */
export async function race(rounds, ...jobs) {
  const times = jobs.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, job] of jobs.entries()) times[index].push(await job());
  return times.map(median);
}

/** A running process's resident memory now and at its peak, in MB. */
export function residentMemory(pid) {
  if (process.platform !== 'linux')
    return { now: Number(spawnSync('ps', ['-o', 'rss=', '-p', pid]).stdout) / 1024, peak: NaN };
  const field = (name) =>
    Number(new RegExp(`${name}:\\s*(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  return { now: field('VmRSS'), peak: field('VmHWM') };
}

let missed = false;
const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(2));

/** Prints a row of the table. `target` is `{ atLeast }` or `{ atMost }`, of `result`. */
export function row(measure, ours, other, result, { atLeast = -Infinity, atMost = Infinity } = {}) {
  const holds = result >= atLeast && result <= atMost;
  missed ||= !holds;
  const target = atLeast > -Infinity ? `≥ ${atLeast}` : atMost < Infinity ? `≤ ${atMost}` : '';
  console.log(`| ${measure} | ${ours} | ${other} | ${figure(result)} | ${target}${holds ? '' : ' MISSED'} |`);
}

export const ms = (time) => `${figure(time)} ms`;
export const seconds = (time) => `${figure(time / 1000)} s`;
export const mb = (size) => `${figure(size)} MB`;
export const anyMissed = () => missed;
