#!/usr/bin/env node
import { nearestWord } from '../model/nearest';
import { causeOf } from '../syntax/problem';
import { VERSION } from '../version';
import { type Subcommand, UsageError } from './arguments';
import { type CommandName, helpFor, overview } from './help';
import { handleStreamErrors, note, outputHasFailed, writeResult } from './output/streams';

/** Each command is a bundle of its own, which is read only when it is called. */
const COMMANDS: Record<CommandName, Subcommand> = {
  check: async (args) => (await import('./commands/check')).check(args),
  explain: async (args) => (await import('./commands/explain')).explain(args),
  diff: async (args) => (await import('./commands/diff')).diff(args),
  update: async (args) => (await import('./commands/update')).update(args),
  format: async (args) => (await import('./commands/format')).format(args),
  build: async (args) => (await import('./commands/build')).build(args),
  map: async (args) => (await import('./commands/map')).map(args),
  convert: async (args) => (await import('./commands/convert')).convert(args),
  schema: async (args) => (await import('./commands/convert')).schema(args),
  lsp: async () => (await import('../node/serve')).serveOnStreams(),
};

function isCommand(name: string | undefined): name is CommandName {
  return name !== undefined && Object.hasOwn(COMMANDS, name);
}

function print(text: string): number {
  writeResult(text);
  return 0;
}

async function run([name, ...args]: string[]): Promise<number> {
  const flags = [name, ...args.slice(0, args.includes('--') ? args.indexOf('--') : undefined)];
  if (name === 'help' || flags.includes('--help') || flags.includes('-h')) {
    const topic = flags.slice(0, 2).find(isCommand);
    return print(topic ? helpFor(topic) : overview());
  }
  if (name === '--version' || name === '-v') return print(`${VERSION}\n`);
  if (name === undefined) {
    process.stderr.write(`apidoc: name a command.\n\n${overview()}\n`);
    return 2;
  }
  if (isCommand(name)) return COMMANDS[name](args);
  const meant = nearestWord(name, Object.keys(COMMANDS));
  throw new UsageError(`there is no command "${name}". ${meant ? `Did you mean "${meant}"?` : 'See apidoc --help.'}`);
}

handleStreamErrors();
try {
  const code = await run(process.argv.slice(2));
  process.exitCode = outputHasFailed() ? 1 : code;
} catch (error) {
  note(`apidoc: ${causeOf(error)}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
