import * as vscode from 'vscode';
import { markdownOf } from '../../../server/src/shared/change-markdown';
import {
  describeDifference,
  type FileLine,
  type ReportedChange,
  summaryOf,
  TITLES,
  usersToTell,
  whomToTell,
} from '../../../server/src/shared/change-report';
import { groupBy } from '../../../server/src/shared/engine';
import { type Content, h, type Html } from '../../../server/src/shared/html';
import type { Result } from '../../../server/src/shared/protocol';
import { asText } from '../as-text';
import type { Server } from '../server';
import { throttled } from '../throttle';
import { assetsOf, columnBeside, pageHtml } from './page';

const OPEN = 'apidoc.changes.open';
const COPY = 'apidoc.changes.copy';

function bodyOf(result: Result<'apidoc/changes'>): Html {
  if ('refusal' in result) return h`<p class="muted">${result.refusal}</p>`;
  const { revision, report, uris } = result;
  const link = ({ file, line }: FileLine, label: string = `${file}:${line}`): Content =>
    Object.hasOwn(uris, file)
      ? h`<a href="command:${OPEN}?${encodeURIComponent(JSON.stringify([uris[file], line - 1]))}">${label}</a>`
      : label;
  const item = (change: ReportedChange): Html => {
    const users = usersToTell(change).map(
      (user) =>
        h`<li>Used by ${link(user, user.name)}${user.purposes.length > 0 && `: ${user.purposes.join('; ')}`}</li>`,
    );
    const accepted = change.accepted && h` <strong>Accepted.</strong> ${change.reason}`;
    return h`<li><code>${change.ref}</code>: ${change.message}${accepted} <span class="muted">${link(change)}</span><ul>${users}</ul></li>`;
  };
  const section = (title: string, items: Html[]): Content =>
    items.length > 0 && h`<h2 class="label">${title}</h2><ul>${items}</ul>`;
  return h`<h1 class="name">Changes since ${revision}</h1><p>${summaryOf(report)} ${report.changes.length + report.notCompared.length > 0 && h`<a href="command:${COPY}">Copy as Markdown</a>`}</p>${[
    [...groupBy(report.changes, ({ level }) => level)].map(([level, changes]) =>
      section(TITLES[level], changes.map(item)),
    ),
    section(
      'Not compared',
      report.notCompared.map(
        (each) =>
          h`<li><code>${each.ref}</code> ${describeDifference(each)} <span class="muted">${link(each)}</span></li>`,
      ),
    ),
    section(
      'Compared only in part',
      report.damaged.map((file) => h`<li>${link(file)}, in the ${file.state} state: ${file.message}</li>`),
    ),
    section(
      'Whom to tell',
      whomToTell(report).map(([owner, systems]) => h`<li>${owner ?? 'No owner is named'}: ${systems.join(', ')}</li>`),
    ),
  ]}`;
}

/** The panel that reports all changes. It updates as the catalog changes. */
export function registerChanges(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  let panel: vscode.WebviewPanel | undefined;
  let uri: string | undefined;
  let shown = '';
  const ask = (): Promise<Result<'apidoc/changes'>> => server.request('apidoc/changes', { uri });
  const show = (result: Result<'apidoc/changes'>): void => {
    const body = h`<main class="preview">${bodyOf(result)}</main>`.markup;
    if (panel && body !== shown)
      panel.webview.html = pageHtml(panel.webview, assetsOf(context), 'API changes', [], (shown = body));
  };
  const update = throttled(
    async () => void (panel?.visible && show(await ask())),
    700,
    (error) => server.report(error),
  );
  return [
    server.onChange(update),
    vscode.commands.registerCommand('apidoc.showChanges', async () => {
      uri = vscode.window.activeTextEditor?.document.uri.toString();
      const result = await ask();
      if ('refusal' in result) return void vscode.window.showWarningMessage(asText(result.refusal));
      if (!panel) {
        const options = {
          enableCommandUris: [OPEN, COPY],
          enableFindWidget: true,
          localResourceRoots: [assetsOf(context)],
        };
        panel = vscode.window.createWebviewPanel('apidoc.changes', 'API changes', vscode.ViewColumn.Beside, options);
        panel.onDidChangeViewState(update);
        panel.onDidDispose(() => ([panel, shown] = [undefined, '']));
      } else panel.reveal();
      show(result);
    }),
    vscode.commands.registerCommand(OPEN, (file: string, line: number) => {
      const start = { line, character: 0 };
      return server.show({ uri: file, range: { start, end: start } }, panel && columnBeside(panel));
    }),
    vscode.commands.registerCommand(COPY, async () => {
      const result = await ask();
      if ('report' in result) await vscode.env.clipboard.writeText(markdownOf(result.report));
      vscode.window.setStatusBarMessage('The changes are copied.', 3000);
    }),
    // Warn of a mistyped revision, which would look like "no breaks". Wait first, as Settings saves during typing.
    vscode.workspace.onDidChangeConfiguration((event) => {
      const setting = (): string => vscode.workspace.getConfiguration('apidoc').get('compareWith', '').trim();
      const revision = setting();
      if (!event.affectsConfiguration('apidoc.compareWith') || revision === '') return;
      const warn = (result: Result<'apidoc/changes'>): unknown =>
        'refusal' in result && vscode.window.showWarningMessage(asText(result.refusal));
      setTimeout(() => void (setting() === revision && ask().then(warn, (error) => server.report(error))), 2000);
    }),
  ];
}
