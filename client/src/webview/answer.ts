import { type Answer, describeMatch, headerOf } from '../../../server/src/shared/calls/answer';
import { indented } from '../../../server/src/shared/calls/indenting';
import type { HttpService } from '../../../server/src/shared/engine';
import { highlight, languageOf } from '../../../server/src/shared/highlight';
import type { Sample } from '../../../server/src/shared/protocol';
import { button, create } from '../../../server/src/shared/web/dom';

export interface AnswerActions {
  save(name: string): void;
  useAsSample(sample: Sample): void;
}

/** The longest body to highlight, in characters. XML's grammar may take quadratic time. */
const MAX_COLOURED = { json: 200_000, other: 30_000 };

function bodyView(answer: Answer, actions: AnswerActions): Node[] {
  const { body, status, truncated } = answer;
  const contentType = headerOf(answer, 'content-type');
  const language =
    languageOf(contentType) ?? (/^\s*[[{]/.test(body) ? 'json' : body.startsWith('<?xml') ? 'xml' : undefined);
  const pretty = indented(body, language);
  const isText =
    !body.includes('\0') && !/^(?:image\/(?!svg)|audio\/|video\/|application\/(?:pdf|zip))/i.test(contentType ?? '');
  const code = create('code');
  const show = (isRaw: boolean): void => {
    raw.setAttribute('aria-pressed', String(isRaw));
    if (isRaw) code.textContent = body;
    else
      code.innerHTML = highlight(
        pretty ?? body,
        language,
        language === 'json' ? MAX_COLOURED.json : MAX_COLOURED.other,
      );
  };
  const raw = button('Raw', () => show(raw.getAttribute('aria-pressed') !== 'true'));
  if (isText) show(false);
  const extension =
    language ?? /^\w+\/(csv|pdf|zip|png|jpeg|gif)\b/.exec(contentType ?? '')?.[1] ?? (isText ? 'txt' : 'bin');
  return [
    isText
      ? create('div', { class: 'body', tabindex: '0' }, create('pre', {}, code))
      : create('p', { class: 'muted' }, 'The body is not text.'),
    create(
      'div',
      { class: 'actions' },
      isText && language !== undefined && raw,
      button(truncated ? 'Save the beginning…' : 'Save…', () => actions.save(`answer.${extension}`)),
      isText &&
        !truncated &&
        !answer.fault &&
        button('Use as sample', () => actions.useAsSample({ code: status, contentType, text: pretty ?? body })),
    ),
  ];
}

/** Says whether the answer matches a documented response. */
export function verdictView(service: HttpService, answer: Answer): HTMLElement {
  const { matches, text } = describeMatch(service, answer);
  return create('p', { class: `verdict ${matches ? 'match' : 'mismatch'}` }, text);
}

/** Everything from the server is shown as text. */
export function answerView(service: HttpService, answer: Answer, actions: AnswerActions): Node[] {
  const { status, statusText, milliseconds, headers, body, truncated } = answer;
  const location = status >= 300 && status < 400 ? headerOf(answer, 'location') : undefined;
  const sample = (text: string): HTMLElement => create('pre', {}, create('code', {}, text));
  return [
    create(
      'div',
      { class: 'status-line' },
      create('span', { class: 'status', 'data-class': String(Math.floor(status / 100)) }, `${status} ${statusText}`),
      create('span', { class: 'muted' }, `${milliseconds} ms`),
    ),
    verdictView(service, answer),
    ...(answer.fault ? [create('p', { class: 'mismatch' }, answer.fault)] : []),
    ...(location === undefined
      ? []
      : [create('p', {}, 'It redirects to ', create('code', {}, location), ', which was not followed.')]),
    create(
      'details',
      {},
      create('summary', {}, `Headers (${headers.length})`),
      sample(headers.map(({ name, value }) => `${name}: ${value}`).join('\n')),
    ),
    ...(body === '' ? [create('p', { class: 'muted' }, 'The body is empty.')] : bodyView(answer, actions)),
    ...(truncated
      ? [create('p', { class: 'muted' }, 'This is only the beginning of the body, up to the limit on size or on time.')]
      : []),
  ];
}
