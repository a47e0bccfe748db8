import { type Config, referencesIn } from '../../catalog/config';
import { type Address, formatReference, isWithin, parseReference } from '../../model/names';
import { replace } from '../../syntax/edits';
import type { Edit } from '../../syntax/fix';

/** The edits to `.apidocrc.json` for a rename. `name` is the new name of the system, or of the API if `from` is one. */
export function configEdits(config: Config, from: Address, name: string): Edit[] {
  return referencesIn(config).flatMap(({ ref, span }) => {
    const { system, api } = parseReference(ref);
    const isRenamed = from.api === undefined ? isWithin(system, from.system) : ref === formatReference(from);
    const renamed =
      from.api === undefined ? { system: name + system.slice(from.system.length), api } : { system, api: name };
    return isRenamed ? replace(span, JSON.stringify(formatReference(renamed))) : [];
  });
}
