import { declarationIn, isDeprecated, type Target } from '../../catalog/targets';
import { collapse } from '../../model/text';
import { nfc } from '../../syntax/characters';
import type { Span } from '../../syntax/tree';
import type { Context } from '../common/context';
import { matches } from '../common/matching';
import type { Completions, Item } from './item';

/** Enough to scroll through, and few enough to send at every keystroke. */
const MAX_ITEMS = 200;

/** Systems and APIs for a reference. `typed` is its text up to the cursor; `write` gives a name as it must be written. */
export function completeReference(
  { catalog, document }: Context,
  span: Span,
  typed: string,
  write: (name: string) => string | undefined,
): Completions {
  const wanted = nfc(typed);
  const items: Item[] = [];
  const add = (label: string, target: Target): boolean => {
    const { kind, abstract } = declarationIn(target);
    const insert = write(label);
    if (insert !== undefined)
      items.push({ label, insert, kind, detail: collapse(abstract), deprecated: isDeprecated(target) || undefined });
    return items.length < MAX_ITEMS;
  };
  const addApis = (name: string, accept: (label: string, api: string) => boolean): boolean => {
    const owner = catalog.resolve({ system: name }, document);
    for (const api of owner?.system.apisByName.values() ?? []) {
      const label = `${name}/${api.name}`;
      if (accept(label, api.name) && !add(label, { ...owner!, api })) return false;
    }
    return true;
  };

  const slash = wanted.indexOf('/');
  const query = wanted.slice(slash + 1).toLowerCase();
  // The names that start with the typed text come first, so that the limit on items never cuts them off.
  const passes = [
    (name: string): boolean => name.toLowerCase().startsWith(query),
    (name: string): boolean => !passes[0](name) && matches(query, name),
  ];
  const complete =
    slash >= 0
      ? passes.every((pass) => addApis(wanted.slice(0, slash), (_, api) => pass(api)))
      : passes.every((pass) =>
          catalog.names.every((name) => !pass(name) || add(name, catalog.resolve({ system: name })!)),
        ) && catalog.names.every((name) => addApis(name, (label) => matches(query, label)));
  return { span, items, incomplete: !complete };
}
