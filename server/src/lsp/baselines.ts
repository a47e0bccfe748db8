import { Emitter } from 'vscode-languageserver';
import { Catalog } from '../catalog/catalog';
import { Comparison, ComparisonCache } from '../changes/comparison';
import { pairCatalogs } from '../changes/pairing';
import { isInside } from '../files/paths';
import type { InitializationOptions } from '../shared/protocol';
import { causeOf } from '../syntax/problem';
import { repositoryAround } from '../workspace/gitignore';
import { rootAt } from '../workspace/walk';
import { Workspace } from '../workspace/workspace';
import type { History, Host } from './host';

/** How long to wait before a refresh, in milliseconds. Git writes several files for one commit. */
const DEBOUNCE = 150;
const SLICE = 8;

/** One folder's catalogs at the revision that is compared with. */
interface Baseline {
  commit?: string;
  catalogs?: readonly Catalog[];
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
    const catalogs = await this.read(folder, commit);
    baseline.catalogs = (await this.movedTo(folder, commit, catalogs)) ?? catalogs;
    baseline.commit = commit;
  }

  /**
   * If the folder held no apidoc at the commit, it may have been moved since. This then returns the commit's documents
   * whose files no longer exist, from anywhere in the repository.
   */
  private async movedTo(folder: string, commit: string, found: readonly Catalog[]): Promise<Catalog[] | undefined> {
    const { files } = this.session.workspace;
    const real = files.realPath(folder);
    const top = repositoryAround(files, real);
    const wasThere = found.some(({ documents }) => documents.some(({ id, quiet }) => !quiet && isInside(id, real)));
    if (wasThere || top === undefined || top === real) return undefined;
    const gone = (await this.read(top, commit))
      .map((catalog) =>
        Catalog.of(
          catalog.documents.filter(({ id }) => !files.kindOf(id)),
          catalog,
        ),
      )
      .filter(({ hasSystems }) => hasSystems);
    return gone.length > 0 ? gone : undefined;
  }

  /**
   * Reads a commit in short slices, so that typing is not held up. The catalogs are copied, so that they do not keep
   * the files' bytes in memory.
   */
  private async read(folder: string, commit: string): Promise<Catalog[]> {
    const { saved } = this.session.workspace;
    const files = await this.history!.filesAt(folder, commit, (path) => saved.byId.get(path)?.document?.text);
    const oldWorkspace = new Workspace(files, this.session.workspace);
    oldWorkspace.setRoots([rootAt(files, folder, 'tree')]);
    let deadline = 0;
    for (const steps = oldWorkspace.scan(); !steps.next().done;) {
      if (performance.now() < deadline) continue;
      await new Promise<void>((resolve) => this.session.host.later(resolve));
      deadline = performance.now() + SLICE;
    }
    return oldWorkspace.catalogs.map((catalog) => Catalog.of(catalog.documents, catalog));
  }
}
