import type { Verdict } from '../catalog/verdict';

/** How an open document takes part in its catalog. */
export type Role =
  /** It is not apidoc. */
  | 'other'
  /** It is a full part of the catalog. It replaces its saved file, or is a new document. */
  | 'member'
  /** It sees the catalog and is checked, but no other document sees it. */
  | 'detached'
  /** It is like `detached`, but gets no diagnostics, since nobody is working on it. */
  | 'unchecked'
  /** The editor has decoded it wrongly. That is its only problem, and the catalog uses the saved file instead. */
  | 'misdecoded';

export interface DocumentState {
  readonly verdict: Verdict['kind'];
  /** A `version` is a view of a file as it once was, as in a diff. */
  readonly origin: 'file' | 'untitled' | 'version';
  readonly isDecodedWrongly: boolean;
  /** Its file was deleted or moved while it was open. */
  readonly isDeleted: boolean;
  /**
   * True if it was edited after the deletion. Editors keep a deleted file open for a while, often without showing it,
   * so only an edit proves that the author still cares.
   */
  readonly isEditedSince: boolean;
  /** A scan skips its file, as git ignores it. */
  readonly isIgnored: boolean;
  /** The same file is also open by another path, and was edited there more recently. */
  readonly isSecondView: boolean;
}

export function roleOf(document: DocumentState): Role {
  if (document.verdict === 'other') return 'other';
  if (document.origin === 'version' || (document.isDeleted && !document.isEditedSince)) return 'unchecked';
  if (document.isDecodedWrongly) return 'misdecoded';
  return document.isDeleted || document.isIgnored || document.isSecondView ? 'detached' : 'member';
}
