#!/usr/bin/env node
import { nearestWord } from '../model/nearest';
import { VERSION } from '../version';
import { type Subcommand, UsageError } from './arguments';
import { writeResult } from './output/streams';
import { runProgram } from './program';

const HELP = `Usage: apidoc <command> [options]

  check [paths]              Report the problems in apidoc files
      --format FORMAT        pretty (the default), json, github or sarif
      --max-warnings N       Fail with more than N warnings
      --fix                  Apply the safe fixes first

  diff OLD [NEW]             Say what has changed, and who breaks. Each side is a git revision, a
                             folder or a file. NEW is the working catalog; main... is the merge base.
                             A path after a revision narrows the report to it
      --format FORMAT        pretty (the default), json, markdown or github
      --fail-on LEVEL        breaking (the default), used, risky or never

  format [paths]             Lay out XML files, and the synopses in Markdown
      --check                Only list the files that would change

  build [paths] -o DIR       Publish the catalog as a static site
      --title TITLE          The site's title
      --force                Build in spite of errors

  map [paths] --to FORMAT    Draw who uses what, as svg, mermaid, dot or json
      --focus REF            Only a system or an API, with its neighbours
      --depth N              How many steps from it: 1 (the default), more, or all
      --direction SIDE       both (the default), users or providers
      -o, --output FILE      Write to a file instead of standard output

  convert PATH --to FORMAT   Write xml, md, json, docbook, man or openapi
      --from FORMAT          xml, md, apidox, mozilla, mxmldoc or openapi (detected by default)
      -o, --output FILE      Write to a file instead of standard output
      --lossy                With --to md, leave out what Markdown cannot hold

  schema [-o FILE]           Write an XML Schema for other XML tools
  lsp                        Serve the Language Server Protocol on standard input and output

No path means the current folder. Exit code: 0 fine, 1 errors or breaks, 2 a wrong call.
`;

/** Each command is a bundle of its own, which is read only when it is called. */
const COMMANDS = new Map<string, Subcommand>([
  ['check', async (args) => (await import('./commands/check')).check(args)],
  ['diff', async (args) => (await import('./commands/diff')).diff(args)],
  ['format', async (args) => (await import('./commands/format')).format(args)],
  ['build', async (args) => (await import('./commands/build')).build(args)],
  ['map', async (args) => (await import('./commands/map')).map(args)],
  ['convert', async (args) => (await import('./commands/convert')).convert(args)],
  ['schema', async (args) => (await import('./commands/convert')).schema(args)],
  ['lsp', async () => (await import('../node/serve')).serveOnStreams()],
]);

async function run([name, ...args]: string[]): Promise<number> {
  const flags = [name, ...args.slice(0, args.includes('--') ? args.indexOf('--') : undefined)];
  const answer =
    name === 'help' || flags.includes('--help') || flags.includes('-h')
      ? HELP
      : name === '--version' || name === '-v'
        ? `${VERSION}\n`
        : undefined;
  if (answer !== undefined) {
    writeResult(answer);
    return 0;
  }
  if (name === undefined) {
    process.stderr.write(`apidoc: name a command.\n\n${HELP}\n`);
    return 2;
  }
  const command = COMMANDS.get(name);
  if (command) return command(args);
  const meant = nearestWord(name, COMMANDS.keys());
  throw new UsageError(`there is no command "${name}". ${meant ? `Did you mean "${meant}"?` : 'See apidoc --help.'}`);
}

await runProgram(() => run(process.argv.slice(2)));
