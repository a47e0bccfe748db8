import { button } from './dom';

export type Copy = (text: string) => Promise<void> | void;

/** A button that copies what `text` gives, and says so for a moment. */
export function copyButton(
  label: string,
  text: () => string | undefined,
  copy: Copy,
  className: string,
): HTMLButtonElement {
  const say = (outcome: string): void => {
    element.textContent = outcome;
    setTimeout(() => (element.textContent = label), 1500);
  };
  const element = button(
    label,
    () => {
      const content = text();
      if (content !== undefined)
        Promise.resolve(copy(content)).then(
          () => say('Copied'),
          () => say('Could not copy'),
        );
    },
    { class: className, 'aria-live': 'polite' },
  );
  return element;
}

/** The buttons are added by script, since without it they would do nothing. */
export function addCopyButtons(root: ParentNode, copy: Copy): void {
  for (const code of root.querySelectorAll('pre > code:only-child')) {
    code.before(copyButton('Copy', () => code.textContent ?? '', copy, 'copy'));
  }
}
