import { causeOf } from '../syntax/problem';
import { UsageError } from './arguments';
import { handleStreamErrors, note, outputHasFailed } from './output/streams';

/** Does the work as the whole of this process, and sets its exit code. */
export async function runProgram(work: () => number | Promise<number>): Promise<void> {
  handleStreamErrors();
  try {
    const code = await work();
    process.exitCode = outputHasFailed() ? 1 : code;
  } catch (error) {
    note(`apidoc: ${causeOf(error)}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
