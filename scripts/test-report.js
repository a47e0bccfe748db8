/** The variables that change what a test does. A command that repeats a failure needs them too. */
const VARIABLES = ['SEED', 'RUNS', 'VSCODE_VERSION', 'CODE_SERVER'];

/** The closing lines of a run. Each result has `part`, `passed`, `seconds`, and the `failedFiles` that are known. */
export function reportOf(results, env = process.env) {
  const settings = VARIABLES.filter((name) => env[name]).map((name) => `${name}=${env[name]} `);
  const lines = results.map(({ part, passed, seconds, failedFiles }) => {
    const line = `${passed ? 'passed' : 'FAILED'}  ${part.padEnd(10)}${String(Math.round(seconds)).padStart(4)} s`;
    const names = failedFiles.length > 0 ? failedFiles : [part];
    return passed ? line : `${line}   repeat it with: ${settings.join('')}npm test -- ${names.join(' ')}`;
  });
  const failed = results.filter(({ passed }) => !passed).length;
  return ['', ...lines, `Parts: ${results.length - failed} passed, ${failed} failed`].join('\n');
}
