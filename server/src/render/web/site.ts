import { addCopyButtons } from './copy';
import { createSearch } from './search';

document.querySelector('.masthead')!.append(createSearch(document.body.dataset.root ?? ''));
if ('clipboard' in navigator) addCopyButtons(document, (text) => navigator.clipboard.writeText(text));
