import { checkInvisibleInProse } from '../invisible';
import type { Rule } from '../rule';
import { checkColumns } from './column';
import { checkFences } from './description';
import { checkFile } from './file';
import { checkHttpService, checkResponse } from './httpservice';
import { checkParam } from './param';
import { checkSynopsis } from './synopsis';
import { checkBlockName, checkClass, checkUses } from './system';

/** The checks for each element, in addition to the schema's. */
export const ELEMENT_RULES = new Map<string, Rule[]>([
  ['system', [checkBlockName, checkUses]],
  ['api', [checkBlockName]],
  ['class', [checkClass]],
  ['description', [checkInvisibleInProse, checkFences]],
  ['examples', [checkInvisibleInProse, checkFences]],
  ['synopsis', [checkSynopsis]],
  ['httpservice', [checkHttpService]],
  ['httpresponse', [checkResponse]],
  ['param', [checkParam]],
  ['file', [checkFile]],
  ['csv-file', [checkColumns]],
  ['dbtable', [checkColumns]],
  ['dbview', [checkColumns]],
]);
