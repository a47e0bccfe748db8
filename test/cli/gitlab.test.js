import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc } from '../support/cli';
import { folderWith, write } from '../support/fixture';
import { commitAll } from '../support/git';

const hr = (columns, padding = '') =>
  `# hr -- x\n${padding}<uses ref="no"/>\n<uses ref="no"/>\n\n## a -- y\n\n<synopsis>\n<dbview>${columns}</dbview>\n</synopsis>\n`;

test.each([
  [['check'], 'unresolved-ref', 2],
  [['diff', 'HEAD'], 'column-removed', 8],
])('%s writes a Code Quality report whose fingerprints are unique and outlast a move of lines', (args, code, line) => {
  const top = commitAll(folderWith({ 'docs/hr.md': hr('<column name="a"/><column name="b"/><column name="c"/>') }));
  const [report, moved] = ['', '\n\n'].map((padding) => {
    write(top, { 'docs/hr.md': hr('<column name="c"/>', padding) });
    const { status, stdout } = apidoc(path.join(top, 'docs'), ...args, '--format', 'gitlab');
    expect(status).toBe(1);
    return JSON.parse(stdout).filter(({ check_name }) => check_name === code);
  });
  expect(report[0]).toEqual({
    description: expect.any(String),
    check_name: code,
    fingerprint: expect.stringMatching(/^[\da-f]{64}$/),
    severity: 'major',
    location: { path: 'docs/hr.md', lines: { begin: line } },
  });
  const fingerprints = report.map(({ fingerprint }) => fingerprint);
  expect([new Set(fingerprints).size, moved.map(({ fingerprint }) => fingerprint)]).toEqual([2, fingerprints]);
});
