/** What npm runs after installing a checkout, before packing one, and when the package is installed from a git URL. */
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './shell.js';

await import('./build.js');

// For `npm install -g git+URL`, npm links its temporary clone into the global folder. It would then unpack the package
// through that link, and delete it with the clone. So remove the link.
const prefix = process.env.npm_config_global_prefix;
if (prefix && path.basename(ROOT).startsWith('git-clone') && !process.env._PACOTE_NO_PREPARE_) {
  const installed = path.join(
    prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules',
    process.env.npm_package_name,
  );
  if (
    fs.lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() &&
    fs.realpathSync(installed) === fs.realpathSync(ROOT)
  ) {
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
}
