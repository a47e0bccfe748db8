import { type MessagePort, workerData } from 'node:worker_threads';
import type { FileText } from '../files/file-system';
import { readText } from '../files/text';
import { DISK, statOf } from './disk';

export interface Order {
  readonly files: readonly string[];
  readonly port: MessagePort;
  /** Its one number is the index of the file that the first thread is at. */
  readonly wanted: Int32Array;
}

/** The texts of the files from index `first` on. */
export interface Batch {
  readonly first: number;
  readonly texts: readonly (FileText | undefined)[];
}

const BATCH = 32;
/** These two keep the texts that wait within 64 MB. */
const MAX_LEAD = 224;
const MAX_BYTES = 256 * 1024;

function textOf(file: string): FileText | undefined {
  try {
    return (statOf(file)?.size ?? Infinity) <= MAX_BYTES ? readText(DISK, file, true) : undefined;
  } catch {
    // The first thread meets the same error, and reports it.
    return undefined;
  }
}

const { files, port, wanted } = workerData as Order;
for (let first = 0; first < files.length; first += BATCH) {
  for (let at = wanted[0]; first > at + MAX_LEAD; at = Atomics.load(wanted, 0)) Atomics.wait(wanted, 0, at, 10);
  // It passes over what the first thread has come to, or soon will.
  if (first <= Atomics.load(wanted, 0)) continue;
  port.postMessage({ first, texts: files.slice(first, first + BATCH).map(textOf) } satisfies Batch);
}
