import { createHash } from 'node:crypto';
import type { Severity } from '../../rule-table';
import { fromRepository } from '../input/paths';
import { printableJson } from '../output/streams';

export interface QualityIssue {
  readonly severity: Severity;
  readonly code: string;
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** Tells it from others of its code. It must stay the same when lines move. */
  readonly subject: string;
}

const SEVERITIES: Record<Severity, string> = { error: 'major', warning: 'minor', info: 'info', hint: 'info' };

/** GitLab's Code Quality report. GitLab shows an issue as new if the target branch lacks its fingerprint. */
export function codeQuality(issues: readonly QualityIssue[]): string {
  const counts = new Map<string, number>();
  const entries = issues.map(({ severity, code, file, line, message, subject }) => {
    const path = fromRepository(file);
    const key = JSON.stringify([path, code, subject]);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return {
      description: message,
      check_name: code,
      fingerprint: createHash('sha256')
        .update(`${key} ${counts.get(key)}`)
        .digest('hex'),
      severity: SEVERITIES[severity],
      location: { path, lines: { begin: line } },
    };
  });
  return `${printableJson(entries, 2)}\n`;
}
