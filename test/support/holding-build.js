/** Loaded with `node --import`, it holds a build after its first page, says so, and goes on when standard input ends. */
import fs from 'node:fs';

const { writeFileSync } = fs;
fs.writeFileSync = (...args) => {
  fs.writeFileSync = writeFileSync;
  writeFileSync(...args);
  fs.writeSync(1, 'held\n');
  fs.readFileSync(0);
};
