import { Source } from '../catalog/source';
import type { Verdict } from '../catalog/verdict';
import { type Decoded, isAtRiskInEditor } from '../files/encoding';
import type { FileSystem } from '../files/file-system';
import { readText } from '../files/text';
import type { Problem } from '../syntax/problem';
import type { Form } from '../syntax/tree';
import type { FileVerdict } from './file-verdict';
import type { DocumentState, Role } from './role';

/** What the editor says of a document as it opens it. */
export interface OpenParams {
  readonly uri: string;
  readonly form: Form;
  readonly version: number;
  readonly text: string;
  readonly origin: DocumentState['origin'];
  /** The path of its file. For an old version, this is the file that it is a version of. */
  readonly path?: string;
  /** True if the editor opens only files that exist. If we cannot find the file, it must then have been deleted. */
  readonly hadFile?: boolean;
}

/** A text that is open in the editor. */
export class OpenDocument {
  readonly uri: string;
  readonly form: Form;
  readonly origin: DocumentState['origin'];
  readonly source: Source;
  version: number;
  /** The path of its file. It is undefined for an untitled document and for an old version. */
  path: string | undefined;
  /** The path that decides which catalog it sees. An old version has one too. */
  readonly near: string | undefined;
  verdict: FileVerdict = { kind: 'other', reason: '' };
  role: Role = 'other';
  /** Once its content has shown it to be apidoc, it stays so until it is closed. */
  recognised: Verdict | undefined = undefined;
  /**
   * The file as we decode it. It is set only if the file has invalid bytes, or the editor may guess a wrong encoding.
   */
  private decodedFromDisk: Decoded | undefined = undefined;
  private hadFile: boolean;
  private hasFile = true;
  private versionWhenDeleted = 0;

  /** `id` is the same for every path and URI that leads to its file. */
  constructor(
    readonly id: string,
    { uri, form, version, text, origin, path, hadFile = false }: OpenParams,
  ) {
    [this.uri, this.form, this.version, this.origin, this.hadFile] = [uri, form, version, origin, hadFile];
    this.near = path;
    this.path = origin === 'file' ? path : undefined;
    this.source = new Source(text);
  }

  get isDeleted(): boolean {
    return this.hadFile && !this.hasFile;
  }

  get isEditedSinceDeletion(): boolean {
    return this.version !== this.versionWhenDeleted;
  }

  /**
   * Set while the editor shows U+FFFD or NUL for bytes that it could not decode. `text` is the file as we decode it.
   */
  get misdecoded(): { failure: Problem; encoding: string | undefined; text: string } | undefined {
    if (!this.decodedFromDisk) return undefined;
    const marks = [this.source.text.indexOf('\uFFFD'), this.source.text.indexOf('\0')].filter((offset) => offset >= 0);
    if (marks.length === 0) return undefined;
    const { text, fault, likely } = this.decodedFromDisk;
    const encoding = fault ? likely : this.decodedFromDisk.encoding.name;
    const message =
      fault?.message ??
      `This file is ${encoding}, but the editor has read it as UTF-8. Saving it now would destroy letters. Reopen it as ${encoding}.`;
    const start = Math.min(...marks);
    return { failure: { code: 'unreadable-file', span: { start, end: start + 1 }, message }, encoding, text };
  }

  refreshFileState(files: FileSystem): void {
    if (this.hasFile) this.versionWhenDeleted = this.version;
    this.hasFile = this.path !== undefined && files.kindOf(this.path) === 'file';
    this.hadFile ||= this.hasFile;
    try {
      const saved = this.hasFile ? readText(files, this.path!, true) : undefined;
      this.decodedFromDisk = saved && (saved.fault || isAtRiskInEditor(saved.text, saved.encoding)) ? saved : undefined;
    } catch {
      // The file cannot be read, but only the editor's text matters while it is open.
      this.decodedFromDisk = undefined;
    }
  }
}
