import * as vscode from 'vscode';
import type { WorkspaceEdit } from 'vscode-languageclient';
import type { FileKind, ReadFailure, ReadFiles } from '../../server/src/shared/protocol';

export function nameOf({ path }: vscode.Uri): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function fileSchemes(): string[] {
  return [...new Set(['file', ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme)])];
}

/** Symlinks are skipped. VS Code does not give their targets, so a file could count twice or a scan could loop. */
function kindOf(type: vscode.FileType): FileKind {
  return type === vscode.FileType.File ? 'file' : type === vscode.FileType.Directory ? 'folder' : 'other';
}

function failureOf(error: unknown): ReadFailure {
  const { code, message } = error as Partial<vscode.FileSystemError>;
  const isAbsent = code === 'FileNotFound' || code === 'FileNotADirectory';
  return isAbsent ? { error: 'no such file or directory', code: 'ENOENT' } : { error: message ?? String(error) };
}

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** Answers `apidoc/readFiles`. A process needs the bytes as base64 in JSON; a worker takes them as they are. */
export async function readFiles(asked: ReadFiles[0], asJson: boolean): Promise<ReadFiles[1]> {
  const { fs } = vscode.workspace;
  const list = async (uri: string): Promise<ReadFiles[1]['folders'][number]> => ({
    entries: (await fs.readDirectory(vscode.Uri.parse(uri))).map(([name, type]) => ({ name, kind: kindOf(type) })),
  });
  const read = async (uri: string): Promise<ReadFiles[1]['files'][number]> => {
    const bytes = await fs.readFile(vscode.Uri.parse(uri));
    // A view of a larger buffer would be sent with all of that buffer.
    return { content: asJson ? base64Of(bytes) : new Uint8Array(bytes) };
  };
  const [folders, files] = await Promise.all([
    Promise.all(asked.folders.map((uri) => list(uri).catch(failureOf))),
    Promise.all(asked.files.map((uri) => read(uri).catch(failureOf))),
  ]);
  return { folders, files };
}

export function filesEditedBy({ documentChanges = [] }: WorkspaceEdit): vscode.Uri[] {
  return documentChanges.flatMap((change) =>
    'textDocument' in change ? vscode.Uri.parse(change.textDocument.uri) : [],
  );
}
