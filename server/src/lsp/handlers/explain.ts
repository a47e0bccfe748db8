import { isCode } from '../../rule-table';
import { pageAbout } from '../../rules/explain';
import type { Session } from '../session';

export function handleExplain(session: Session): void {
  session.onRequest('apidoc/explain', ({ code }) => (isCode(code) ? pageAbout(code) : null));
}
