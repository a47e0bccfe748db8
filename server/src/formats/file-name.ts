import { verdictOf } from '../catalog/verdict';
import { systemElements } from '../model/build';
import { GRAMMAR } from '../model/schema';
import { read } from '../syntax/read';

const MAX_STEM = 60;

/** A name for the file of an imported text: that of its first system, with an extension under which it counts as apidoc. */
export function fileNameFor(text: string, format: 'xml' | 'md'): { stem: string; extension: string } {
  const form = format === 'xml' ? 'xml' : 'markdown';
  const [system] = systemElements(read(text, form, GRAMMAR, { isFinal: true }));
  const stem = (system?.value('refname') ?? '')
    .replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '-')
    .replace(/^[.-]+/, '')
    .slice(0, MAX_STEM);
  return {
    stem: stem || 'imported',
    extension: verdictOf(text, form).kind === 'apidoc' ? `.${format}` : `.apidoc.${format}`,
  };
}
