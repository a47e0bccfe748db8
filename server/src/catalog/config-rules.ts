import { isWithin, parseReference } from '../model/names';
import { didYouMean } from '../rules/rule';
import { type Problem, quote } from '../syntax/problem';
import type { Catalog } from './catalog';
import { type Config, referencesIn } from './config';

/** The names in a configuration that its catalog lacks. A parent that only its subsystems imply counts as there. */
export function unknownNamesIn(config: Config, catalog: Catalog | undefined): Problem[] {
  return referencesIn(config).flatMap(({ ref, span }) => {
    const address = parseReference(ref);
    const isOwnersKey = config.owners.some((each) => each.span === span);
    const problem = (message: string): Problem => ({ code: 'unknown-name-in-config', span, message });
    if (isOwnersKey && address.api !== undefined)
      return problem(`Only a system has owners, not an API. Write ${quote(address.system)}.`);
    if (catalog?.resolve(address) || catalog?.names.some((name) => isWithin(name, ref))) return [];
    const owner = address.api === undefined ? undefined : catalog?.resolve({ system: address.system });
    const meant = owner ? catalog!.nearestApi(owner.system, address.api!) : catalog?.nearestSystem(address.system);
    const what = owner
      ? `${quote(address.system)} has no API ${quote(address.api!)}`
      : `There is no system ${quote(address.system)}`;
    return problem(`${what}. ${didYouMean(meant, 'Correct the name, or remove the entry.')}`);
  });
}
