import vm from 'node:vm';
import { codeOf } from '../files/file-system';

const TIME_LIMIT_MS = 500;

let runner: { script: vm.Script; context: vm.Context } | undefined;

/** Node can interrupt only a script. It gets a second try, as the whole process may have been paused in the first. */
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
