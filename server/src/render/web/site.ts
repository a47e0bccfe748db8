import { addCopyButtons } from '../../shared/web/copy';
import { createSearch } from './search';

document.querySelector('.masthead')!.append(createSearch(document.body.dataset.root ?? ''));
if ('clipboard' in navigator) addCopyButtons(document, (text) => navigator.clipboard.writeText(text));

// A long list starts at the page that the reader is on.
const [side, current] = ['.side', '.side [aria-current]'].map((selector) =>
  document.querySelector<HTMLElement>(selector),
);
if (side && current) side.scrollTop = current.offsetTop - side.clientHeight / 2;
