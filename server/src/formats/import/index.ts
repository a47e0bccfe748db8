import type { ImportFormat } from '../../shared/formats';
import { apidox } from './apidox';
import { csv } from './csv';
import type { Importer } from './importer';
import { mozilla } from './mozilla';
import { mxmldoc } from './mxmldoc';
import { openapi } from './openapi';
import { sql } from './sql';

/** The type demands an entry for each import format in shared/formats.ts. */
export const IMPORTERS: Readonly<Record<ImportFormat, Importer>> = { apidox, mozilla, mxmldoc, openapi, sql, csv };
