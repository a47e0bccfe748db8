import * as vscode from 'vscode';
import type { FromSite } from './messages';
import { assetsOf, newNonce } from './page';

/**
 * Shows a built site in an editor tab. That is for a remote window, whose browser cannot reach the files. A webview
 * cannot go from page to page, so its links are followed here.
 */
export async function showSite(context: vscode.ExtensionContext, folder: vscode.Uri): Promise<void> {
  const panel = vscode.window.createWebviewPanel('apidoc.site', 'Site', vscode.ViewColumn.Active, {
    enableScripts: true,
    enableFindWidget: true,
    localResourceRoots: [folder, assetsOf(context)],
  });
  const { webview } = panel;
  const top = `${webview.asWebviewUri(folder).toString()}/`;

  const show = async (page: string, hash: string = ''): Promise<void> => {
    const file = vscode.Uri.joinPath(folder, page);
    const html = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
    const [source, nonce] = [webview.cspSource, newNonce()];
    const policy = `default-src 'none'; img-src ${source} data:; style-src ${source}; script-src ${source} 'nonce-${nonce}' 'wasm-unsafe-eval'; form-action 'none'`;
    const script = webview.asWebviewUri(vscode.Uri.joinPath(assetsOf(context), 'site-links.js')).toString();
    const head = `<meta http-equiv="Content-Security-Policy" content="${policy}"><base href="${webview.asWebviewUri(file).toString()}"><script nonce="${nonce}" src="${script}" data-anchor="${encodeURIComponent(hash)}" defer></script>`;
    webview.html = html.replace(/<meta http-equiv="Content-Security-Policy"[^>]*>/, () => head);
  };
  webview.onDidReceiveMessage(async ({ href }: FromSite) => {
    const [url, root] = [new URL(href), new URL(top)];
    const [target, inside] = [url, root].map(({ pathname }) => decodeURIComponent(pathname));
    if (url.origin !== root.origin || !target.startsWith(inside) || target.split(/[/\\]/).includes('..')) return;
    const page = target.slice(inside.length);
    if (page.endsWith('.html')) await show(page, url.hash);
    else await vscode.commands.executeCommand('vscode.open', vscode.Uri.joinPath(folder, page));
  });
  await show('index.html');
}
