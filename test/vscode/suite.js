/** What must work in every extension host. */
import { assert } from 'chai';
import * as vscode from 'vscode';
import { becomes, execute, failureOf, has, problems, read, remove, show, test, uriOf, write } from './harness.js';

const LATIN1 =
  '<?xml version="1.0" encoding="ISO-8859-1"?>\n<apidoc><system refname="økonomi"><abstract>bøker</abstract><uses ref="portal"/></system></apidoc>\n';

test('the configuration activates the extension, and closed files are checked', async () => {
  await becomes(
    () => vscode.extensions.all.find(({ packageJSON }) => packageJSON.displayName === 'apidoc').isActive,
    true,
  );
  await becomes(() => has('library/loans'), true);
  // The watcher starts a moment after the extension, so this file is written until it is heard of.
  await becomes(() => write('new.md', '# new -- x\n<uses ref="nope"/>\n').then(problems), ['new.md unresolved-ref']);
  await remove('new.md');
  await becomes(problems, []);
});

test('hover, definition and completion, across the forms', async () => {
  const placeholder = await show('payroll.xml', '{års|tall}');
  assert.strictEqual(placeholder.document.languageId, 'xml');
  assert.match(
    (await execute('vscode.executeHoverProvider', placeholder.uri, placeholder.position))[0].contents[0].value,
    /`year` · required · in the URL/,
  );
  const { uri, position } = await show('rooms.xml', 'directory/|members');
  const [{ targetUri, targetRange }] = await execute('vscode.executeDefinitionProvider', uri, position);
  assert.match((await vscode.workspace.openTextDocument(targetUri)).lineAt(targetRange.start.line).text, /^## members/);
  const { items } = await execute('vscode.executeCompletionItemProvider', uri, position, '/');
  assert.deepEqual(
    items.slice(0, 3).map(({ label }) => label.label),
    ['directory/person', 'directory/members', 'directory/lock'],
  );
});

test('a mistake shows as it is typed, and its quick fix mends it', async () => {
  const { editor, document, uri, position } = await show('library.md', 'directory/per|son');
  // VS Code cancels a request for code actions when a provider is added, as Markdown's own is at the first such file.
  await vscode.extensions.getExtension('vscode.markdown-language-features').activate();
  await editor.edit((edit) => edit.insert(position, 'r'));
  await becomes(problems, ['library.md unresolved-ref']);
  const actions = await execute(
    'vscode.executeCodeActionProvider',
    uri,
    new vscode.Range(position, position),
    'quickfix',
  );
  await vscode.workspace.applyEdit(actions.find(({ isPreferred }) => isPreferred).edit);
  assert.strictEqual(document.getText(), await read('library.md'));
  await becomes(problems, []);
});

test('a rename reaches closed files of both forms', async () => {
  const { uri, position } = await show('directory.md', '# dir|ectory');
  const edit = await execute('vscode.executeDocumentRenameProvider', uri, position, 'people');
  // Six documents, and the configuration, which names its owners.
  assert.strictEqual(edit.size, 7);
  await vscode.workspace.applyEdit(edit);
  await becomes(() => has('people/lock'), true);
  assert.match((await vscode.workspace.openTextDocument(uriOf('.apidocrc.json'))).getText(), /"people": \[/);
  // F2 would also save. A configuration counts only as it is saved, and there the old name still stands.
  await becomes(problems, ['.apidocrc.json unknown-name-in-config']);
});

test('a taken name is refused, and no other rename provider steps in', async () => {
  const rename = async ({ uri, position }) => execute('vscode.executeDocumentRenameProvider', uri, position, 'hr');
  assert.match(await failureOf(rename(await show('rooms.xml', '"roo|ms"'))), /already a system named "hr"/);
  const heading = await show('library.md', '# libr|ary');
  await becomes(async () => (await execute('vscode.executeDocumentSymbolProvider', heading.uri))?.length, 1);
  assert.strictEqual((await rename(heading)).size, 0);
});

test('a tag is closed as it is typed', async () => {
  const { document, position } = await show('rooms.xml', '</synopsis>|');
  await becomes(
    async () =>
      (await execute('vscode.executeFormatDocumentProvider', document.uri, { tabSize: 4, insertSpaces: true }))
        ?.length > 0,
    true,
  );
  for (const text of '<examples>') await execute('type', { text });
  await becomes(() => document.lineAt(position.line).text.trim(), '</synopsis><examples></examples>');
});

test('formatting is offered for apidoc files, whatever their names, and for no others', async () => {
  const edits = async (name, text) => {
    await write(name, text);
    const { uri } = await show(name);
    return async () =>
      (await execute('vscode.executeFormatDocumentProvider', uri, { tabSize: 2, insertSpaces: true }))?.length > 0;
  };
  const other = await edits('pom.xml', '<project><a/></project>');
  await becomes(
    await edits('a [1] {x} #%.xml', '<apidoc><system refname="odd"><abstract>x</abstract></system></apidoc>'),
    true,
  );
  assert.strictEqual(await other(), false);
});

test('a Latin-1 file keeps its names and its letters', async () => {
  await write('latin.xml', LATIN1, true);
  await write('user.md', '# user -- x\n<uses ref="økonomi"/>\n');
  await becomes(() => has('økonomi'), true);
  const { document, uri, position } = await show('latin.xml');
  await becomes(problems, ['latin.xml unreadable-file']);
  await execute('type', { text: 'x' });
  await execute('workbench.action.files.save');
  assert.deepEqual([document.isDirty, await read('latin.xml', 'latin1')], [false, LATIN1]);

  const [{ command }] = await execute(
    'vscode.executeCodeActionProvider',
    uri,
    new vscode.Range(position, position),
    'quickfix',
  );
  await execute(command.command, ...command.arguments);
  await becomes(problems, []);
  await show('latin.xml', 'bøker|');
  await becomes(async () => (document.isDirty || (await execute('type', { text: 'å' })), document.isDirty), true);
  await document.save();
  assert.strictEqual(await read('latin.xml', 'latin1'), LATIN1.replace('bøker', 'bøkerå'));
});

test('a rename that reaches a closed Latin-1 file changes no other letter of it', async () => {
  const text = (name) => LATIN1.replace('økonomi', 'væske').replace('portal', name);
  await write('closed.xml', text('user'), true);
  await becomes(() => has('væske'), true);
  const { uri, position } = await show('user.md', '# us|er');
  await vscode.workspace.applyEdit(await execute('vscode.executeDocumentRenameProvider', uri, position, 'brukér'));
  await Promise.all(vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map((document) => document.save()));
  assert.strictEqual(await read('closed.xml', 'latin1'), text('brukér'));
  await becomes(problems, []);
});

test('a new document is valid from the start, and counts before it is saved', async () => {
  await execute('apidoc.newDocument', 'markdown');
  await becomes(() => has('name/first-api'), true);
  await execute('workbench.action.revertAndCloseActiveEditor');
  await becomes(() => has('name/first-api'), false);
  assert.deepEqual(problems(), []);
});

test('a quiet file can be treated as apidoc', async () => {
  await write('quiet.md', '# quiet -- x\n\n## Install\n');
  await show('quiet.md');
  await execute('apidoc.treatAsApidoc');
  await becomes(problems, ['quiet.md malformed-heading']);
  assert.deepEqual(JSON.parse(await read('.apidocrc.json')).include, ['quiet.md']);
  await remove('quiet.md');
  await becomes(problems, []);
});

test('the configuration has a schema', async () => {
  const { uri, position } = await show('.apidocrc.json', '{|');
  await becomes(
    async () =>
      (await execute('vscode.executeCompletionItemProvider', uri, position)).items.some(
        ({ label }) => label === 'rules',
      ),
    true,
  );
});

test('convert, export and import', async () => {
  await show('library.md');
  await becomes(
    () =>
      execute('apidoc.convertToXml').then(async () =>
        (await read('library.xml')).includes('<!-- Generated from library.md -->'),
      ),
    true,
  );
  await show('library.md');
  await execute('apidoc.export', 'openapi', uriOf('library.json'));
  assert.deepEqual(Object.keys(JSON.parse(await read('library.json')).paths), ['/loans']);
  assert.deepEqual(problems(), []);
  await execute('apidoc.import', uriOf('library.json'));
  assert.match(vscode.window.activeTextEditor.document.getText(), /<api refname="loans">/);
});

test('an import is saved beside its source, and an Apidox folder is read whole', async () => {
  await vscode.workspace.fs.createDirectory(uriOf('apidox/api/users'));
  await write('apidox/config.xml', '<config name="shop" uri="shop.example/api" scheme="https"/>');
  await write('apidox/api/users/list.xml', '<method type="GET" description="Alle brukere, også tidligere"/>');
  await execute('apidoc.import', uriOf('apidox/config.xml'), 'md');
  const { document } = vscode.window.activeTextEditor;
  const name = /apidox\/[^/]+\.md$/.exec(document.uri.path)[0];
  await document.save();
  assert.match(await read(name), /også tidligere/);
  await remove('apidox');
});

test('Update from Sources reads the source afresh, and leaves its edit unsaved', async () => {
  const [sql, saved] = [await read('studies/records.sql'), await read('studies/records.xml')];
  const { document } = await show('studies/records.xml');
  await execute('apidoc.update');
  assert.isFalse(document.isDirty);
  await write('studies/records.sql', sql.replace('programme, paid FROM', 'programme FROM'));
  await execute('apidoc.update');
  await write('studies/records.sql', sql);
  assert.deepEqual(
    [document.getText(), await read('studies/records.xml')],
    [saved.replace(/.*name="paid".*\n/, ''), saved],
  );
});

test('a pasted header row becomes columns', async () => {
  const { editor, document, uri, position } = await show('hr.xml', 'position</column>|');
  await editor.edit((builder) => builder.insert(position, '\nphone;room'));
  const range = document.lineAt(position.line + 1).range;
  const first = async () =>
    (await execute('vscode.executeCodeActionProvider', uri, range)).find(({ isPreferred }) => isPreferred);
  await becomes(async () => (await first())?.title, 'Make columns of this header row');
  await vscode.workspace.applyEdit((await first()).edit);
  assert.include(
    document.getText(),
    'position</column>\n            <column name="phone"/>\n            <column name="room"/>\n',
  );
});

test('a folder is created, moved and deleted in the editor', async () => {
  await vscode.workspace.fs.createDirectory(uriOf('made/deep'));
  await write('made/deep/x.md', '# x -- y\n<uses ref="nope"/>\n');
  await becomes(problems, ['made/deep/x.md unresolved-ref']);
  await vscode.workspace.fs.rename(uriOf('made'), uriOf('renamed'));
  await becomes(problems, ['renamed/deep/x.md unresolved-ref']);
  await remove('renamed');
  await becomes(problems, []);
});

test('the server can be restarted', async () => {
  await execute('apidoc.restartServer');
  const { editor, position } = await show('portal.md', 'library/loans|');
  await editor.edit((edit) => edit.insert(position, 'x'));
  await becomes(problems, ['portal.md unresolved-ref']);
});
