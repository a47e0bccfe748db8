/** Loaded with `node --import`, it makes the file system keep the case of names but ignore it, as on macOS and Windows. */
import fs from 'node:fs';
import path from 'node:path';

const { readdirSync } = fs;

function asStored(file) {
  if (typeof file !== 'string' || path.dirname(file) === file) return file;
  const [folder, name] = [asStored(path.dirname(file)), path.basename(file)];
  const names = fs.existsSync(folder) ? readdirSync(folder) : [];
  return path.join(folder, names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
}

for (const name of ['statSync', 'lstatSync', 'readFileSync', 'mkdirSync', 'rmSync', 'rmdirSync']) {
  const original = fs[name];
  fs[name] = (file, ...rest) => original(asStored(file), ...rest);
}
const { renameSync } = fs;
fs.renameSync = (from, to) => renameSync(asStored(from), asStored(to));
