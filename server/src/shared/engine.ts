/** The few parts of the engine's own layers that the extension uses too. */
export { decodeMessage } from '../files/encoding';
export { relativePath } from '../files/paths';
export { blanksIn } from '../model/conventions';
export { groupBy } from '../model/group-by';
export type { HttpService, Param } from '../model/types';
