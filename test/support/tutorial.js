import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const DOCS = fileURLToPath(new URL('../../docs', import.meta.url));

/** A fenced block, with the file that the sentence before it ends by naming; or else a picture. */
const STEP = /(?:`(?<file>[^`\n]+)`:\n\n)?^```(?<language>\w*)\n(?<text>[^]*?)^```$|^!\[.*\]\((?<picture>.+)\)$/gm;

/** The blocks and the pictures of docs/tutorial.md, in order. A `console` block is a session in a terminal. */
export function tutorialSteps() {
  const tutorial = fs.readFileSync(path.join(DOCS, 'tutorial.md'), 'utf8').replaceAll('\r\n', '\n');
  return [...tutorial.matchAll(STEP)].map(({ groups }) => ({ ...groups }));
}

/** Saves a block as its file, or applies it to that file if it is a `diff`. */
export function saveStep(folder, { file, language, text }) {
  if (!file) throw new Error(`The sentence before this block must end with a file's name and a colon:\n${text}`);
  const target = path.join(folder, file);
  if (language !== 'diff') return fs.writeFileSync(target, text);
  const [before, after] = [/^\+.*\n|^./gm, /^-.*\n|^./gm].map((marks) => text.replace(marks, ''));
  const saved = fs.readFileSync(target, 'utf8');
  if (!saved.includes(before)) throw new Error(`${file} does not hold ${before}`);
  fs.writeFileSync(
    target,
    saved.replace(before, () => after),
  );
}
