import { closestTo, create } from '../../../server/src/shared/web/dom';
import type { FromPreview, ToPreview } from '../panels/messages';
import { Blocks } from './blocks';
import { CursorMark } from './cursor';
import { onceFocusIsNoticed } from './focus';
import { lineAtTop, scrollToLine } from './scrolling';
import { type CallHost, TryIt } from './try-it';

/** Milliseconds for which scroll events are ignored after the page has scrolled itself. */
const IGNORE_SCROLL_MS = 200;

const editor = acquireVsCodeApi<{ uri: string; line: number }>();
const post = (message: FromPreview): void => editor.postMessage(message);
const container = document.getElementById('blocks')!;

const waiting = new Map<number, Parameters<CallHost['send']>[1]>();
let lastCall = 0;
const calls: CallHost = {
  servers: {},
  refusal: undefined,
  server: '',
  headers: new Map(),
  blanks: new Map(),
  copy: (text) => post({ type: 'copy', text }),
  send: (request, onOutcome) => {
    const id = ++lastCall;
    waiting.set(id, onOutcome);
    post({ type: 'send', id, request });
    return { cancel: () => post({ type: 'cancel', id }), save: (name) => post({ type: 'saveAnswer', id, name }) };
  },
  useAsSample: (form, action, sample) => post({ type: 'sample', line: blocks.lineOf(form)!, action, sample }),
};
/** Every opened form, with its document's URI. Forms are kept while another document is shown. */
const forms = new Map<TryIt, string | undefined>();
const hasForm = (details: Element): boolean => details.childElementCount > 1;
const blocks = new Blocks(container, calls.copy);
const cursor = new CursorMark(blocks);
let uri: string | undefined;
let movedAt = 0;

function render(message: Extract<ToPreview, { type: 'render' }>): void {
  const stored = editor.getState();
  const isNew = message.uri !== uri;
  if (isNew) {
    blocks.clear();
    cursor.clear();
  }
  uri = message.uri;
  [calls.servers, calls.refusal] = [message.servers, message.whyNoCalls];
  cursor.across(() => blocks.update(message.blocks));
  for (const [form, owner] of forms) {
    if (form.details.isConnected) form.refresh();
    else if (owner === uri) {
      const details = [...container.querySelectorAll<HTMLElement>('.try')].find(
        (each) => !hasForm(each) && form.belongsIn(each),
      );
      details?.toggleAttribute('open', form.details.hasAttribute('open'));
      if (details) form.moveTo(details);
    }
  }
  if (isNew) {
    const line = stored?.uri === uri ? stored.line : 0;
    scrollToLine(blocks, line);
    editor.setState({ uri, line });
  }
  cursor.show(message.cursor?.line, message.cursor?.scrolls);
}

window.addEventListener('message', ({ data }: MessageEvent<ToPreview>) => {
  if (data.type === 'answer') {
    waiting.get(data.id)?.(data.answer, data.failure);
    waiting.delete(data.id);
    return;
  }
  if (data.type === 'render') render(data);
  else if (data.type === 'cursor') cursor.show(data.line, data.scrolls);
  else if (data.type === 'scroll') scrollToLine(blocks, data.line);
  else {
    blocks.clear();
    container.append(create('p', { class: 'muted' }, data.text));
    uri = undefined;
  }
  movedAt = performance.now();
});

window.addEventListener('scroll', () => {
  const line = lineAtTop(blocks);
  if (uri) editor.setState({ uri, line });
  if (performance.now() - movedAt > IGNORE_SCROLL_MS) post({ type: 'scrolled', line });
});
window.addEventListener('resize', () => (movedAt = performance.now()));
for (const type of ['wheel', 'keydown', 'pointerdown'])
  window.addEventListener(type, () => (movedAt = 0), { passive: true });

function reveal(element: HTMLElement): void {
  const line = blocks.lineOf(element);
  if (line !== undefined) onceFocusIsNoticed(() => post({ type: 'reveal', line }));
}

container.addEventListener('click', (event) => {
  const problem = closestTo(event, 'button[data-target-line]');
  if (problem) return reveal(problem);
  // Links to the web are left to the editor, which asks before it opens an unknown site.
  const href = closestTo(event, 'a[href]')?.getAttribute('href');
  if (!href || /^(?!apidoc:)[a-z]+:/i.test(href)) return;
  event.preventDefault();
  event.stopPropagation();
  const footnote = closestTo(event, 'a.footnote');
  // Each block numbers its own footnotes, so the id is looked for in this one.
  if (footnote)
    footnote
      .closest('section')
      ?.querySelector(`[id="${CSS.escape(href.slice(1))}"]`)
      ?.scrollIntoView({ block: 'center' });
  else onceFocusIsNoticed(() => post({ type: 'open', href }));
});
container.addEventListener(
  'dblclick',
  (event) => closestTo(event, 'a, button, .try') ?? reveal(closestTo(event, '*')!),
);
container.addEventListener(
  'toggle',
  ({ target }) => {
    if (target instanceof HTMLElement && target.matches('.try') && !hasForm(target))
      forms.set(new TryIt(target, calls), uri);
  },
  true,
);

post({ type: 'ready' });
