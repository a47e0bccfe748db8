import { addCopyButtons } from '../../shared/web/copy';
import { createSearch } from './search';

document.querySelector('.masthead')!.append(createSearch(document.body.dataset.root ?? ''));
if ('clipboard' in navigator) addCopyButtons(document, (text) => navigator.clipboard.writeText(text));

// Scroll the side navigation to the current page.
const [side, current] = ['.side', '.side [aria-current]'].map((selector) =>
  document.querySelector<HTMLElement>(selector),
);
if (side && current) side.scrollTop = current.offsetTop - side.clientHeight / 2;
