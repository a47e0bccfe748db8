import { CONFIG_NAME } from '../../catalog/config';
import type { Code } from '../../rule-table';
import { RULES, type Severity } from '../../rule-table';
import { VERSION } from '../../version';
import { fromRepository } from '../input/paths';
import { printableJson } from '../output/streams';
import type { Finding, Findings } from './findings';

const CODES = Object.keys(RULES) as Code[];

function levelOf(severity: Severity): string {
  return severity === 'error' || severity === 'warning' ? severity : 'note';
}

/** Doubles braces, since SARIF reads `{0}` as a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, '$&$&') };
}

function ruleOf(id: Code): object {
  const { when, traits } = RULES[id];
  const { level } = traits;
  const full =
    traits.convert === 'stops' ? `${when} Some of the file's content may be lost, so a conversion stops.` : when;
  const advice = `Its level is "${level}", unless "rules" in ${CONFIG_NAME} gives "${id}" another, or "off".`;
  return {
    id,
    shortDescription: messageOf(when),
    fullDescription: messageOf(full),
    help: messageOf(`${full} ${advice}`),
    defaultConfiguration: { level: levelOf(level) },
  };
}

function resultOf({ file, line, column, endLine, endColumn, severity, code, message }: Finding): object {
  const uri = fromRepository(file).split('/').map(encodeURIComponent).join('/');
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    ruleId: code,
    ruleIndex: CODES.indexOf(code),
    level: levelOf(severity),
    message: messageOf(message),
    locations: [{ physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } }],
  };
}

/** SARIF 2.1.0, with the properties that GitHub's code scanning requires. */
export function* sarif({ diagnostics }: Findings): Iterable<string> {
  const driver = { name: 'apidoc', version: VERSION, rules: CODES.map(ruleOf) };
  const run = { tool: { driver }, columnKind: 'utf16CodeUnits', results: diagnostics.map(resultOf) };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  yield `${printableJson(log, 2)}\n`;
}
