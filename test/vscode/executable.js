import fs from 'node:fs';
import path from 'node:path';

/**
 * The program to start, given the path that @vscode/test-electron expects it at. On macOS that is
 * `Contents/MacOS/Electron`, which VS Code has lacked since 1.131. The library's own mend needs Node 22.
 */
export function executableAt(expected) {
  if (fs.existsSync(expected)) return expected;
  const info = path.join(expected, '../../Info.plist');
  const text = fs.existsSync(info) ? fs.readFileSync(info, 'utf8') : '';
  const name = /<key>CFBundleExecutable<\/key>\s*<string>([^<]+)</.exec(text)?.[1] ?? 'Code';
  return path.join(path.dirname(expected), name);
}
