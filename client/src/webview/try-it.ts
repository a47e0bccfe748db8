import type { Answer } from '../../../server/src/shared/calls/answer';
import { encodingOfParams } from '../../../server/src/shared/calls/body';
import { asCurl } from '../../../server/src/shared/calls/curl';
import { buildCall, type Call, type HttpRequest } from '../../../server/src/shared/calls/request';
import type { PickedFile } from '../../../server/src/shared/calls/values';
import { blanksIn, type HttpService } from '../../../server/src/shared/engine';
import type { Sample } from '../../../server/src/shared/protocol';
import { addCopyButtons, type Copy, copyButton } from '../../../server/src/shared/web/copy';
import { button, create } from '../../../server/src/shared/web/dom';
import { answerView, verdictView } from './answer';
import { fileButton, fileChip, paramField, row } from './fields';

/** What all forms on the page share. Nothing is stored, so a token is gone when the page closes. */
export interface CallHost {
  servers: Readonly<Record<string, string>>;
  /** Why no request can be sent, if none can. */
  refusal: string | undefined;
  /** The chosen server's name. */
  server: string;
  /** Extra headers, kept per origin so that a token is never sent to another one. */
  readonly headers: Map<string, string>;
  /** The same for the blanks in documented headers, by their origin and name. */
  readonly blanks: Map<string, string>;
  readonly copy: Copy;
  send(
    request: HttpRequest,
    onOutcome: (answer: Answer | undefined, failure: string | undefined) => void,
  ): { cancel(): void; save(name: string): void };
  useAsSample(form: HTMLElement, action: string, sample: Sample): void;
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
  private bodyFile: PickedFile | undefined = undefined;
  private showsFaults = false;
  private readonly values = new Map<string, (string | PickedFile)[]>();
  private readonly root = create('div');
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
  private answer: Answer | undefined = undefined;
  private origin: string | undefined = undefined;

  constructor(
    public details: HTMLElement,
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
    this.root.append(
      this.fields,
      row('Extra headers', '(never saved)', this.extra),
      this.url,
      create('div', { class: 'actions' }, this.sendButton, this.cancelButton, curl, this.refusal),
      this.outcome,
    );
    this.extra.addEventListener('input', () => host.headers.set(this.origin ?? '', this.extra.value));
    this.root.addEventListener('input', () => {
      this.showUrl();
      if (this.showsFaults) this.showFaults(this.call.faults);
    });
    this.root.addEventListener('keydown', (event) => {
      const field = event.target as HTMLElement;
      const sends = field.matches('input, select') || (field.matches('textarea') && (event.ctrlKey || event.metaKey));
      if (event.key !== 'Enter' || event.isComposing || !sends) return;
      event.preventDefault();
      event.stopPropagation();
      if (!this.sendButton.disabled) this.send();
    });
    this.moveTo(details);
  }

  /** Whether `details` is for this form's service, as when its document is shown again. */
  belongsIn(details: HTMLElement): boolean {
    const { method, action } = JSON.parse(details.dataset.service!) as HttpService;
    return method === this.service.method && action === this.service.action;
  }

  moveTo(details: HTMLElement): void {
    (this.details = details).append(this.root);
    this.refresh();
  }

  /** Updates the form after the document or the configuration has changed, and keeps its input. */
  refresh(): void {
    const { host, details } = this;
    this.sendButton.disabled = host.refusal !== undefined || this.pending !== undefined;
    this.refusal.hidden = host.refusal === undefined;
    this.refusal.textContent = host.refusal ?? '';
    const wanted = JSON.stringify([details.dataset.service, host.servers]);
    if (wanted === this.built) return;
    this.built = wanted;
    this.service = JSON.parse(details.dataset.service!) as HttpService;
    if (this.answer) this.outcome.querySelector('.verdict')?.replaceWith(verdictView(this.service, this.answer));
    const takesFiles = /^multipart\//i.test(encodingOfParams(this.service) ?? '');
    this.fields.replaceChildren(
      ...this.serverRow(),
      ...this.service.params
        .filter((param) => param.in !== 'body' || encodingOfParams(this.service))
        .map((param) => {
          const values = this.values.get(param.name) ?? [];
          this.values.set(param.name, values);
          return paramField(param, values, takesFiles && param.in === 'body', (message) => this.say(message, true));
        }),
      ...blanksIn(this.service.headers).map((blank) => this.blankRow(blank)),
      ...this.bodyRow(),
    );
    this.origin = undefined;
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

  private blankRow(blank: string): HTMLElement {
    const input = create('input', { type: 'text', spellcheck: 'false', autocomplete: 'off', required: '' });
    input.addEventListener('input', () => this.host.blanks.set(`${this.origin} ${blank}`, input.value));
    const header = this.service.headers.find(({ value }) => value.includes(`{${blank}}`))!.name;
    const field = row(blank, header === blank ? 'required header' : `required, for ${header}`, input);
    field.dataset.blank = blank;
    return field;
  }

  private get blankInputs(): [blank: string, input: HTMLInputElement][] {
    return Array.from(this.fields.querySelectorAll<HTMLElement>('[data-blank]'), (field) => [
      field.dataset.blank!,
      field.querySelector('input')!,
    ]);
  }

  private bodyRow(): HTMLElement[] {
    const { method, content } = this.service;
    if (encodingOfParams(this.service) || (content === undefined && !['POST', 'PUT', 'PATCH'].includes(method))) {
      [this.body, this.bodyFile] = ['', undefined];
      return [];
    }
    const area = create('textarea', { rows: '5', spellcheck: 'false' });
    area.value = this.body = this.bodyWasTyped ? this.body : (content ?? '');
    area.addEventListener('input', () => ([this.body, this.bodyWasTyped] = [area.value, true]));
    area.ariaLabel = 'Body';
    const shown = create('div', { class: 'values' });
    const setFile = (file: PickedFile | undefined): void => {
      this.bodyFile = file;
      shown.replaceChildren(file ? fileChip(file, () => setFile(undefined)) : area);
    };
    setFile(this.bodyFile);
    const pick = fileButton(setFile, (message) => this.say(message, true));
    return [
      create(
        'div',
        { class: 'field' },
        create('span', {}, 'Body'),
        create('div', { class: 'with-buttons' }, shown, pick),
      ),
    ];
  }

  private get call(): Call {
    const chosen = this.fields.querySelector<HTMLSelectElement>('[name=server]')?.value;
    const server = chosen && Object.hasOwn(this.host.servers, chosen) ? this.host.servers[chosen] : undefined;
    return buildCall(this.service, {
      values: this.values,
      server,
      blanks: new Map(this.blankInputs.map(([blank, { value }]) => [blank, value])),
      headers: this.extra.value,
      body: this.bodyFile ?? this.body,
    });
  }

  private showUrl(): void {
    const { url } = this.call;
    this.url.textContent = `${this.service.method} ${url}`;
    if (originOf(url) === this.origin) return;
    this.origin = originOf(url);
    this.extra.value = this.host.headers.get(this.origin) ?? '';
    for (const [blank, input] of this.blankInputs) input.value = this.host.blanks.get(`${this.origin} ${blank}`) ?? '';
  }

  private say(text: string, isFault: boolean = false): void {
    this.showsFaults = false;
    this.outcome.replaceChildren(create('p', { class: isFault ? 'mismatch' : 'muted' }, text));
  }

  /** Shows the faults and marks their fields. `showsFaults` keeps them updated until none is left. */
  private showFaults(faults: Call['faults']): void {
    for (const field of this.fields.querySelectorAll<HTMLElement>('[data-param]')) {
      const isInvalid = faults.some(({ param }) => param === field.dataset.param);
      field.querySelector('input, select')!.ariaInvalid = isInvalid ? 'true' : null;
    }
    for (const [name, input] of this.blankInputs)
      input.ariaInvalid = faults.some(({ blank }) => blank === name) ? 'true' : null;
    this.say(faults.map(({ message }) => message).join(' '), true);
    this.showsFaults = faults.length > 0;
  }

  private checked(): HttpRequest | undefined {
    const { request, faults } = this.call;
    if (!request) this.showFaults(faults);
    this.fields.querySelector<HTMLElement>('[aria-invalid]')?.focus();
    return request;
  }

  private send(): void {
    const request = this.checked();
    if (!request) return;
    const setPending = (pending: { cancel(): void } | undefined): void => {
      const hadFocus = [this.sendButton, this.cancelButton].includes(document.activeElement as HTMLButtonElement);
      this.pending = pending;
      this.sendButton.disabled = pending !== undefined;
      this.cancelButton.hidden = !pending;
      if (hadFocus) (pending ? this.cancelButton : this.sendButton).focus();
    };
    this.say('Waiting for the answer…');
    const sent = this.host.send(request, (answer, failure) => {
      setPending(undefined);
      this.answer = answer;
      if (!answer) return this.say(failure ?? '', true);
      const useAsSample = (sample: Sample): void => this.host.useAsSample(this.details, this.service.action, sample);
      this.outcome.replaceChildren(
        ...answerView(this.service, answer, { save: (name) => sent.save(name), useAsSample }),
      );
      addCopyButtons(this.outcome, this.host.copy);
    });
    setPending(sent);
  }
}
