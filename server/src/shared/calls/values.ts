/** A file that the reader has picked. */
export interface PickedFile {
  readonly name: string;
  readonly type: string;
  readonly base64: string;
}

/** In a page's curl command, it stands for the file that the reader will name. */
export const SOME_FILE: PickedFile = { name: 'file', type: 'application/octet-stream', base64: '' };

/** What is filled in for a param: one text, or several texts and files. */
export type Filled = string | readonly (string | PickedFile)[];

/** The values, without the empty ones. */
export function valuesOf(filled: Filled | undefined): (string | PickedFile)[] {
  return [filled ?? []]
    .flat()
    .filter((value) => value !== '')
    .map((value) => (typeof value === 'string' ? value.toWellFormed() : value));
}

export function textsOf(filled: Filled | undefined): string[] {
  return valuesOf(filled).filter((value) => typeof value === 'string');
}
