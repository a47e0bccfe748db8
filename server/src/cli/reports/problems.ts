import type { Severity } from '../../rule-table';
import { counted } from '../../syntax/problem';
import { printable, printableJson, writeResult } from '../output/streams';
import { countOf, type Finding, type Findings } from './findings';
import { annotation } from './github';
import { codeQuality } from './gitlab';
import { sarif } from './sarif';

/** Yields a report in pieces, since the whole may be too long for one string. */
export type ReportFormat = (findings: Findings, colour: boolean) => Iterable<string>;

const COLOURS: Record<Severity, number> = { error: 31, warning: 33, info: 34, hint: 36 };
const EXCERPT = 120;

/** How many columns of a terminal the text takes. */
function widthOf(text: string): number {
  let width = 0;
  for (const letter of text)
    width += /\p{M}/u.test(letter) ? 0 : /[\p{Emoji_Presentation}\u2e80-\ud7a3\uff01-\uff60]/u.test(letter) ? 2 : 1;
  return width;
}

/** The part of a line around the finding, and the underline for it. */
function excerpt(line: string, { column, endColumn, ...at }: Finding): [text: string, underline: string] {
  const start = column - 1;
  const from = start > EXCERPT - 30 ? start - 40 : 0;
  const to = from + EXCERPT;
  const end = Math.min(at.endLine > at.line ? line.length : endColumn - 1, to);
  const tidy = (text: string): string => printable(text.toWellFormed()).replaceAll('\t', '  ');
  const before = (from > 0 ? '…' : '') + tidy(line.slice(from, start));
  const underline = ' '.repeat(widthOf(before)) + '^'.repeat(Math.max(1, widthOf(tidy(line.slice(start, end)))));
  return [before + tidy(line.slice(start, to)) + (line.length > to ? '…' : ''), underline];
}

function summaryOf(findings: Findings): string {
  const counts = (['error', 'warning', 'info', 'hint'] as const).flatMap((severity) => {
    const count = countOf(findings, severity);
    return count > 0 ? [counted(count, severity === 'info' ? 'note' : severity)] : [];
  });
  return `${counts.join(', ') || 'No problems'} in ${counted(findings.files, 'file')} (${counted(findings.systems, 'system')}, ${counted(findings.apis, 'API')}).\n`;
}

function* pretty(findings: Findings, colour: boolean): Iterable<string> {
  const paint = (code: number, text: string): string => (colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  for (const finding of findings.diagnostics) {
    const { file, line, column, severity, code, message } = finding;
    const source = findings.sourceOf(finding);
    const [text, underline] = excerpt(source, finding);
    const number = String(line).padStart(4);
    yield `${paint(1, `${printable(file)}:${line}:${column}`)}: ${paint(COLOURS[severity], severity)} ${paint(2, code)}: ${printable(message)}\n`;
    if (source === '') yield '\n';
    else
      yield `${paint(2, `${number} |`)} ${text}\n${paint(2, `${' '.repeat(number.length)} |`)} ${paint(COLOURS[severity], underline)}\n\n`;
  }
  yield summaryOf(findings);
}

function* json({ files, systems, apis, diagnostics }: Findings): Iterable<string> {
  yield `{\n  "files": ${files},\n  "systems": ${systems},\n  "apis": ${apis},\n  "diagnostics": [`;
  for (const [index, finding] of diagnostics.entries()) yield `${index > 0 ? ',' : ''}\n    ${printableJson(finding)}`;
  yield `${diagnostics.length > 0 ? '\n  ' : ''}]\n}\n`;
}

function* github(findings: Findings): Iterable<string> {
  for (const { file, line, column, endLine, endColumn, severity, code, message } of findings.diagnostics) {
    const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
    const level = severity === 'error' || severity === 'warning' ? severity : 'notice';
    yield annotation(level, file, `line=${line},endLine=${endLine}${columns},title=${code}`, message);
  }
  yield summaryOf(findings);
}

function* gitlab(findings: Findings): Iterable<string> {
  // A message may name another line, so the text of the finding's own line is what identifies it.
  yield codeQuality(
    findings.diagnostics.map((finding) => ({
      ...finding,
      subject: `${findings
        .sourceOf(finding)
        .slice(finding.column - 1, finding.column + EXCERPT)
        .trim()} ${finding.message.replace(/\d+/g, '')}`,
    })),
  );
}

export const REPORTS = { pretty, json, github, gitlab, sarif } satisfies Record<string, ReportFormat>;

export function print(report: ReportFormat, findings: Findings, to: 'stdout' | 'stderr'): void {
  const stream = process[to];
  const write = to === 'stdout' ? writeResult : (text: string) => stream.write(text);
  let buffer = '';
  for (const piece of report(findings, stream.isTTY && stream.hasColors())) {
    buffer += piece;
    if (buffer.length < 1 << 16) continue;
    write(buffer);
    buffer = '';
  }
  write(buffer);
}
