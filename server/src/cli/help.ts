import { FOLDER_FORMATS, FORMATS, SOURCES, TARGETS, titlesOf, UPDATE_FORMATS } from '../shared/formats';
import { listOf } from '../syntax/problem';

interface Help {
  readonly usage: string;
  /** Set where the usual meanings do not hold. */
  readonly exitCodes?: string;
  readonly summary: readonly string[];
  readonly options?: Readonly<Record<string, string>>;
  /** What only the command's own help says. */
  readonly details?: string;
  /** A call, and what it does. */
  readonly example: readonly [string, string];
}

const OUTPUT = { '-o, --output FILE': 'Write to a file instead of standard output' };

const HELP = {
  check: {
    usage: 'check [paths]',
    summary: ['Report the problems in apidoc files'],
    options: {
      '--format FORMAT': 'pretty (the default), json, github, gitlab or sarif',
      '--max-warnings N': 'Fail with more than N warnings',
      '--fix': 'Apply the safe fixes first',
    },
    example: ['check --max-warnings 0', 'Checks the current folder, and fails on a warning too.'],
  },
  explain: {
    usage: 'explain [CODE]',
    summary: ["Say what a problem's code means, or list all codes"],
    example: ['explain unresolved-ref', 'Explains that rule, with a wrong and a right example.'],
  },
  diff: {
    usage: 'diff OLD [NEW]',
    summary: [
      'Say what has changed, and who breaks. Each side is a git revision, a',
      'folder or a file. NEW is the working catalog; main... is the merge base.',
      'A path after a revision narrows the report to it',
    ],
    options: {
      '--format FORMAT': 'pretty (the default), json, markdown, github or gitlab',
      '--fail-on LEVEL': 'breaking (the default), used, risky or never',
    },
    details: [
      'To narrow the report, write "apidoc diff HEAD hr.xml". The exit code is 1 if a change reaches LEVEL:',
      '  used       a breaking change to something that a system uses',
      '  breaking   any breaking change',
      '  risky      also a change that may break a user, depending on how that is written',
    ].join('\n'),
    example: ['diff HEAD --fail-on used', 'Lists the changes since the last commit, and fails if one breaks a user.'],
  },
  update: {
    usage: 'update [REF [SOURCE]]',
    exitCodes:
      'Exit code: 0 updated, even if that breaks a user; 1 something was not updated, or --check\nfound something to do; 2 a wrong call or a missing source.',
    summary: [
      'Bring documents in line with their SQL, CSV or OpenAPI, and say who',
      'breaks. Without SOURCE it reads "sources" in .apidocrc.json',
    ],
    options: {
      '--check': 'Write nothing, and exit 1 if there is anything to do',
      '--add PATTERN': 'Also add the new tables, files or operations that match',
      '--format FORMAT': 'As for diff',
      '--from FORMAT': `${listOf(UPDATE_FORMATS)} (detected by default)`,
      '--header, --no-header': "Whether a CSV file's first row names its columns",
      '--allow-outside': 'Let a configured path lead out of the repository',
    },
    details:
      'REF is a system or an API. SOURCE is a file, a folder, or - for standard input.\nYour own words in the documents stay as they are.',
    example: [
      "update hr hr.sql --add 'v_*'",
      'Updates the tables and views of "hr", and adds those whose names start with v_.',
    ],
  },
  format: {
    usage: 'format [paths]',
    summary: ['Lay out XML files, and the synopses in Markdown'],
    options: { '--check': 'Only list the files that would change' },
    example: ['format hr.xml', 'Rewrites hr.xml with tidy indentation.'],
  },
  build: {
    usage: 'build [paths] -o DIR',
    summary: ['Publish the catalog as a static site'],
    options: {
      '--title TITLE': "The site's title",
      '--force': 'Build in spite of errors',
      '--no-dates': 'Do not ask git when each file last changed',
    },
    example: ['build -o site', 'Writes the site into the folder "site". Open site/index.html to read it.'],
  },
  map: {
    usage: 'map [paths] --to FORMAT',
    summary: ['Draw who uses what, as svg, mermaid, dot or json'],
    options: {
      '--focus REF': 'Only a system or an API, with its neighbours',
      '--depth N': 'How many steps from it: a number (1 by default), or all',
      '--direction SIDE': 'both (the default), users or providers',
      ...OUTPUT,
    },
    example: ['map --focus library --to svg -o library.svg', 'Draws the system "library" with its neighbours.'],
  },
  convert: {
    usage: 'convert PATH --to FORMAT',
    summary: [`Write ${listOf(TARGETS)}`],
    options: {
      '--from FORMAT': `${listOf(SOURCES)} (detected by default)`,
      ...OUTPUT,
      '--header, --no-header': "Whether a CSV file's first row names its columns",
      '--split': 'For OpenAPI: write a file for each tag into the folder that -o names',
      '--lossy': 'With --to md, leave out what Markdown cannot hold',
    },
    details: [
      `PATH is a file, or a folder of ${titlesOf(FOLDER_FORMATS)}. The formats that can be read are:`,
      ...SOURCES.map((name) => `  ${name.padEnd(11)}${FORMATS[name].title}`),
    ].join('\n'),
    example: ['convert library.md --to openapi -o library.yaml', 'Writes the HTTP services of library.md as OpenAPI.'],
  },
  schema: {
    usage: 'schema [-o FILE]',
    summary: ['Write an XML Schema for other XML tools'],
    example: ['schema -o apidoc.xsd', 'Writes the schema, for example for "xmllint --schema apidoc.xsd hr.xml".'],
  },
  lsp: {
    usage: 'lsp',
    summary: ['Serve the Language Server Protocol on standard input and output'],
    example: ['lsp', "Put this command into your editor's settings, as the server for XML and Markdown files."],
  },
} satisfies Record<string, Help>;

export type CommandName = keyof typeof HELP;

const COLUMN = 29;
const NO_PATH = 'No path means the current folder. ';
const EXIT_CODES = 'Exit code: 0 fine, 1 errors or breaks, 2 a wrong call.';

function optionLines({ options = {} }: Help, indent: string): string {
  return Object.entries(options)
    .map(([flag, meaning]) => `${(indent + flag).padEnd(COLUMN)}${meaning}\n`)
    .join('');
}

export function overview(): string {
  const commands = Object.values<Help>(HELP).map(
    (help) =>
      `${`  ${help.usage}`.padEnd(COLUMN)}${help.summary.join(`\n${' '.repeat(COLUMN)}`)}\n${optionLines(help, '      ')}`,
  );
  return `Usage: apidoc <command> [options]\n\n${commands.join('\n')}\n${NO_PATH}${EXIT_CODES}\n"apidoc <command> --help" shows an example.\n`;
}

export function helpFor(name: CommandName): string {
  const help: Help = HELP[name];
  const [call, effect] = help.example;
  const parts = [
    `Usage: apidoc ${help.usage}${help.options ? ' [options]' : ''}\n`,
    `${help.summary.join('\n')}.\n`,
    help.options && `Options:\n${optionLines(help, '  ')}`,
    help.details && `${help.details}\n`,
    `Example:\n  apidoc ${call}\n  ${effect}\n`,
    `${help.usage.includes('[paths]') ? NO_PATH : ''}${help.exitCodes ?? EXIT_CODES}\n`,
  ];
  return parts.filter(Boolean).join('\n');
}
