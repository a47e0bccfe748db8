import vm from 'node:vm';
import { codeOf } from '../files/file-system';

const TIME_LIMIT_MS = 500;

let runner: { script: vm.Script; context: vm.Context } | undefined;

/** Runs the work as a script, which Node can interrupt. A timeout is retried once, in case the process was paused. */
export function withTimeLimit<Result>(work: () => Result): Result {
  const { script, context } = (runner ??= { script: new vm.Script('work()'), context: vm.createContext() });
  context.work = work;
  const run = (): Result => script.runInContext(context, { timeout: TIME_LIMIT_MS }) as Result;
  try {
    return run();
  } catch (error) {
    if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return run();
  }
}
