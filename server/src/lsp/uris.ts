import path from 'node:path';
import { URI } from 'vscode-uri';

/** The same for every way of writing one URI. */
export function keyOf(uri: string): string {
  return URI.parse(uri).toString();
}

export function pathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? path.resolve(parsed.fsPath) : undefined;
}

export function uriOfPath(file: string): string {
  return URI.file(file).toString();
}
