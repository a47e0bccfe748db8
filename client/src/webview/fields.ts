import type { PickedFile } from '../../../server/src/shared/calls/values';
import type { Param } from '../../../server/src/shared/engine';
import { button, create } from '../../../server/src/shared/web/dom';

const MAX_FILE_BYTES = 20_000_000;

export function row(label: string, note: string | false, control: HTMLElement): HTMLElement {
  return create(
    'label',
    { class: 'field' },
    create('span', {}, label, note && create('span', { class: 'muted' }, ` ${note}`)),
    control,
  );
}

/** A button for picking a file. `onFault` is told why a file cannot be sent. */
export function fileButton(onPick: (file: PickedFile) => void, onFault: (message: string) => void): HTMLElement {
  const input = create('input', { type: 'file', hidden: '' });
  input.addEventListener('change', () => {
    const file = input.files![0];
    if (!file) return;
    if (file.size > MAX_FILE_BYTES) return onFault(`${file.name} is larger than 20 MB. Send it with curl.`);
    const reader = new FileReader();
    reader.onload = () =>
      onPick({
        name: file.name,
        type: file.type || 'application/octet-stream',
        base64: (reader.result as string).replace(/^[^,]*,?/, ''),
      });
    reader.onerror = () => onFault(`${file.name} cannot be read.`);
    reader.onloadend = () => (input.value = '');
    reader.readAsDataURL(file);
  });
  return create(
    'span',
    {},
    button('File…', () => input.click()),
    input,
  );
}

export function fileChip({ name }: PickedFile, onRemove: () => void): HTMLElement {
  return create(
    'span',
    { class: 'picked' },
    create('code', {}, name),
    button('×', onRemove, { 'aria-label': `Remove ${name}` }),
  );
}

/** A param's row, with a control for each of its values. It changes `values`, and then sends an `input` event. */
export function paramField(
  param: Param,
  values: (string | PickedFile)[],
  takesFiles: boolean,
  onFault: (message: string) => void,
): HTMLElement {
  const { name, optional, values: choices } = param;
  const hint = param.default === undefined ? undefined : `default: ${param.default || 'empty'}`;
  const list = create('div', { class: 'values' });
  const change = (work: () => unknown): void => {
    work();
    draw();
    list.dispatchEvent(new Event('input', { bubbles: true }));
    [...list.querySelectorAll<HTMLElement>('input, select')].at(-1)?.focus();
  };
  const controlFor = (value: string | PickedFile, index: number): HTMLElement => {
    if (typeof value !== 'string') return fileChip(value, () => change(() => values.splice(index, 1)));
    const control = choices
      ? create(
          'select',
          {},
          create('option', { value: '' }, hint ?? ''),
          ...choices.map((each) => create('option', { value: each }, each)),
        )
      : create('input', {
          type: 'text',
          spellcheck: 'false',
          autocomplete: 'off',
          placeholder: hint ?? (param.type === 'string' ? undefined : param.type),
        });
    control.ariaLabel = index === 0 ? name : `${name}, value ${index + 1}`;
    control.required = !optional && index === 0;
    control.value = value;
    values[index] = control.value;
    control.addEventListener('input', () => (values[index] = control.value));
    return control;
  };
  const draw = (): void => {
    if (values.length === 0) values.push('');
    list.replaceChildren(...values.map(controlFor));
  };
  draw();
  const addFile = (file: PickedFile): void =>
    change(() => values.splice(values.at(-1) === '' ? -1 : values.length, 1, file));
  return create(
    'div',
    { class: 'field', 'data-param': name },
    create('span', {}, name, !optional && create('span', { class: 'muted' }, ' required')),
    create(
      'div',
      { class: 'with-buttons' },
      list,
      button('+', () => change(() => values.push('')), { title: 'Add a value' }),
      takesFiles && fileButton(addFile, onFault),
    ),
  );
}
