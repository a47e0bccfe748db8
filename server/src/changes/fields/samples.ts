import type { DifferenceLocation, Note, PlacedField } from '../difference';
import { compareFields } from './compare';
import { readJsonSample } from './json-sample';
import type { Sample } from './shape';
import { readXmlSample } from './xml-sample';

/** A request, a response or a file, as far as its sample needs it. */
export interface Sampled {
  readonly content?: string;
  readonly type: string | undefined;
}

/** The text decides between JSON and XML, as many samples state no type. A web page has no fields. */
export function readSample({ content, type }: Sampled): (Sample & { separator: string }) | undefined {
  if (content === undefined || /html/i.test(type ?? '') || /^<(?:!doctype )?html/i.test(content)) return undefined;
  const isXml = content.trimStart().startsWith('<');
  const sample = isXml ? readXmlSample(content) : readJsonSample(content);
  return sample && { ...sample, separator: isXml ? '/' : '.' };
}

/** `response` is the index of the response that has the new sample, if it is a response's. */
export function compareSamples(
  before: Sampled,
  after: Sampled,
  { where, isWritten, response }: { where: string; isWritten: boolean; response?: number },
  note: Note,
): void {
  if (before.content === after.content) return;
  const [was, is] = [before, after].map(readSample);
  if (!was || was.separator !== is?.separator) return note.notCompared(`sample of ${where}`);
  let hasChanges = false;
  const locate = (field: PlacedField | undefined): DifferenceLocation => {
    hasChanges = true;
    return { sample: { response, field } };
  };
  compareFields(
    was.shape,
    is.shape,
    { source: 'sample', isWritten, where, separator: is.separator, isSame: Object.is, locate },
    note,
  );
  // What differs is then a comment or a `...`.
  if (!hasChanges && was.words !== is.words) note.notCompared(`sample of ${where}`);
}
