import { normalType, pairUp, shown } from '../changes/difference';
import { responseLines } from '../formats/export/xml';
import { leaf } from '../formats/xml-lines';
import { contentTypeOf } from '../model/derived';
import { groupBy } from '../model/group-by';
import type { Header, HttpService, Response } from '../model/types';
import type { Element } from '../syntax/tree';
import { sayGuessed, sayRemoved } from './columns';
import { updateParams } from './params';
import type { Subject } from './source';

/** OpenAPI does not describe these as headers, so it says nothing of them. */
const NOT_STATED = /^(?:accept|content-type|authorization)$/i;

function updateHeaders(
  { editor }: Subject,
  parent: Element,
  current: readonly Header[],
  wanted: readonly Header[],
): void {
  const elements = parent.elements('httpheader');
  const names = new Set(wanted.map(({ name }) => name.toLowerCase()));
  for (const [index, { name }] of current.entries())
    if (!names.has(name.toLowerCase()) && !NOT_STATED.test(name)) editor.remove(elements[index]);
  // A header's value is a sample, and comes in a later round.
  const added = wanted.filter(({ name }) => !current.some((each) => each.name.toLowerCase() === name.toLowerCase()));
  if (added.length > 0)
    editor.add(
      editor.insertion(
        parent,
        added.map(({ name }) => leaf('httpheader', { name })),
        elements.at(-1),
      ),
    );
}

/** The type stays where the author has put it: in the attribute, or in a header. */
function updateType(
  { editor }: Subject,
  element: Element,
  current: HttpService | Response,
  type: string | undefined,
): void {
  if (normalType(contentTypeOf(current)) === normalType(type)) return;
  const header = element.elements('httpheader').find((each) => each.value('name')?.toLowerCase() === 'content-type');
  if (!header || current.contentType) editor.setAttributes(element, { 'content-type': type });
  else if (type === undefined) editor.remove(header);
  else editor.setText(header, type);
}

export function withoutSamples<Message extends HttpService | Response>(message: Message): Message {
  return { ...message, content: undefined, headers: message.headers.map(({ name }) => ({ name, value: '' })) };
}

const kindOf = (response: Response): string => `${response.code} ${normalType(contentTypeOf(response))}`;

/** The source's response for one of the document's, once their codes and types agree. */
export function responseLike(response: Response, wanted: readonly Response[]): Response | undefined {
  return wanted.find((each) => kindOf(each) === kindOf(response));
}

function updateResponses(subject: Subject<HttpService>, wanted: readonly Response[]): void {
  const { editor, element, synopsis } = subject;
  const elements = new Map(
    synopsis.responses.map((response, index) => [response, element.elements('httpresponse')[index]]),
  );
  // An author may describe one response several times, with a label for each case.
  const kept = synopsis.responses.flatMap((response): [Response, Response][] => {
    const theirs = responseLike(response, wanted);
    return theirs ? [[response, theirs]] : [];
  });
  const { pairs, removed, added } = pairUp(
    synopsis.responses.filter((response) => !kept.some(([own]) => own === response)),
    wanted.filter((response) => !kept.some(([, theirs]) => theirs === response)),
    ({ code }) => String(code),
  );
  for (const [was, is] of pairs)
    for (const same of [was, ...removed.filter((other) => kindOf(other) === kindOf(was))])
      updateType(subject, elements.get(same)!, same, is.contentType);
  if (pairs.length > 0) return;
  for (const [was, is] of kept) {
    updateHeaders(subject, elements.get(was)!, was.headers, is.headers);
    if (was.label === undefined && is.label) editor.setAttributes(elements.get(was)!, { label: is.label });
  }

  const [went, came] = [removed, added].map((list) => list.filter(({ code }) => code >= 200 && code < 300));
  if (
    went.length === 1 &&
    came.length === 1 &&
    normalType(contentTypeOf(went[0])) === normalType(came[0].contentType)
  ) {
    sayGuessed(subject, 'response', String(went[0].code), String(came[0].code));
    return editor.setAttributes(elements.get(went[0])!, { code: String(came[0].code) });
  }
  for (const response of removed) {
    const [own, { code }] = [elements.get(response)!, response];
    // A second case of a code that the source still has only lacks its type.
    const sibling = contentTypeOf(response) === undefined ? wanted.find((each) => each.code === code) : undefined;
    if (sibling) continue;
    editor.remove(own);
    sayRemoved(subject, `response ${code}${response.contentType ? ` as ${shown(response.contentType)}` : ''}`, [
      response.label,
      own.value('message'),
      response.content,
    ]);
  }
  if (added.length === 0 || editor.edits.length > 0) return;
  // Samples come in a later round, with their checksums.
  const before = (code: number): Element | undefined =>
    element
      .elements()
      .findLast((each) => [...elements].every(([response, own]) => own !== each || response.code <= code));
  for (const [after, responses] of groupBy(added, ({ code }) => before(code)))
    editor.add(
      editor.insertion(
        element,
        responses.map((response) => responseLines(withoutSamples(response))),
        after,
      ),
    );
}

/** One round of the edits that give a service the facts of an operation. Its server is the author's. */
export function updateService(subject: Subject<HttpService>, wanted: HttpService): void {
  const { editor, element, synopsis } = subject;
  const steps = [
    () => updateParams(subject, wanted),
    () =>
      updateType(
        subject,
        element,
        synopsis,
        wanted.contentType ?? (isForm(synopsis, wanted) ? contentTypeOf(synopsis) : undefined),
      ),
    () =>
      normalType(synopsis.enctype) !== normalType(wanted.enctype) &&
      !isForm(synopsis, wanted) &&
      editor.setAttributes(element, { enctype: wanted.enctype }),
    () => updateHeaders(subject, element, synopsis.headers, wanted.headers),
    () => updateResponses(subject, wanted.responses),
  ];
  for (const step of steps) if (editor.edits.length === 0) step();
}

/** An author may give a form's type as `content-type` instead of `enctype`. */
function isForm(current: HttpService, wanted: HttpService): boolean {
  return (
    !wanted.contentType &&
    wanted.params.some((param) => param.in === 'body') &&
    normalType(contentTypeOf(current)) === normalType(wanted.enctype)
  );
}
