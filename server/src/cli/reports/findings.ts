import { diagnose, type Diagnostic } from '../../catalog/diagnose';
import type { Code, Severity } from '../../rule-table';
import { Lines } from '../../syntax/lines';
import { shown } from '../input/paths';
import type { Selection } from '../input/selection';

/** A diagnostic for the command line. Positions are 1-based, and the path is relative to the current folder. */
export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Severity;
  readonly code: Code;
  readonly message: string;
}

export interface Findings {
  readonly files: number;
  readonly systems: number;
  readonly apis: number;
  readonly diagnostics: readonly Finding[];
  /** The line that a finding starts on. */
  sourceOf(finding: Finding): string;
}

export function findingsOf({ workspace, entries, configFiles, gaps }: Selection): Findings {
  const diagnostics: Finding[] = [];
  const sources = new Map<string, { text: string; lines: Lines }>();
  const add = (path: string, text: string, found: readonly Diagnostic[]): void => {
    if (found.length === 0) return;
    const [file, lines] = [shown(path), new Lines(text)];
    sources.set(file, { text, lines });
    for (const { span, severity, code, message } of found) {
      const { start, end } = lines.rangeOf(span);
      diagnostics.push({
        file,
        line: start.line + 1,
        column: start.character + 1,
        endLine: end.line + 1,
        endColumn: end.character + 1,
        severity,
        code,
        message,
      });
    }
  };
  for (const configFile of configFiles) add(configFile.file, configFile.text, workspace.diagnoseConfig(configFile));
  for (const { path, diagnostic } of gaps) add(path, '', [diagnostic]);
  let [systems, apis] = [0, 0];
  for (const { path, document, catalog } of entries) {
    add(path!, document.text, diagnose(catalog, document));
    for (const system of document.summary.systems) {
      if (!catalog.counts({ document, system })) continue;
      systems += system.head.name === '' ? 0 : 1;
      apis += system.apis.length;
    }
  }
  const sourceOf = ({ file, line }: Finding): string => {
    const { text, lines } = sources.get(file)!;
    const { start, end } = lines.spanOfLine(line - 1);
    return text.slice(start, end);
  };
  return { files: entries.length, systems, apis, diagnostics, sourceOf };
}

export function countOf({ diagnostics }: Findings, severity: Severity): number {
  return diagnostics.reduce((count, finding) => count + Number(finding.severity === severity), 0);
}
