import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder, installInto } from './cache.js';

/** code-oss is a static build of VS Code for the Web, as an npm package. A third party makes it, so it is pinned. */
const PACKAGES = { '@vscode/test-web': '0.0.81', 'code-oss': '1.137.0' };

/** Installs VS Code for the Web once for all checkouts, and returns its folder. */
export function needVsCodeWeb() {
  const home = cacheFolder(`vscode-web-${PACKAGES['code-oss']}`);
  // @vscode/test-web downloads nothing if it finds a build under this name, with a file `version` in it.
  const build = path.join(home, 'vscode-web-stable-npm');
  if (fs.existsSync(build)) return home;
  console.log(`Installing VS Code for the Web into ${home}, once.`);
  fs.mkdirSync(home, { recursive: true });
  fs.writeFileSync(path.join(home, 'package.json'), JSON.stringify({ private: true, dependencies: PACKAGES }));
  installInto(home);
  fs.writeFileSync(path.join(home, 'node_modules/code-oss/version'), 'npm');
  fs.symlinkSync(path.join(home, 'node_modules/code-oss'), build, 'junction');
  return home;
}
