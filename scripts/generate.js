/** Generates files from the schema and rule tables. With `--check` it only reports stale ones. */
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { fail, ROOT } from './shell.js';

const contents =
  "export * from './server/src/model/schema'; export * from './server/src/rule-table'; export * from './server/src/rules/explain'; export * from './server/src/shared/change-codes'; export * from './server/src/shared/formats';";
const { outputFiles } = await build({
  stdin: { contents, resolveDir: ROOT },
  bundle: true,
  format: 'esm',
  write: false,
});
const { SCHEMA, RULES, LEVELS, CHANGE_CODES, UPDATE_FORMATS, explanationOf } = await import(
  `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
);

const table = (titles, rows) =>
  [titles, titles.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function element({ name, help, holds, attributes, children, choice }) {
  const inner = [...children]
    .map(([child, count]) => `\`${child}\`${choice ? '' : { one: '', optional: '?', many: '*' }[count]}`)
    .join(', ');
  const content = {
    elements: `${choice ? 'at most one of ' : ''}${inner}`,
    nothing: 'nothing',
    text: 'text',
    prose: 'text or XHTML',
    xhtml: 'XHTML',
    docbook: 'DocBook, unchecked',
  }[holds];
  const rows = [...attributes].map(([key, spec]) => [
    `\`${key}\``,
    spec.required ? '**required**' : spec.default ? `\`${spec.default}\`` : (spec.derived ?? ''),
    spec.help +
      (spec.values
        ? ` One of ${Object.keys(spec.values)
            .map((value) => `\`${value}\``)
            .join(', ')}.`
        : ''),
  ]);
  return [
    `### ${name}`,
    `${help} Holds ${content}.`,
    ...(rows.length > 0 ? [table(['Attribute', 'Default', 'Meaning'], rows)] : []),
  ].join('\n\n');
}

const globs = (description) => ({ description, type: 'array', items: { type: 'string', minLength: 1 } });
const configSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  description: 'Makes this folder one apidoc catalog, and configures it.',
  type: 'object',
  allowComments: true,
  allowTrailingCommas: true,
  additionalProperties: false,
  properties: {
    $schema: { type: 'string' },
    include: globs(
      'Markdown and XML files that count as apidoc whatever they hold, as glob patterns from this folder.',
    ),
    exclude: globs('Files and folders that are never read, as glob patterns from this folder.'),
    rules: {
      description: 'A level, or "off", for each rule.',
      type: 'object',
      additionalProperties: false,
      properties: Object.fromEntries(
        Object.entries(RULES).map(([code, { when, traits }]) => [
          code,
          { markdownDescription: when, enum: LEVELS, default: traits.level },
        ]),
      ),
    },
    title: { description: 'The title of the published site.', type: 'string', minLength: 1 },
    cmdbUrl: {
      description: 'Where a cmdb number leads: a URL with {cmdb} in it.',
      type: 'string',
      pattern: '^https?://.*\\{cmdb\\}',
    },
    editUrl: {
      description: 'Where a page of the site is edited. {path} is its file, from this folder, and {line} its line.',
      type: 'string',
      pattern: '^https?://.*\\{path\\}',
    },
    accept: {
      description:
        'Breaking changes that are intended. An entry counts until the state that is compared with has it too.',
      type: 'array',
      items: {
        type: 'object',
        required: ['code', 'ref'],
        additionalProperties: false,
        properties: {
          code: { enum: CHANGE_CODES },
          ref: { description: 'The system, or system/api.', type: 'string' },
          name: { description: 'The param, column or other part, if the change has one.', type: 'string' },
          reason: { description: 'For people to read.', type: 'string' },
        },
      },
    },
    owners: {
      description:
        "Whom to ask about each system, and whom to tell when it breaks. A subsystem has its parent's owners.",
      type: 'object',
      additionalProperties: { type: 'array', items: { type: 'string', minLength: 1 } },
    },
    sources: {
      description: 'The SQL, CSV and OpenAPI files that "apidoc update" keeps the documents in line with.',
      type: 'array',
      items: {
        type: 'object',
        required: ['ref', 'path'],
        additionalProperties: false,
        properties: {
          ref: {
            description: 'The system, with its subsystems, or the one API that the source speaks for.',
            type: 'string',
          },
          path: { description: 'The file or the folder, from this folder.', type: 'string' },
          add: globs('New tables, files or operations with these names are added, such as "v_export_*".'),
          keep: globs('The APIs with these names are kept by hand, and never updated.'),
          from: { description: 'The format. By default it is detected.', enum: UPDATE_FORMATS },
          header: {
            description: "Whether a CSV file's first row names its columns. By default that is guessed.",
            type: 'boolean',
          },
        },
      },
    },
    servers: {
      description: 'Base URLs by name, for trying a call from the preview.',
      type: 'object',
      additionalProperties: { type: 'string', pattern: '^https?://' },
    },
  },
};

const MARK = '<!-- The rest of this page is written by `npm run generate`. -->';
const below = (text) => (old) => `${old.slice(0, old.indexOf(MARK))}${MARK}\n\n${text}\n`;
const FILES = {
  'client/assets/apidocrc.schema.json': () => `${JSON.stringify(configSchema, undefined, 2)}\n`,
  'docs/format.md': below([...SCHEMA.values()].map(element).join('\n\n')),
  'docs/rules.md': below(
    [
      table(
        ['Code', 'Level', 'When', 'Stops `convert`'],
        Object.entries(RULES).map(([code, rule]) => [
          `[\`${code}\`](#${code})`,
          rule.traits.level,
          rule.when,
          rule.traits.convert === 'stops' ? 'yes' : '',
        ]),
      ),
      ...Object.keys(RULES).map((code) => `### ${code}\n\n${explanationOf(code)}`),
    ].join('\n\n'),
  ),
};

for (const [name, make] of Object.entries(FILES)) {
  const file = path.join(ROOT, name);
  const old = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  if (!process.argv.includes('--check')) fs.writeFileSync(file, make(old));
  else if (make(old) !== old) fail(`${name} is stale. Run "npm run generate".`);
}
