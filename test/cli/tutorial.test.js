import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, listFiles } from '../support/fixture';
import { shell } from '../support/shell';
import { DOCS, saveStep, tutorialSteps } from '../support/tutorial';

/** What a terminal shows when the commands of a session are typed into it. */
function replay(folder, session) {
  const script = [...session.matchAll(/^\$ (.*)$/gm)].map(
    // Showing the prompt must not change the exit code that the next command sees.
    ([line, command]) => `code=$?; cat <<'PROMPT'\n${line}\nPROMPT\n(exit $code); ${command}`,
  );
  return shell(folder, ['exec 2>&1', ...script].join('\n')).stdout;
}

test('the tutorial leads from an empty folder to a site, and shows what its commands print', () => {
  const folder = folderWith();
  for (const step of tutorialSteps()) {
    if (step.picture) expect(fs.existsSync(path.join(DOCS, step.picture)), step.picture).toBe(true);
    else if (step.language === 'console') expect(replay(folder, step.text)).toBe(step.text);
    else saveStep(folder, step);
  }
  expect(listFiles(folder)).toEqual(
    expect.arrayContaining([
      'site/index.html',
      'site/system/directory/person.html',
      'site/system/library/overdue.html',
    ]),
  );
  expect(fs.readFileSync(path.join(folder, 'site/system/directory.html'), 'utf8')).toContain('Names of borrowers');
});
