export const LIMITS = {
  fileBytes: 50 * 1024 * 1024,
  depth: 256,
  entityCharacters: 1_000_000,
  /** Elements, attributes and texts together. This limit and the ones below keep any file within a 1 GB heap. */
  nodes: 4_000_000,
  /** Systems and APIs together. */
  blocks: 250_000,
  problems: 250_000,
  /** Occurrences of `apidoc:` in one file. */
  references: 1_000_000,
  attributeCharacters: 2_000_000,
} as const;

export const TOO_LARGE = 'This file is larger than 50 MB and is not read. Split it into several files.';

/** Thrown inside a reader, and turned into the file's only problem. */
export class LimitExceeded extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}
