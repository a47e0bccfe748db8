import { contentTypeOf } from '../model/derived';
import { groupBy } from '../model/group-by';
import type { Header, HttpService, Response } from '../model/types';
import { areSameSet, normalType, type Note, pairUp, shown } from './difference';
import { compareSamples, type Sampled } from './fields/samples';

/** Compares what the request and each response hold: their samples, labels and the values of their headers. */
export function compareMessages(before: HttpService, after: HttpService, note: Note): void {
  compareHeaderValues(before.headers, after.headers, 'the request', note);
  compareSamples(sampleOf(before), sampleOf(after), { where: 'the request', isWritten: true }, note);

  const kindOf = (response: Response): string => `${response.code} ${normalType(contentTypeOf(response))}`;
  const { pairs, removed, added } = pairUp(
    before.responses,
    after.responses,
    (response) => `${kindOf(response)} ${response.label} ${response.content}`,
    (response) => `${kindOf(response)} ${response.label}`,
    (response) => `${kindOf(response)} ${response.content}`,
    kindOf,
    ({ code }) => String(code),
  );
  for (const [was, is] of pairs) {
    const where = `the response ${is.code}`;
    if (was.label !== is.label) note.notCompared(`label of ${where}`);
    if (was.message !== is.message) note.notCompared(`message of ${where}`);
    compareHeaderValues(was.headers, is.headers, where, note);
    const [had, has] = [was, is].map(({ headers }) => [...valuesOf(headers).keys()]);
    // Types and headers are compared by status code, so one that moves between two responses of a code is no change.
    const isShared = after.responses.filter(({ code }) => code === is.code).length > 1;
    if (isShared && !areSameSet(had, has)) note.notCompared(`headers of ${where}`);
    if (isShared && kindOf(was) !== kindOf(is)) note.notCompared(`content type of ${where}`);
    compareSamples(
      sampleOf(was),
      sampleOf(is),
      { where, isWritten: false, response: after.responses.indexOf(is) },
      note,
    );
  }
  // A response that shares its code with another gives no change of its own, unless it has a type of its own.
  for (const [lone, others] of [
    [removed, after.responses],
    [added, before.responses],
  ])
    for (const response of lone) {
      const isSecond = (other: Response): boolean =>
        contentTypeOf(response) === undefined ? other.code === response.code : kindOf(other) === kindOf(response);
      if (others.some(isSecond)) note.notCompared(`number of responses with the code ${response.code}`);
    }
}

function sampleOf(message: HttpService | Response): Sampled {
  return { content: message.content, type: contentTypeOf(message) };
}

function valuesOf(headers: readonly Header[]): Map<string, Header[]> {
  const byName = groupBy(headers, ({ name }) => name.toLowerCase());
  byName.delete('content-type');
  return byName;
}

function compareHeaderValues(before: readonly Header[], after: readonly Header[], where: string, note: Note): void {
  const old = valuesOf(before);
  for (const [key, headers] of valuesOf(after)) {
    const [had, has] = [old.get(key) ?? headers, headers].map((each) => each.map(({ value }) => value));
    if (!areSameSet(had, has)) note.notCompared(`value for the header ${shown(headers[0].name)} of ${where}`);
  }
}
