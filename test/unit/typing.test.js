import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { closesTags, registerFollowUps } from '../../client/src/typing/follow-ups';
import { registerLanguageRules } from '../../client/src/typing/language-rules';
import { holds } from '../support/arbitraries';
import { problemsOf } from '../support/catalog';
import { ModelEditor, vscode } from '../support/model-editor';
import { documentOf, keysOf, SYNOPSES } from '../support/typed-documents';

// The unit tests share their modules, so only this file may put something in VS Code's place.
vi.mock('vscode', async () => (await import('../support/model-editor')).vscode);
beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Gives numbers by turns from a list. */
function cycle(numbers) {
  let index = 0;
  return () => numbers[index++ % numbers.length];
}

/** Types the keys and saves at once. Gives the saved text, after making sure that nothing changes later. */
async function typed(form, keys, { pauses = [100], link = [1], server = [5], lags = [false] } = {}) {
  const delays = { linkDelay: cycle(link), serverDelay: cycle(server) };
  const editor = new ModelEditor(form, delays, registerLanguageRules, registerFollowUps);
  const [pause, isLagging] = [cycle(pauses), cycle(lags)];
  await vi.runAllTimersAsync();
  for (const key of keys) {
    await vi.advanceTimersByTimeAsync(pause());
    editor.type(key, isLagging());
  }
  const saved = editor.save();
  await vi.runAllTimersAsync();
  expect([editor.text, editor.errors]).toEqual([await saved, []]);
  return editor.text;
}

const times = (...choices) => fc.array(fc.constantFrom(...choices), { minLength: 1, maxLength: 23, size: 'max' });
const apis = fc.array(fc.tuple(fc.nat(SYNOPSES.length - 1), fc.nat(2)), { minLength: 1, maxLength: 2 });
const timing = fc.record({
  pauses: times(2, 15, 15, 50, 120, 900),
  link: fc.oneof(times(0, 1, 5), times(1, 20, 80, 400)),
  server: times(0, 5, 30, 200, 5000),
  lags: times(false, false, true),
});

describe.each(['xml', 'markdown'])('in %s', (form) => {
  test('a document typed in full comes out as it is, however late the keys, the rules and the messages come', () =>
    holds(
      fc.asyncProperty(apis, timing, async (choices, delays) => {
        const text = documentOf(form, 'a', choices);
        expect(await typed(form, keysOf(text), delays)).toBe(text);
      }),
      80,
    ));

  test('indentation that the author types too gives the same text at any timing', () =>
    holds(
      fc.asyncProperty(timing, async (delays) => {
        const keys = documentOf(form, 'a', [[0, 0]]).replace(/^ +/gm, ' ');
        expect(await typed(form, keys, delays)).toBe(await typed(form, keys));
      }),
      20,
    ));

  test('the documents of these tests are valid', () => {
    const text = documentOf(
      form,
      'a',
      SYNOPSES.map((_, index) => [index, index % 3]),
    );
    expect(problemsOf(text).filter((problem) => !problem.startsWith('unresolved-ref'))).toEqual([]);
  });
});

test.each([
  ['<apidoc>\n<system>\n<abstract>x', '<apidoc>\n  <system>\n    <abstract>x</abstract>\n  </system>\n</apidoc>'],
  ['<apidoc><!--x', '<apidoc><!--x--></apidoc>'],
  ['<apidoc><system><abstract>x</', '<apidoc><system><abstract>x</abstract></system></apidoc>'],
])('at an easy pace, %j is closed for the author', async (keys, expected) => {
  expect(await typed('xml', `${keys} `).then((text) => text.replace(/(?<=x|abstract>) /, ''))).toBe(expected);
});

test('an end tag that would come after the next key, or after a save, is not added', async () => {
  expect(await typed('xml', '<apidoc><system>', { pauses: [15], server: [30] })).toBe('<apidoc><system>');
});

test('the end tag of an inner element of the same name leaves the outer one its own', async () => {
  const start = '<apidoc><system><description><div>';
  const pauses = [...Array(start.length + 1).fill(100), ...Array(20).fill(1)];
  expect(await typed('xml', `${start}<div>a</div>`, { pauses })).toBe(
    `${start}<div>a</div></div></description></system></apidoc>`,
  );
});

test('in Markdown, the end of a synopsis and the next heading start their lines after any layout', async () => {
  const keys = '# a -- x\n## b -- y\n<synopsis>\n<command>\nls</command>\n</synopsis>\n\n## c -- d';
  expect(await typed('markdown', keys, { pauses: [15], server: [5000] })).toMatch(/\n<\/synopsis>\n\n## c -- d$/);
});

test.each([0, 50, 150, 5000])(
  'a save that does not wait for the corrections, and writes for %i ms, is made again',
  async (writingTime) => {
    const editor = new ModelEditor('markdown', { linkDelay: () => 20, serverDelay: () => 5000 }, registerFollowUps);
    const text = documentOf('markdown', 'a', [[0, 0]]);
    for (const key of keysOf(text)) editor.type(key, true);
    editor.saveInHaste(writingTime);
    await vi.runAllTimersAsync();
    expect([editor.text, editor.file]).toEqual([text, text]);
  },
);

test("a formatter's line break is left as it is", async () => {
  const editor = new ModelEditor('xml', { linkDelay: () => 1, serverDelay: () => 1 }, registerFollowUps);
  editor.insertAt(0, '<apidoc></apidoc>\n\n\n');
  editor.insertAt('<apidoc>'.length, '\n');
  await vi.runAllTimersAsync();
  expect(editor.text).toBe('<apidoc>\n</apidoc>\n\n\n');
});

test.each([
  ['xml', false, true],
  ['xml', true, false],
  ['markdown', true, true],
])("in %s, with Red Hat's XML extension active: %s, we close tags: %s", (languageId, isActive, closes) => {
  const spy = vi.spyOn(vscode.extensions, 'getExtension');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementation((id) => (id === 'redhat.vscode-xml' ? { isActive } : undefined));
  expect(closesTags({ languageId })).toBe(closes);
});
