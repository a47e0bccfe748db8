import { buildSynopses, systemElements } from '../model/build';
import { GRAMMAR } from '../model/schema';
import type { Api, Apidoc, System } from '../model/types';
import { indentAt } from '../syntax/edits';
import { read } from '../syntax/read';
import { type Tree, withLf } from '../syntax/tree';
import { checksumsIn, commentOf } from './checksums';
import type { WrittenMarkup } from './export/xml';
import type { XmlLines } from './xml-lines';

/** Whether a synopsis gives the same model when read alone. It does not if it uses its file's own entities. */
function saysTheSame(source: string, api: Api): boolean {
  const { root, problems } = read(`<api>${source}</api>`, 'xml', GRAMMAR);
  const named = (synopsis: Api['synopsis']): string =>
    JSON.stringify(synopsis, (key, value: unknown) =>
      /^(?:path|viewname)$/.test(key) && value === '' ? api.refname : value,
    );
  return problems.length === 0 && named(buildSynopses(root.child('api')!)) === named(api.synopsis);
}

/** Each synopsis as written, with its comments. It is re-indented unless that would change its meaning. */
export function writtenSynopses(tree: Tree, model: Apidoc, indent: number): WrittenMarkup {
  const written = new Map<Api | System, XmlLines>();
  for (const [index, system] of systemElements(tree).entries()) {
    const checksums = checksumsIn(tree, system)?.checksums;
    if (checksums) written.set(model.systems[index], [commentOf(checksums)]);
  }
  systemElements(tree).forEach((system, index) =>
    system.elements('api').forEach((element, position) => {
      const synopsis = element.child('synopsis');
      const source = synopsis && withLf(tree.text.slice(synopsis.start, synopsis.end));
      // In Markdown, a synopsis tag counts even inside CDATA.
      if (!source || source.split(/<\/?synopsis/).length > 3) return;
      const api = model.systems[index].apis[position];
      const moved = source
        .replaceAll(`\n${indentAt(tree.text, synopsis.start) ?? ''}`, `\n${' '.repeat(indent)}`)
        .replace(/\n +(?=\n)/g, '\n');
      const kept = [moved, source].find((candidate) => saysTheSame(candidate, api));
      if (kept) written.set(api, [kept]);
    }),
  );
  return written;
}
