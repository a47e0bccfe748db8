import { Source } from '../catalog/source';
import type { Verdict } from '../catalog/verdict';
import type { Problem } from '../syntax/problem';
import type { Form } from '../syntax/tree';
import { type Decoded, isAtRiskInEditor } from '../files/encoding';
import { readText, statOf } from '../node/disk';
import type { FileVerdict } from './judge';

/** A text that is open in the editor. */
export class OpenDocument {
  readonly source: Source;
  verdict: FileVerdict = { kind: 'other', reason: '' };
  /** Once its content has shown it to be apidoc, it stays so until it is closed. */
  recognised: Verdict | undefined = undefined;
  /** Its file, as we decode it, if the editor's way would damage it. */
  private fragile: Decoded | undefined = undefined;
  hadFile = false;
  private hasFile = false;
  private versionAtLastLook = 0;

  constructor(
    readonly uri: string,
    readonly id: string,
    /** Unless it is untitled, or a view of something else, like an old version. */
    public path: string | undefined,
    readonly form: Form,
    public version: number,
    text: string,
    /** For a view, the file that it shows a version of. */
    readonly near?: string,
  ) {
    this.source = new Source(text);
    this.lookAtFile();
  }

  get isUntitled(): boolean {
    return this.uri.startsWith('untitled:');
  }

  /** Its file was deleted or moved under it. */
  get isOrphan(): boolean {
    return this.hadFile && !this.hasFile;
  }

  /** Nobody has typed in it since its file went. Editors keep such a text open for a while, often without showing it. */
  get isAbandoned(): boolean {
    return this.isOrphan && this.version === this.versionAtLastLook;
  }

  /** Set while the editor shows marks in place of bytes that it could not decode. `text` is our own reading. */
  get misdecoded(): { failure: Problem; encoding: string | undefined; text: string } | undefined {
    if (!this.fragile) return undefined;
    const marks = [this.source.text.indexOf('\uFFFD'), this.source.text.indexOf('\0')].filter((offset) => offset >= 0);
    if (marks.length === 0) return undefined;
    const { text, fault, likely } = this.fragile;
    const encoding = fault ? likely : this.fragile.encoding.name;
    const message =
      fault?.message ??
      `This file is ${encoding}, but the editor has read it as UTF-8. Saving it now would destroy letters. Reopen it as ${encoding}.`;
    const start = Math.min(...marks);
    return { failure: { code: 'unreadable-file', span: { start, end: start + 1 }, message }, encoding, text };
  }

  lookAtFile(): void {
    this.hasFile = this.path !== undefined && (statOf(this.path)?.isFile() ?? false);
    this.hadFile ||= this.hasFile;
    this.versionAtLastLook = this.version;
    try {
      const stored = this.hasFile ? readText(this.path!) : undefined;
      this.fragile = stored && (stored.fault || isAtRiskInEditor(stored.text, stored.encoding)) ? stored : undefined;
    } catch {
      // The editor has a text, and that is what counts while it is open.
      this.fragile = undefined;
    }
  }
}
