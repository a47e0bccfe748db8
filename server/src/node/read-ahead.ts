import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { FileSystem, FileText } from '../files/file-system';
import { DISK } from './disk';
import type { Batch, Order } from './read-ahead-thread';

/** Fewer files are read before a thread has paid for its start. */
const MANY_FILES = 1000;

/** The disk, for a command that does nothing but scan. A second thread reads and decodes while the first checks. */
export const DISK_READ_AHEAD: FileSystem = { ...DISK, readAhead };

/** It never waits for the thread. What that has not delivered, for whatever reason, the caller reads itself. */
function* readAhead(files: readonly string[]): Generator<FileText | undefined, void> {
  if (files.length < MANY_FILES || availableParallelism() < 2) return;
  const { port1: inbox, port2: port } = new MessageChannel();
  const order: Order = { files, port, wanted: new Int32Array(new SharedArrayBuffer(4)) };
  const thread = startThread(order);
  try {
    let batch: Batch = { first: 0, texts: [] };
    for (let index = 0; index < files.length; index++) {
      Atomics.store(order.wanted, 0, index);
      while (index >= batch.first + batch.texts.length) {
        const next = receiveMessageOnPort(inbox);
        if (!next) break;
        batch = next.message as Batch;
      }
      yield index < batch.first ? undefined : batch.texts[index - batch.first];
    }
  } finally {
    inbox.close();
    void thread?.terminate();
  }
}

function startThread(order: Order): Worker | undefined {
  try {
    const options = { workerData: order, transferList: [order.port], execArgv: [], env: {}, trackUnmanagedFds: false };
    const thread = new Worker(new URL('./read-ahead.cjs', import.meta.url), options);
    thread.on('error', () => {}).unref();
    return thread;
  } catch {
    // Node may be run without the permission for threads.
    return undefined;
  }
}
