import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BUILD_EVENTS } from '../../server/src/shared/protocol';
import { folderWith, ROOT } from '../support/fixture';
import { user } from '../support/server';

async function eventsOf(...flags) {
  const child = fork(path.join(ROOT, 'dist/cli.js'), ['build', '-o', 'site', ...flags], {
    cwd: folderWith({ 'a.md': user('nope') }),
    env: { ...process.env, [BUILD_EVENTS]: '1' },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const events = [];
  child.on('message', (event) => events.push(event));
  await once(child, 'close');
  return events;
}

test('a build tells the extension that errors stopped it, or how far it has come', async () => {
  expect(await eventsOf()).toEqual([{ kind: 'stoppedByErrors' }]);
  const last = (await eventsOf('--force')).at(-1);
  expect(last).toEqual({ kind: 'progress', done: last.total, total: expect.any(Number) });
});
