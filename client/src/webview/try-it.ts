import type { Answer } from '../../../server/src/calls/answer';
import { asCurl } from '../../../server/src/calls/curl';
import { buildCall, type Call, encodingOfParams, type HttpRequest } from '../../../server/src/calls/request';
import type { HttpService, Param } from '../../../server/src/model/types';
import { addCopyButtons, type Copy, copyButton } from '../../../server/src/render/web/copy';
import { button, create } from '../../../server/src/render/web/dom';
import { answerView } from './answer';

/** What all forms on the page share. None of it is stored: a token lasts as long as the page. */
export interface CallHost {
  servers: Readonly<Record<string, string>>;
  /** Why no request can be sent, if none can. */
  refusal: string | undefined;
  /** The chosen server's name. */
  server: string;
  /** Extra headers by the origin that they were typed for, so that a token goes to no other. */
  readonly headers: Map<string, string>;
  readonly copy: Copy;
  send(
    request: HttpRequest,
    onOutcome: (answer: Answer | undefined, failure: string | undefined) => void,
  ): { cancel(): void };
}

function row(label: string, note: string | false, control: HTMLElement): HTMLElement {
  return create(
    'label',
    { class: 'field' },
    create('span', {}, label, note && create('span', { class: 'muted' }, ` ${note}`)),
    control,
  );
}

function originOf(url: string): string {
  return /^[^/]*\/\/[^/?#]*/.exec(url)?.[0] ?? '';
}

/** The form for trying one service. */
export class TryIt {
  private service!: HttpService;
  private built = '';
  private body = '';
  private bodyWasTyped = false;
  private readonly values = new Map<string, string>();
  private readonly controls = new Map<string, HTMLInputElement | HTMLSelectElement>();
  private readonly fields = create('div');
  private readonly extra = create('textarea', {
    rows: '2',
    spellcheck: 'false',
    placeholder: 'Authorization: Bearer …',
  });
  private readonly url = create('code', { class: 'url' });
  private readonly sendButton = button('Send', () => this.send(), { class: 'primary' });
  private readonly cancelButton = button('Cancel', () => this.pending?.cancel(), { hidden: '' });
  private readonly outcome = create('div', { class: 'outcome', role: 'status' });
  private readonly refusal = create('span', { class: 'muted' });
  private pending: { cancel(): void } | undefined = undefined;
  private origin: string | undefined = undefined;

  constructor(
    private readonly details: HTMLElement,
    private readonly host: CallHost,
  ) {
    const curl = copyButton(
      'Copy as curl',
      () => {
        const request = this.checked();
        return request && asCurl(request);
      },
      host.copy,
      '',
    );
    details.append(
      this.fields,
      row('Extra headers', 'never saved', this.extra),
      this.url,
      create('div', { class: 'actions' }, this.sendButton, this.cancelButton, curl, this.refusal),
      this.outcome,
    );
    this.extra.addEventListener('input', () => host.headers.set(this.origin ?? '', this.extra.value));
    this.fields.addEventListener('input', () => this.showUrl());
    this.refresh();
  }

  /** Follows the document and the configuration, and keeps what has been typed. */
  refresh(): void {
    const { host, details } = this;
    this.sendButton.disabled = host.refusal !== undefined || this.pending !== undefined;
    this.refusal.hidden = host.refusal === undefined;
    this.refusal.textContent = host.refusal ?? '';
    const wanted = JSON.stringify([details.dataset.service, host.servers]);
    if (wanted === this.built) return;
    this.built = wanted;
    this.service = JSON.parse(details.dataset.service!) as HttpService;
    this.controls.clear();
    this.fields.replaceChildren(
      ...this.serverRow(),
      ...this.service.params
        .filter((param) => param.in !== 'body' || encodingOfParams(this.service))
        .map((param) => this.paramRow(param)),
      ...this.bodyRow(),
    );
    this.showUrl();
  }

  private serverRow(): HTMLElement[] {
    const { host } = this;
    if (Object.keys(host.servers).length === 0) return [];
    const options = Object.entries(host.servers).map(([name, url]) =>
      create('option', { value: name, selected: name === host.server && '' }, `${name} (${url})`),
    );
    const select = create('select', { name: 'server' }, create('option', { value: '' }, 'as documented'), ...options);
    select.addEventListener('input', () => (host.server = select.value));
    return [row('Server', false, select)];
  }

  private paramRow(param: Param): HTMLElement {
    const { name, values, optional } = param;
    const hint = param.default === undefined ? undefined : `default: ${param.default || 'empty'}`;
    const control = values
      ? create(
          'select',
          {},
          create('option', { value: '' }, hint ?? ''),
          ...values.map((value) => create('option', { value }, value)),
        )
      : create('input', {
          type: 'text',
          spellcheck: 'false',
          autocomplete: 'off',
          placeholder: hint ?? (param.type === 'string' ? undefined : param.type),
        });
    control.value = this.values.get(name) ?? '';
    this.values.set(name, control.value);
    control.required = !optional;
    control.addEventListener('input', () => {
      this.values.set(name, control.value);
      control.removeAttribute('aria-invalid');
    });
    this.controls.set(name, control);
    return row(name, !optional && 'required', control);
  }

  private bodyRow(): HTMLElement[] {
    const { method, content } = this.service;
    if (encodingOfParams(this.service) || (content === undefined && !['POST', 'PUT', 'PATCH'].includes(method))) {
      this.body = '';
      return [];
    }
    const area = create('textarea', { rows: '5', spellcheck: 'false' });
    area.value = this.body = this.bodyWasTyped ? this.body : (content ?? '');
    area.addEventListener('input', () => ([this.body, this.bodyWasTyped] = [area.value, true]));
    return [row('Body', false, area)];
  }

  private get call(): Call {
    const chosen = this.fields.querySelector<HTMLSelectElement>('[name=server]')?.value;
    const server = chosen && Object.hasOwn(this.host.servers, chosen) ? this.host.servers[chosen] : undefined;
    return buildCall(this.service, { values: this.values, server, headers: this.extra.value, body: this.body });
  }

  private showUrl(): void {
    const { url } = this.call;
    this.url.textContent = `${this.service.method} ${url}`;
    if (originOf(url) !== this.origin) this.extra.value = this.host.headers.get((this.origin = originOf(url))) ?? '';
  }

  private say(text: string, isFault: boolean = false): void {
    this.outcome.replaceChildren(create('p', { class: isFault ? 'mismatch' : 'muted' }, text));
  }

  /** The request, or else nothing, with what is missing pointed out. */
  private checked(): HttpRequest | undefined {
    const { request, faults } = this.call;
    if (request) return request;
    const invalid = faults.flatMap(({ param }) => this.controls.get(param ?? '') ?? []);
    for (const control of invalid) control.setAttribute('aria-invalid', 'true');
    invalid[0]?.focus();
    this.say(faults.map(({ message }) => message).join(' '), true);
    return undefined;
  }

  private send(): void {
    const request = this.checked();
    if (!request) return;
    const { service } = this;
    const setPending = (pending: { cancel(): void } | undefined): void => {
      const hadFocus = [this.sendButton, this.cancelButton].includes(document.activeElement as HTMLButtonElement);
      this.pending = pending;
      this.sendButton.disabled = pending !== undefined;
      this.cancelButton.hidden = !pending;
      if (hadFocus) (pending ? this.cancelButton : this.sendButton).focus();
    };
    this.say('Waiting for the answer…');
    setPending(
      this.host.send(request, (answer, failure) => {
        setPending(undefined);
        if (!answer) return this.say(failure ?? '', true);
        this.outcome.replaceChildren(...answerView(service, answer));
        addCopyButtons(this.outcome, this.host.copy);
      }),
    );
  }
}
