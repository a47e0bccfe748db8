import { once } from 'node:events';
import path from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/fixture';

test('the reading thread delivers what lies ahead, but for what is large or missing', async () => {
  const texts = Array.from({ length: 100 }, (_, index) => (index === 70 ? 'x'.repeat(300_000) : `blå ${index}`));
  const folder = folderWith(Object.fromEntries(texts.map((text, index) => [`${index}.md`, text])));
  const files = [...texts.keys(), 'missing'].map((name) => path.join(folder, `${name}.md`));
  const { port1: inbox, port2: port } = new MessageChannel();
  const wanted = new Int32Array(new SharedArrayBuffer(4)).fill(40);
  await once(
    new Worker(path.join(ROOT, 'dist/read-ahead.cjs'), { workerData: { files, port, wanted }, transferList: [port] }),
    'exit',
  );
  const batches = [receiveMessageOnPort(inbox).message, receiveMessageOnPort(inbox).message];
  expect(batches.map(({ first }) => first)).toEqual([64, 96]);
  expect(batches.flatMap((batch) => batch.texts.map((each) => each?.text))).toEqual(
    [...texts.with(70, undefined), undefined].slice(64),
  );
});
