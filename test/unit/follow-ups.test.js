import { expect, test, vi } from 'vitest';
import { registerClosingTags } from '../../client/src/typing/follow-ups';

const vscode = vi.hoisted(() => ({
  extensions: {},
  window: {},
  workspace: {
    getConfiguration: () => ({ get: (_, preset) => preset }),
    onDidChangeTextDocument: (listener) => listener,
  },
  SnippetString: class {},
}));
vi.mock('vscode', () => vscode);

test.each([
  ['xml', false, 1],
  ['xml', true, 0],
  ['markdown', true, 1],
])("in %s, with Red Hat's XML extension active: %s, we close a tag %i times", async (languageId, isActive, times) => {
  const document = { languageId, uri: 'a' };
  const editor = { document, selection: { active: { isEqual: () => true } }, insertSnippet: vi.fn() };
  vscode.window.activeTextEditor = editor;
  vscode.extensions.getExtension = (id) => (id === 'redhat.vscode-xml' ? { isActive } : undefined);
  const [onChange] = registerClosingTags({ statusOf: () => ({ kind: 'apidoc' }), request: async () => '$0</a>' });
  await onChange({ document, contentChanges: [{ text: '>', range: { start: { translate: () => ({}) } } }] });
  expect(editor.insertSnippet).toHaveBeenCalledTimes(times);
});
