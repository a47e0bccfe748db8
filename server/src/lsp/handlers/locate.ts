import { parseReference } from '../../model/names';
import type { Session } from '../session';

export function handleLocate(session: Session): void {
  session.onRequest('apidoc/locate', ({ reference, ...choice }) => {
    const from = choice.uri === undefined ? undefined : session.entryAt(choice.uri)?.document;
    const target = session.catalogOf(choice)?.resolve(parseReference(reference), from);
    return target ? session.locationOfTarget(target) : null;
  });
}
