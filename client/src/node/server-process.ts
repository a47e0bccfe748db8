import { fork } from 'node:child_process';
// This import tells the language client that it runs in Node.
import 'vscode-languageclient/node';
import type { ServerListeners, ServerProcess } from '../host';

export function forkServer(module: string, { onMessage, onOutput, onExit }: ServerListeners): ServerProcess {
  const isDebugging = process.execArgv.some((flag) => flag.startsWith('--inspect'));
  const child = fork(module, ['--node-ipc', `--clientProcessId=${process.pid}`], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    execArgv: isDebugging ? ['--inspect=127.0.0.1:6019'] : [],
    silent: true,
  });
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', onOutput);
  child.on('message', onMessage);
  child.on('exit', onExit);
  // Both a failed start and a failed write come here.
  child.on('error', (error) => {
    onOutput(`${error.message}\n`);
    onExit();
  });
  return { send: (message) => void child.send(message), kill: () => void child.kill('SIGKILL') };
}
