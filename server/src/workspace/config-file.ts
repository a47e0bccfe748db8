import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import type { Config } from '../catalog/config';
import { NO_CONFIG, type Owners, type SourceEntry } from '../catalog/config';
import type { TimeLimit } from '../files/file-system';
import { nearestWord } from '../model/nearest';
import { type Code, isCode, type Level, LEVELS, RULES } from '../rule-table';
import { didYouMean } from '../rules/rule';
import type { Acceptance } from '../shared/accepting';
import { CHANGE_CODES } from '../shared/change-codes';
import { UPDATE_FORMATS } from '../shared/formats';
import { describeJsonError } from '../syntax/json';
import { listOf, type Problem, quote } from '../syntax/problem';
import { ConfigValues, spanOfNode } from './config-values';
import { Glob } from './globs';

export interface ParsedConfig {
  readonly config: Config;
  readonly globs: Readonly<Record<'include' | 'exclude', readonly Glob[]>>;
  readonly problems: readonly Problem[];
}

/** A reader for each setting. */
type Readers = { readonly [Key in keyof Config]-?: (node: Node) => Config[Key] };

function readAcceptance(values: ConfigValues, node: Node): Acceptance | undefined {
  const { reason, ...fields } = values.record(node, 'An entry of "accept"', ['code', 'ref', 'name', 'reason']);
  const [code, ref, name] = (['code', 'ref', 'name'] as const).map(
    (key) => fields[key] && values.string(fields[key], quote(key))?.normalize(),
  );
  if (node.type !== 'object') return undefined;
  if (code === undefined || ref === undefined)
    return values.report(node, 'An entry of "accept" needs "code" and "ref".');
  if (CHANGE_CODES.some((each) => each === code))
    return { code, ref, name, reason: reason?.type === 'string' ? (reason.value as string) : undefined };
  const advice = didYouMean(nearestWord(code, CHANGE_CODES), 'Use a code that "apidoc diff" gives.');
  return values.report(node, `There is no change ${quote(code)}. ${advice}`);
}

function readRules(values: ConfigValues, node: Node): Config['rules'] {
  const rules: Partial<Record<Code, Level>> = {};
  for (const { key, keyNode, value } of values.properties(node, '"rules"')) {
    const level = LEVELS.find((name) => name === value.value);
    if (!isCode(key))
      values.report(
        keyNode,
        `There is no rule ${quote(key)}. ${didYouMean(nearestWord(key, Object.keys(RULES)), 'Remove it.')}`,
      );
    else if (level) rules[key] = level;
    else values.report(value, `A rule's level must be ${listOf(LEVELS.map(quote))}.`);
  }
  return rules;
}

function readOwners(values: ConfigValues, node: Node): Owners[] {
  return values.properties(node, '"owners"').map(({ key, keyNode, value }) => ({
    ref: key.normalize(),
    span: spanOfNode(keyNode),
    owners: values
      .items(value, `The owners of ${quote(key)} must be a list: ["@team", "team@example.org"].`)
      .flatMap((item) => values.string(item, 'An owner')?.trim() || []),
  }));
}

function readSource(values: ConfigValues, node: Node): SourceEntry | undefined {
  const fields = values.record(node, 'An entry of "sources"', ['ref', 'path', 'add', 'keep', 'from', 'header']);
  const [ref, path] = (['ref', 'path'] as const).map((key) => fields[key] && values.string(fields[key], quote(key)));
  const [add, keep] = (['add', 'keep'] as const).map((key) =>
    (fields[key] ? values.items(fields[key], `${quote(key)} must be a list of patterns: ["v_export_*"].`) : []).flatMap(
      (item) => values.string(item, 'A pattern') ?? [],
    ),
  );
  const from = UPDATE_FORMATS.find((name) => name === fields.from?.value);
  if (fields.from && !from) values.report(fields.from, `"from" must be ${listOf(UPDATE_FORMATS.map(quote))}.`);
  const header = fields.header?.type === 'boolean' ? (fields.header.value as boolean) : undefined;
  if (fields.header && header === undefined) values.report(fields.header, '"header" must be true or false.');
  if (node.type !== 'object') return undefined;
  if (ref === undefined || path === undefined)
    return values.report(node, 'An entry of "sources" needs "ref" and "path".');
  return {
    ref: ref.normalize(),
    span: spanOfNode(fields.ref!),
    path,
    pathSpan: spanOfNode(fields.path!),
    add,
    keep,
    from,
    header,
  };
}

/** Parses `.apidocrc.json`. Invalid settings are reported and left out, and the rest apply. */
export function parseConfig(text: string, withTimeLimit?: TimeLimit): ParsedConfig {
  const values = new ConfigValues();
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) values.report(errors[0], `This is not valid JSON: ${describeJsonError(errors[0].error)}.`);

  const globs: Record<'include' | 'exclude', Glob[]> = { include: [], exclude: [] };
  const patterns =
    (key: keyof typeof globs) =>
    (node: Node): string[] => {
      globs[key] = values
        .items(node, `${quote(key)} must be a list of glob patterns: ["drafts/**"].`)
        .flatMap((item) => {
          const pattern = values.string(item, 'A pattern');
          return pattern === undefined ? [] : new Glob(pattern, spanOfNode(item), withTimeLimit);
        });
      return globs[key].map(({ pattern }) => pattern);
    };
  const template =
    (key: string, needed: string) =>
    (node: Node): string | undefined => {
      const url = values.url(node, quote(key));
      return url?.includes(needed) === false ? values.report(node, `${quote(key)} must hold ${needed}.`) : url;
    };
  const readers: Readers = {
    include: patterns('include'),
    exclude: patterns('exclude'),
    rules: (node) => readRules(values, node),
    title: (node) => values.string(node, '"title"'),
    cmdbUrl: template('cmdbUrl', '{cmdb}'),
    editUrl: template('editUrl', '{path}'),
    servers: (node) =>
      Object.fromEntries(
        values.properties(node, '"servers"').flatMap(({ key, value }) => {
          const base = values.url(value, `The server ${quote(key)}`);
          return base ? [[key, base]] : [];
        }),
      ),
    accept: (node) =>
      values
        .items(node, '"accept" must be a list: [{ "code": "...", "ref": "..." }].')
        .flatMap((item) => readAcceptance(values, item) ?? []),
    owners: (node) => readOwners(values, node),
    sources: (node) =>
      values
        .items(node, '"sources" must be a list: [{ "ref": "...", "path": "..." }].')
        .flatMap((item) => readSource(values, item) ?? []),
  };

  const keys = Object.keys(readers) as (keyof Config)[];
  let config = NO_CONFIG;
  for (const { key, keyNode, value } of values.properties(root, 'The configuration')) {
    const known = keys.find((each) => each === key);
    if (known) config = { ...config, [known]: readers[known](value) };
    else if (key !== '$schema')
      values.report(
        keyNode,
        `There is no setting ${quote(key)}. ${didYouMean(nearestWord(key, keys), `Use ${listOf(keys)}.`)}`,
      );
  }
  return { config, globs, problems: errors.length > 0 ? values.problems.slice(0, 1) : values.problems };
}
