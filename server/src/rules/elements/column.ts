import type { Element } from '../../syntax/tree';
import type { Report } from '../rule';
import { checkUniqueNames } from '../unique-names';

/** Checks the columns of a `csv-file`, a `dbtable` or a `dbview`. */
export function checkColumns(parent: Element, report: Report): void {
  checkUniqueNames(parent, 'column', 'duplicate-column', report);
}
