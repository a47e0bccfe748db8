import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import type { Config } from '../catalog/config';
import type { TimeLimit } from '../files/file-system';
import { nearestWord } from '../model/nearest';
import { type Code, isCode, type Level, LEVELS, RULES } from '../rule-table';
import { didYouMean } from '../rules/rule';
import type { Acceptance } from '../shared/accepting';
import { CHANGE_CODES } from '../shared/change-codes';
import { describeJsonError } from '../syntax/json';
import { listOf, type Problem, quote } from '../syntax/problem';
import { Glob } from './globs';

const KEYS = ['include', 'exclude', 'rules', 'title', 'cmdbUrl', 'editUrl', 'servers', 'accept'];
const ACCEPTANCE_KEYS = ['code', 'ref', 'name', 'reason'];

export interface ParsedConfig {
  readonly config: Config;
  readonly globs: Readonly<Record<'include' | 'exclude', readonly Glob[]>>;
  readonly problems: readonly Problem[];
}

/** Parses `.apidocrc.json`. Invalid settings are reported and left out, and the rest apply. */
export function parseConfig(text: string, withTimeLimit?: TimeLimit): ParsedConfig {
  const problems: Problem[] = [];
  const report = ({ offset, length }: Pick<Node, 'offset' | 'length'>, message: string): undefined => {
    problems.push({ code: 'invalid-config', span: { start: offset, end: offset + length }, message });
  };
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) {
    const cause = describeJsonError(errors[0].error);
    report(errors[0], `This is not valid JSON: ${cause}.`);
  }

  const entries = (node: Node | undefined, what: string): { key: string; keyNode: Node; value: Node }[] => {
    if (node && node.type !== 'object') report(node, `${what} must be an object: { ... }.`);
    const pairs = node?.type === 'object' ? node.children!.map((property) => property.children!) : [];
    return pairs
      .filter((pair) => pair.length === 2)
      .map(([keyNode, value]) => ({ key: String(keyNode.value), keyNode, value }));
  };
  const string = (node: Node, what: string): string | undefined =>
    node.type === 'string' && node.value !== ''
      ? (node.value as string)
      : report(node, `${what} must be a string that is not empty.`);
  const url = (node: Node, what: string): string | undefined => {
    const value = string(node, what);
    if (value === undefined || (/^https?:\/\//i.test(value) && URL.canParse(value))) return value;
    return report(node, `${what} must be a URL that starts with http:// or https://.`);
  };
  const patterns = (node: Node, what: string): Glob[] => {
    if (node.type !== 'array')
      return report(node, `${quote(what)} must be a list of glob patterns: ["drafts/**"].`) ?? [];
    return node.children!.flatMap((item) => {
      const pattern = string(item, 'A pattern');
      return pattern === undefined
        ? []
        : new Glob(pattern, { start: item.offset, end: item.offset + item.length }, withTimeLimit);
    });
  };
  const acceptance = (node: Node): Acceptance | undefined => {
    const fields = new Map<string, string | undefined>();
    for (const { key, keyNode, value } of entries(node, 'An entry of "accept"')) {
      if (!ACCEPTANCE_KEYS.includes(key))
        report(keyNode, `An entry of "accept" has no ${quote(key)}. Use ${listOf(ACCEPTANCE_KEYS)}.`);
      else if (key !== 'reason') fields.set(key, string(value, quote(key))?.normalize());
      else if (value.type === 'string') fields.set(key, value.value as string);
    }
    const [code, ref, name] = [fields.get('code'), fields.get('ref'), fields.get('name')];
    if (node.type !== 'object') return undefined;
    if (code === undefined || ref === undefined) return report(node, 'An entry of "accept" needs "code" and "ref".');
    if (CHANGE_CODES.some((each) => each === code)) return { code, ref, name, reason: fields.get('reason') };
    return report(
      node,
      `There is no change ${quote(code)}. ${didYouMean(nearestWord(code, CHANGE_CODES), 'Use a code that "apidoc diff" gives.')}`,
    );
  };

  let accept: Acceptance[] = [];
  const rules: Partial<Record<Code, Level>> = {};
  const servers: [string, string][] = [];
  const globs: Record<'include' | 'exclude', Glob[]> = { include: [], exclude: [] };
  const settings: { title?: string; cmdbUrl?: string; editUrl?: string } = {};
  for (const { key, keyNode, value } of entries(root, 'The configuration')) {
    if (key === 'include' || key === 'exclude') globs[key] = patterns(value, key);
    else if (key === 'title') settings.title = string(value, '"title"');
    else if (key === 'accept') {
      if (value.type === 'array') accept = value.children!.flatMap((item) => acceptance(item) ?? []);
      else report(value, '"accept" must be a list: [{ "code": "...", "ref": "..." }].');
    } else if (key === 'cmdbUrl' || key === 'editUrl') {
      const [template, needed] = [url(value, quote(key)), key === 'cmdbUrl' ? '{cmdb}' : '{path}'];
      settings[key] =
        template?.includes(needed) === false ? report(value, `${quote(key)} must hold ${needed}.`) : template;
    } else if (key === 'servers') {
      for (const server of entries(value, '"servers"')) {
        const base = url(server.value, `The server ${quote(server.key)}`);
        if (base) servers.push([server.key, base]);
      }
    } else if (key === 'rules') {
      for (const rule of entries(value, '"rules"')) {
        const level = LEVELS.find((name) => name === rule.value.value);
        if (!isCode(rule.key)) {
          report(
            rule.keyNode,
            `There is no rule ${quote(rule.key)}. ${didYouMean(nearestWord(rule.key, Object.keys(RULES)), 'Remove it.')}`,
          );
        } else if (level) rules[rule.key] = level;
        else report(rule.value, `A rule's level must be ${listOf(LEVELS.map(quote))}.`);
      }
    } else if (key !== '$schema') {
      report(
        keyNode,
        `There is no setting ${quote(key)}. ${didYouMean(nearestWord(key, KEYS), `Use ${listOf(KEYS)}.`)}`,
      );
    }
  }
  return {
    config: {
      ...settings,
      include: globs.include.map(({ pattern }) => pattern),
      exclude: globs.exclude.map(({ pattern }) => pattern),
      rules,
      accept,
      servers: Object.fromEntries(servers),
    },
    globs,
    problems: errors.length > 0 ? problems.slice(0, 1) : problems,
  };
}
