import type { Mention } from '../catalog/targets';
import type { Address } from '../model/names';
import type { Span } from '../syntax/tree';
import type { Context } from './common/context';
import { concerns } from './references';

/**
 * Every system and API gets a lens, even if it is unused or has no name. Lenses then do not come and go while a name is
 * being typed, which would make the text jump.
 */
export function lensesOf({ document }: Context): { span: Span; address: Address }[] {
  if (document.quiet) return [];
  return document.summary.systems.flatMap(({ head, apis }) => [
    ...(head.headSpan.start < head.headSpan.end ? [{ span: head.headSpan, address: { system: head.name } }] : []),
    ...apis.map((api) => ({ span: api.headSpan, address: { system: head.name, api: api.name } })),
  ]);
}

/** The `uses` that name a system or any of its APIs, or that name an API. */
export function usersOf({ catalog }: Pick<Context, 'catalog'>, address: Address): Mention[] {
  return catalog.usersOf(address.system).filter(({ reference }) => concerns(reference, address));
}

export function userNames(users: readonly Mention[]): string[] {
  return [...new Set(users.map(({ system }) => system.head.name))];
}
