import { type Answer, describeMatch, headerOf } from '../../../server/src/calls/answer';
import type { HttpService } from '../../../server/src/model/types';
import { create } from '../../../server/src/render/web/dom';

/** Everything from the server is shown as text. */
export function answerView(service: HttpService, answer: Answer): Node[] {
  const { status, statusText, milliseconds, headers, body, truncated } = answer;
  const match = describeMatch(service, answer);
  const location = status >= 300 && status < 400 ? headerOf(answer, 'location') : undefined;
  const sample = (text: string): HTMLElement => create('pre', {}, create('code', {}, text));
  return [
    create(
      'div',
      { class: 'status-line' },
      create('span', { class: 'status', 'data-class': String(Math.floor(status / 100)) }, `${status} ${statusText}`),
      create('span', { class: 'muted' }, `${milliseconds} ms`),
    ),
    create('p', { class: match.matches ? 'match' : 'mismatch' }, match.text),
    ...(location === undefined
      ? []
      : [create('p', {}, 'It redirects to ', create('code', {}, location), ', which was not followed.')]),
    create(
      'details',
      {},
      create('summary', {}, `Headers (${headers.length})`),
      sample(headers.map(({ name, value }) => `${name}: ${value}`).join('\n')),
    ),
    body === ''
      ? create('p', { class: 'muted' }, 'The body is empty.')
      : create('div', { class: 'body', tabindex: '0' }, sample(body)),
    ...(truncated
      ? [create('p', { class: 'muted' }, 'This is only the beginning of the body, up to the limit on size or on time.')]
      : []),
  ];
}
