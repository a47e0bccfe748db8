/** Hugo as the peer of `apidoc build`: the same text, as bare pages. */
import fs from 'node:fs';
import path from 'node:path';
import { needSystemPackages } from '../../scripts/setup.js';
import { run } from '../../scripts/shell.js';

/** It makes nothing but the pages. Without `unsafe` it would drop each synopsis, which is HTML to it. */
const CONFIG = `baseURL = "/"
uglyURLs = true
disableKinds = ["home", "section", "taxonomy", "term", "RSS", "sitemap", "robotsTXT", "404"]

[markup.goldmark.renderer]
unsafe = true
`;
const LAYOUT = '<!DOCTYPE html>\n<title>{{ .Title }}</title>\n{{ .Content }}\n';

/** Writes a Hugo project with a page for each system and API. Each of `systems` is one system in the Markdown form. */
export function writeHugoProject(folder, systems) {
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  const writePage = (name, text) => write(`content/system/${name}.md`, `---\ntitle: "${name}"\n---\n${text}`);
  const nameOf = (section) => /^#+ ([^\s[]+)/.exec(section)[1];
  write('config.toml', CONFIG);
  write('layouts/_default/single.html', LAYOUT);
  for (const system of systems) {
    const [head, ...apis] = system.split(/^(?=## )/m);
    writePage(nameOf(head), head);
    for (const api of apis) writePage(`${nameOf(head)}/${nameOf(api)}`, api);
  }
}

/** How long Hugo takes to build the project into `output`. */
export function hugoTime(cwd, output) {
  needSystemPackages(['hugo']);
  const began = performance.now();
  run('hugo', ['--quiet', '--destination', output], { cwd, stdio: 'ignore' });
  return performance.now() - began;
}
