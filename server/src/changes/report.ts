import { ownersOf } from '../catalog/config';
import type { Document } from '../catalog/document';
import { duplicateSystems } from '../catalog/name-rules';
import { addressOf, declarationIn } from '../catalog/targets';
import { groupBy } from '../model/group-by';
import { formatReference } from '../model/names';
import { CHANGE_LEVELS } from '../shared/change-codes';
import type { FileLine, Report, ReportedChange } from '../shared/change-report';
import { listOf } from '../syntax/problem';
import type { Change, Comparison } from './comparison';
import { notComparedIn } from './not-compared';
import { isSameText, parseErrorOf } from './parse-errors';

const MAX_PARTS = 8;

/** Selects what to report. By default that is everything. */
export interface Filter {
  /** Gets a system or an API in both states. One of them is absent if it was added or removed. */
  readonly change?: (change: Pick<Change, 'before' | 'after'>, comparison: Comparison) => boolean;
  /** Whether a document's parse error is reported. */
  readonly document?: (document: Document) => boolean;
}

export function reportOf(
  comparisons: readonly Comparison[],
  locate: (document: Document, offset: number) => FileLine,
  { change: isWanted = () => true, document: isInScope = () => true }: Filter = {},
): Report {
  const changes = comparisons.flatMap((comparison) =>
    comparison
      .all()
      .filter((change) => isWanted(change, comparison))
      .map((change): ReportedChange => {
        const { code, level, address, name, message } = change;
        const { document, span } = change.place();
        const { config } = comparison.fullCatalog;
        const acceptance = comparison.acceptanceOf(change);
        const users = [...groupBy(comparison.usersOf(change), ({ system }) => system.head.name)].map(
          ([user, mentions]) => ({
            name: user,
            owners: ownersOfUser(comparison, user),
            usesOldName:
              (code === 'system-renamed' && mentions.some(({ reference }) => reference.system === name)) || undefined,
            ...locate(mentions[0].document, mentions[0].reference.span.start),
            purposes: [...new Set(mentions.map(({ reference }) => reference.text))].filter(Boolean),
          }),
        );
        return {
          code,
          level,
          ref: formatReference(address),
          name,
          message,
          ...locate(document, span.start),
          users,
          owners: config.owners.length > 0 ? [...new Set(users.flatMap(({ owners }) => owners))] : undefined,
          accepted: acceptance !== undefined,
          reason: acceptance?.reason,
        };
      }),
  );
  const notCompared = comparisons.flatMap((comparison) =>
    notComparedIn(comparison)
      .filter((each) => isWanted(each, comparison))
      .map(({ after, parts }) => ({
        ref: formatReference(addressOf(after)),
        ...locate(after.document, declarationIn(after).nameSpan.start),
        what: listOf(
          parts.length > MAX_PARTS + 1
            ? [...parts.slice(0, MAX_PARTS), `${parts.length - MAX_PARTS} more parts`]
            : parts,
          'and',
        ),
      })),
  );
  const damaged = comparisons.flatMap((comparison) =>
    (['new', 'old'] as const).flatMap((state) => {
      const [own, other] = state === 'new' ? [comparison.now, comparison.old] : [comparison.old, comparison.now];
      // A file that is the same in both states hides no change.
      const isUnchanged = (document: Document): boolean =>
        !document.failure &&
        [other.documentAt(document.id), ...comparison.matching.withParseErrorsIn(other)].some((each) =>
          isSameText(document, each),
        );
      // A system that is defined twice is not compared, so its files are reported too.
      const twice = own.names
        .filter((name) => own.definitionsOf(name).length > 1)
        .flatMap((name) => own.definitionsOf(name).map(({ document }) => document));
      return [...new Set([...comparison.matching.withParseErrorsIn(own), ...twice])]
        .filter((document) => isInScope(document) && !isUnchanged(document))
        .flatMap((document) => {
          const problem = parseErrorOf(document) ?? duplicateSystems(own, document).at(0);
          return problem
            ? { state, ...locate(document, problem.span.start), message: `${problem.message} (${problem.code})` }
            : [];
        });
    }),
  );
  // GitHub shows only ten annotations of each kind, so the changes that have users come first.
  const rank = ({ level, accepted, users }: ReportedChange): number =>
    CHANGE_LEVELS.indexOf(level) * 4 + Number(accepted) * 2 + Number(level !== 'safe' && users.length === 0);
  return { changes: changes.sort((a, b) => rank(a) - rank(b)), notCompared, damaged };
}

/** A system that was renamed by hand may still have its owners under its old name. */
function ownersOfUser({ fullCatalog: { config }, matching }: Comparison, name: string): readonly string[] {
  const own = ownersOf(config, name);
  if (own.length > 0 || config.owners.length === 0) return own;
  return ownersOf(config, matching.versionsOf(name).before?.system.head.name ?? name);
}
