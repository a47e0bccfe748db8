import type { ImportFormat } from '../../shared/formats';
import { apidox } from './apidox';
import type { Importer } from './importer';
import { mozilla } from './mozilla';
import { mxmldoc } from './mxmldoc';
import { openapi } from './openapi';

/** The type demands an entry for each import format in shared/formats.ts. */
export const IMPORTERS: Readonly<Record<ImportFormat, Importer>> = { apidox, mozilla, mxmldoc, openapi };
