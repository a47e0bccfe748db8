import { onTestFinished } from 'vitest';
import { folderWith } from './fixture';
import { Client } from './lsp';

/** The built server on a folder with these files, for as long as the test runs. */
export function serverWith(fixture, options) {
  const client = new Client(folderWith(fixture));
  onTestFinished(() => client.stop());
  return client.start(options);
}

export const user = (ref, name = 'user') => `# ${name} -- x\n<uses ref="${ref}"/>\n`;
export const provider = (name) => `# ${name}[1] -- x\n`;
