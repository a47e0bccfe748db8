import type { Verdict } from '../catalog/verdict';

/** What an open document is to its catalog. */
export type Role =
  /** It is not apidoc. */
  | 'other'
  /** It stands in for its file, or is a new document. */
  | 'member'
  /** It sees the catalog and is checked, but no other document sees it. */
  | 'detached'
  /** A visitor that is not checked either, as nobody is working on it. */
  | 'unchecked'
  /** The editor has decoded it wrongly. That is its one problem, and its file answers for it. */
  | 'misdecoded';

export interface DocumentState {
  readonly verdict: Verdict['kind'];
  /** A `version` is a view of a file as it once was, as in a diff. */
  readonly origin: 'file' | 'untitled' | 'version';
  readonly isDecodedWrongly: boolean;
  /** Its file was deleted or moved while it was open. */
  readonly isDeleted: boolean;
  /** Editors keep a deleted file's text open for a while, often without showing it. Typing in it shows an interest. */
  readonly isEditedSince: boolean;
  /** A scan skips its file, as git ignores it. */
  readonly isIgnored: boolean;
  /** The same file is open by another path too, and was typed in there more lately. */
  readonly isSecondView: boolean;
}

export function roleOf(document: DocumentState): Role {
  if (document.verdict === 'other') return 'other';
  if (document.origin === 'version' || (document.isDeleted && !document.isEditedSince)) return 'unchecked';
  if (document.isDecodedWrongly) return 'misdecoded';
  return document.isDeleted || document.isIgnored || document.isSecondView ? 'detached' : 'member';
}
