import type { ImportFormat } from '../../shared/formats';
import { apidox } from './apidox';
import type { Importer } from './importer';
import { mozilla } from './mozilla';
import { mxmldoc } from './mxmldoc';
import { openapi } from './openapi';

/** The compiler asks for an entry for each import in the table of formats. */
export const IMPORTERS: Readonly<Record<ImportFormat, Importer>> = { apidox, mozilla, mxmldoc, openapi };
