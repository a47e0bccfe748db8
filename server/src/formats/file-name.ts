import { verdictOf } from '../catalog/verdict';
import { systemElements } from '../model/build';
import { GRAMMAR } from '../model/schema';
import { read } from '../syntax/read';

const MAX_STEM = 60;

/** Names an imported file after its first system. Adds `.apidoc` if the content alone would not count as apidoc. */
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
