import { slug } from 'github-slugger';
import type { FileSystem } from '../files/file-system';
import { percentDecode, percentEncode } from '../syntax/prose/references';
import { scanMarkdown } from '../syntax/prose/scan';
import { convertModel } from './convert-text';
import { formatOfSource } from './detect';
import type { Named } from './import/importer';
import { openapi } from './import/openapi';
import { importSourceOf } from './import/source';
import { withLinks } from './links';
import { ConversionError, type Notes } from './outcome';

/** Imports OpenAPI as a system with a subsystem for each tag. Each has a file of its own, and all lie in one folder. */
export function splitImport(
  files: FileSystem,
  input: Named,
  to: 'xml' | 'md',
  lossy: boolean | undefined,
  notes: Notes,
): { name: string; text: string }[] {
  const source = importSourceOf(files, input, notes, { splits: () => true });
  if (formatOfSource(source) !== 'openapi')
    throw new ConversionError(`${input.shown}: only OpenAPI has tags to split by`);
  const { systems } = openapi.read(source, notes);
  if (systems.length === 1) notes.add('no operation has a tag, so there is only one file');
  const nameOf = ({ refname }: (typeof systems)[number]): string =>
    `${refname}.${to === 'md' && systems.length === 1 ? 'apidoc.' : ''}${to}`;
  const anchors = new Map(
    systems.map((system) => [
      system,
      new Set(scanMarkdown(system.description?.text ?? '').landmarks.map(({ text }) => slug(text))),
    ]),
  );
  return systems.map((system) => {
    const linked = withLinks(system, (href) => {
      const home = href.startsWith('#')
        ? [system, ...systems].find((each) => anchors.get(each)!.has(percentDecode(href.slice(1))))
        : undefined;
      return home && home !== system ? percentEncode(nameOf(home)) + href : href;
    });
    return {
      name: nameOf(system),
      text: convertModel({ systems: [linked] }, input.shown, { format: to, lossy, date: new Date() }, notes, true),
    };
  });
}
