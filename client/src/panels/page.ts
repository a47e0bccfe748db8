import * as vscode from 'vscode';

export function assetsOf(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.joinPath(context.extensionUri, 'dist', 'web');
}

export function newNonce(): string {
  return btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(16))));
}

/** Only the scripts named here run, and nothing is loaded from outside the extension and the workspace. */
export function pageHtml(
  webview: vscode.Webview,
  assets: vscode.Uri,
  title: string,
  scripts: string[],
  body: string,
): string {
  const nonce = newNonce();
  const url = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const wasm = scripts.includes('graphviz.js') ? " 'wasm-unsafe-eval'" : '';
  const policy = `default-src 'none'; img-src ${webview.cspSource} data:; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'${wasm}; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="stylesheet" href="${url('webview.css')}">
</head>
<body>${body}${scripts.map((name) => `<script nonce="${nonce}" src="${url(name)}"></script>`).join('')}</body>
</html>`;
}

/** The editor group in which to open a source file: any but the panel's own. */
export function columnBeside(panel: vscode.WebviewPanel): vscode.ViewColumn {
  const others = vscode.window.visibleTextEditors
    .map(({ viewColumn }) => viewColumn)
    .filter((column) => column !== undefined && column !== panel.viewColumn);
  return others[0] ?? (panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One);
}
