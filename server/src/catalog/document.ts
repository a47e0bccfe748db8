import { ProseCache } from '../model/prose';
import { GRAMMAR } from '../model/schema';
import { Lines } from '../syntax/lines';
import { causeOf, type Problem } from '../syntax/problem';
import { read } from '../syntax/read';
import type { Previous, ReadTree } from '../syntax/reading';
import type { Form } from '../syntax/tree';
import { type AnchorCache, Anchors } from './anchors';
import type { Source } from './source';
import { summarize, type Summary, SummaryCache } from './summary';

export interface DocumentOptions {
  /** Identifies the file. It is the same for every path and URI that leads there. */
  readonly id: string;
  readonly form: Form;
  /** True if only its first heading looks like apidoc. References resolve to it, but it gets no diagnostics. */
  readonly quiet?: boolean;
  /**
   * True if it can refer to the catalog, but no other document can refer to it. An old version in a diff is one case.
   */
  readonly isDetached?: boolean;
  /** Why the file could not be read properly. This is then its only problem. The names that were read still resolve. */
  readonly failure?: Problem;
  /** Without one, a closed document keeps its tree once that has been asked for. */
  readonly treeCache?: TreeCache;
}

/**
 * Holds one tree for all the closed documents that share it: the tree that was last asked for. It saves parsing a
 * document again for each of its APIs.
 */
export interface TreeCache {
  last?: { readonly document: Document; readonly tree: ReadTree };
}

/**
 * One apidoc file. An open document keeps its tree, and follows the edits of its source. A closed document keeps only
 * its text and a summary, and is parsed again when a feature needs the tree.
 */
export class Document {
  readonly id: string;
  readonly form: Form;
  readonly quiet: boolean;
  readonly isDetached: boolean;
  readonly failure: Problem | undefined;
  text: string;
  summary: Summary = { systems: [], problems: [] };
  private readonly source: Source | undefined;
  private readonly cache: SummaryCache | undefined;
  private readonly anchorCache: AnchorCache | undefined;
  private readonly trees: TreeCache;
  private keptTree: ReadTree | undefined = undefined;
  private ownLines: Lines | undefined = undefined;
  private ownProseCache: ProseCache | undefined = undefined;
  private ownAnchors: Anchors | undefined = undefined;

  constructor(content: string | Source, options: DocumentOptions) {
    this.id = options.id;
    this.form = options.form;
    this.quiet = options.quiet ?? false;
    this.isDetached = options.isDetached ?? false;
    this.source = typeof content === 'string' ? undefined : content;
    this.cache = this.source && new SummaryCache();
    this.anchorCache = this.source && new WeakMap();
    this.trees = options.treeCache ?? {};
    this.text = typeof content === 'string' ? content : content.text;
    this.source?.takeChangedRange();
    this.failure = options.failure;
    this.analyse(undefined);
  }

  /** The file's name without its folder, for messages. */
  get fileName(): string {
    return this.id.replace(/^.*[/\\]/, '');
  }

  /** A quiet file with several headings is most likely a README. With one heading, it may be a new apidoc file. */
  get looksLikeReadme(): boolean {
    return this.quiet && (this.text.match(/^##? \S/gm)?.length ?? 0) > 1;
  }

  get lines(): Lines {
    return this.source?.lines ?? (this.ownLines ??= new Lines(this.text));
  }

  get proseCache(): ProseCache {
    return (this.ownProseCache ??= new ProseCache());
  }

  get tree(): ReadTree {
    if (this.keptTree) return this.keptTree;
    if (this.trees.last?.document !== this) this.trees.last = { document: this, tree: this.read(undefined) };
    return this.trees.last.tree;
  }

  /** The anchors are kept until the next edit, which saves collecting them for each link. */
  get anchors(): Anchors {
    return (this.ownAnchors ??= new Anchors(this.tree, this.summary, this.anchorCache));
  }

  /** The summary's problems, with their fixes. */
  get fixableProblems(): readonly Problem[] {
    const { problems } = this.summary;
    return this.keptTree || problems.length === 0 ? problems : summarize(this.tree).problems;
  }

  /** Applies the edits that were made to its source since the last call. */
  refresh(): void {
    const changedRange = this.source?.takeChangedRange();
    if (!changedRange) return;
    this.text = this.source!.text;
    this.analyse(this.keptTree && { tree: this.keptTree, changedRange });
  }

  private read(previous: Previous | undefined): ReadTree {
    return read(this.text, this.form, GRAMMAR, { previous, quiet: this.quiet, isFinal: !this.source });
  }

  private analyse(previous: Previous | undefined): void {
    this.ownAnchors = undefined;
    try {
      const tree = this.read(previous);
      const { systems, problems, conflicts } = summarize(tree, this.cache);
      this.keptTree = this.source && tree;
      // A closed document drops the fixes. Each is a closure over a node, and would keep the whole tree in memory.
      const kept = this.source
        ? problems
        : problems.map(({ code, span, message }) => ({ code, message, span: { start: span.start, end: span.end } }));
      this.summary = { systems, problems: kept, conflicts };
    } catch (error) {
      this.keptTree = undefined;
      const message = `Reading this file failed: ${causeOf(error)}. Please report this.`;
      this.summary = { systems: [], problems: [{ code: 'internal-error', span: { start: 0, end: 0 }, message }] };
    }
  }
}
