import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/cli';
import { folderWith, ROOT } from '../support/fixture';
import { provider, user } from '../support/server';

const PROBE = `
vim.cmd('edit user.md')
vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 12 } }
local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/definition', params, 30000))
io.stdout:write(vim.diagnostic.get(0)[1].code, ' ', (answer.result[1].targetUri or answer.result[1].uri):match('[^/]*$'))
`;

test('the set-up in the docs works in Neovim', () => {
  const init = /```lua\n([^]*?)```/.exec(fs.readFileSync(path.join(ROOT, 'docs/other-editors.md'), 'utf8'))[1];
  const folder = folderWith({
    'init.lua': init,
    'probe.lua': PROBE,
    'user.md': `${user('hr')}apidoc:nope`,
    'hr.md': provider('hr'),
  });
  fs.symlinkSync(CLI, path.join(folder, 'apidoc'));
  const env = { ...process.env, HOME: folder, PATH: `${folder}${path.delimiter}${process.env.PATH}` };
  const { stdout, stderr } = spawnSync(
    'nvim',
    ['--headless', '-u', 'init.lua', '-c', 'luafile probe.lua', '-c', 'qa!'],
    { cwd: folder, env, encoding: 'utf8' },
  );
  expect(stdout, stderr).toBe('unresolved-ref hr.md');
});
