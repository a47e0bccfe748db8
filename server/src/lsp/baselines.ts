import { Emitter } from 'vscode-languageserver';
import { Catalog } from '../catalog/catalog';
import { Comparison, ComparisonCache } from '../changes/comparison';
import { pairCatalogs } from '../changes/pairing';
import type { Task } from '../files/file-system';
import { isInside } from '../files/paths';
import type { InitializationOptions } from '../shared/protocol';
import { causeOf } from '../syntax/problem';
import { pastOf } from '../workspace/past';
import { Workspace } from '../workspace/workspace';
import type { History, Host } from './host';
import type { Unseen } from './host';

/** How long to wait before a refresh, in milliseconds. Git writes several files for one commit. */
const DEBOUNCE = 150;
const SLICE = 8;

/** One folder's catalogs at the revision that is compared with. */
interface Baseline {
  commit?: string;
  catalogs?: readonly Catalog[];
  unseen?: readonly Unseen[];
  /** Why the catalogs could not be read. */
  failure?: string;
  /** The last refresh in the queue. Refreshes run one after another. */
  loading: Promise<void>;
  timer?: ReturnType<typeof setTimeout>;
  isWatched?: boolean;
}

/** What the baselines need of their session. */
interface SessionParts {
  readonly host: Host;
  readonly options: InitializationOptions;
  readonly workspace: Workspace;
  readonly folders: readonly string[];
}

/** Holds the catalogs at the revision that documents are compared with. A folder is read when it is first needed. */
export class Baselines {
  private readonly byFolder = new Map<string, Baseline>();
  private pairedCatalogs = new WeakMap<Catalog, Catalog>();
  /** A comparison serves all documents of its catalog, for as long as that stays at the same version. */
  private readonly comparisons = new WeakMap<Catalog, { comparison: Comparison; version: number }>();
  private readonly cache = new ComparisonCache();
  private readonly didChange = new Emitter<void>();
  /** Fires when a comparison may have another outcome. */
  readonly onDidChange = this.didChange.event;

  /** `revision` is empty if nothing is to be compared. */
  constructor(
    private readonly session: SessionParts,
    public revision: string,
  ) {}

  private get history(): History | undefined {
    const { host, options } = this.session;
    return options.isTrusted === false || options.readsFiles ? undefined : host.history;
  }

  setRevision(revision: string): void {
    if (revision === this.revision) return;
    this.revision = revision;
    this.refresh();
  }

  /** Asks git whether the revision still means the same commit. */
  refresh(): void {
    for (const [folder, baseline] of this.byFolder) this.refreshSoon(folder, baseline);
  }

  /** Returns undefined while the revision is still being read, and if it cannot be read. */
  comparisonFor(catalog: Catalog, file: string): Comparison | undefined {
    const catalogs = this.baselineFor(catalog, file)?.catalogs;
    if (!catalogs) return undefined;
    // A catalog that spans several roots has a baseline in each. Only the one for this file's root is compared.
    let old = catalogs.find(({ folder }) => folder === catalog.folder) ?? this.pairedCatalogs.get(catalog);
    if (!old)
      this.pairedCatalogs.set(
        catalog,
        (old = pairCatalogs(catalogs, [catalog]).find(([, now]) => now === catalog)![0]),
      );
    const known = this.comparisons.get(catalog);
    if (known?.comparison.old === old && known.version === catalog.version) return known.comparison;
    const comparison = new Comparison(old, catalog, catalog, this.cache);
    this.comparisons.set(catalog, { comparison, version: catalog.version });
    return comparison;
  }

  /** Asks git for the revision again, and returns the comparison. If there is none, it returns the reason. */
  async freshComparison(catalog: Catalog, file: string): Promise<Comparison | string> {
    if (this.revision === '') return 'The setting apidoc.compareWith is empty. Name a revision there, such as HEAD.';
    if (!this.history)
      return this.session.options.isTrusted === false
        ? 'Git is run only in a trusted workspace.'
        : 'Comparing needs git, and files on a disk.';
    const baseline = this.baselineFor(catalog, file);
    if (!baseline) return 'This file is outside the workspace.';
    await this.enqueue(this.folderOf(catalog, file)!, baseline);
    return this.comparisonFor(catalog, file) ?? `Nothing can be compared with "${this.revision}": ${baseline.failure}`;
  }

  /** What the comparison of a catalog leaves out. */
  unseenIn(catalog: Catalog, file: string): readonly Unseen[] {
    return this.baselineFor(catalog, file)?.unseen ?? [];
  }

  /** Git is run only for what lies in the workspace, as that is what the user trusts. */
  private folderOf({ folder }: Catalog, file: string): string | undefined {
    const root = this.session.folders.find((each) => isInside(file, each));
    return root && folder !== undefined && isInside(folder, root) ? folder : root;
  }

  private baselineFor(catalog: Catalog, file: string): Baseline | undefined {
    const folder = this.history && this.revision !== '' ? this.folderOf(catalog, file) : undefined;
    if (folder === undefined) return undefined;
    let baseline = this.byFolder.get(folder);
    if (!baseline) {
      this.byFolder.set(folder, (baseline = { loading: Promise.resolve() }));
      this.refreshSoon(folder, baseline);
    }
    return baseline;
  }

  private refreshSoon(folder: string, baseline: Baseline): void {
    baseline.timer ??= setTimeout(() => {
      baseline.timer = undefined;
      void this.enqueue(folder, baseline);
    }, DEBOUNCE);
  }

  private enqueue(folder: string, baseline: Baseline): Promise<void> {
    return (baseline.loading = baseline.loading.then(async () => {
      const before = baseline.catalogs;
      try {
        await this.load(folder, baseline);
      } catch (error) {
        [baseline.commit, baseline.catalogs, baseline.failure] = [undefined, undefined, causeOf(error)];
      }
      if (baseline.catalogs === before) return;
      this.pairedCatalogs = new WeakMap();
      this.didChange.fire();
    }));
  }

  private async load(folder: string, baseline: Baseline): Promise<void> {
    const history = this.history!;
    if (this.revision === '') throw new Error('it is turned off.');
    baseline.isWatched ||= await history
      .watch(folder, () => this.refreshSoon(folder, baseline))
      .then(
        () => true,
        () => false,
      );
    const commit = await history.commitOf(folder, this.revision);
    if (commit === baseline.commit) return;
    const { workspace } = this.session;
    const { revision, unseen } = await history.revisionAt(
      folder,
      commit,
      (path) => workspace.saved.byId.get(path)?.document?.text,
    );
    const { catalogs } = await pastOf(revision, folder, workspace, (scan) => this.inSlices(scan));
    // The catalogs are copied, so that they do not keep the files' bytes in memory.
    baseline.catalogs = catalogs.map((catalog) => Catalog.of(catalog.documents, catalog));
    baseline.unseen = unseen.filter(({ path }) => isInside(path, workspace.files.realPath(folder)));
    baseline.commit = commit;
  }

  /** Short slices do not hold up typing. */
  private async inSlices(steps: Task<void>): Promise<void> {
    for (let deadline = 0; !steps.next().done;) {
      if (performance.now() < deadline) continue;
      await new Promise<void>((resolve) => this.session.host.later(resolve));
      deadline = performance.now() + SLICE;
    }
  }
}
