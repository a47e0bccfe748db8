import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as Published } from 'vscode-languageserver';
import { referencesIn } from '../catalog/config';
import { diagnose, type Diagnostic } from '../catalog/diagnose';
import { isInside } from '../files/paths';
import type { Severity } from '../rule-table';
import { RULES } from '../rule-table';
import { EXPLAIN_RULE } from '../shared/protocol';
import { Lines } from '../syntax/lines';
import { counted } from '../syntax/problem';
import type { OpenDocument } from '../workspace/open-document';
import type { ConfigFile } from '../workspace/scopes';
import type { Entry } from '../workspace/workspace';
import { breaksOf, diagnosticOf } from './breaks';
import type { Session } from './session';
import { keyOf } from './uris';

const MAX_PROBLEMS = 1000;
/** How long other files' diagnostics may hold up the next keystroke, in milliseconds. */
const SLICE = 4;
/** The breaks of closed files are worked out again once typing has paused this long, in milliseconds. */
const PAUSE = 300;

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function toProtocol(
  session: Session,
  lines: Lines,
  { span, severity, code, message, related }: Diagnostic,
): Published {
  const relatedInformation = related?.map((other) => ({ location: session.locationOf(other), message: other.message }));
  return {
    range: lines.rangeOf(span),
    severity: SEVERITIES[severity],
    code,
    codeDescription: session.options.isVsCode
      ? { href: `command:${EXPLAIN_RULE}?${encodeURIComponent(JSON.stringify([code]))}` }
      : undefined,
    source: 'apidoc',
    message,
    relatedInformation,
    tags: RULES[code].traits.isDeprecation ? [DiagnosticTag.Deprecated] : undefined,
  };
}

/** Publishes diagnostics. The edited document gets them at once, and the documents that it affects in short slices. */
export class Publisher {
  private readonly pending = new Set<Entry>();
  /** What the editor now shows, by the key of the URI. Files with nothing shown are left out. */
  private readonly shown = new Map<string, { owner: Entry | ConfigFile; uri: string; json: string }>();
  private configFiles: readonly ConfigFile[] = [];
  /** The open and the closed documents whose breaks depend on other documents. */
  private readonly openWithBreaks = new Set<Entry>();
  private readonly closedWithBreaks = new Set<Entry>();
  private pauseTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  private scheduled = false;

  constructor(private readonly session: Session) {}

  /** Publishes what has changed, starting with `typed`. Returns true if anything had changed. */
  flush(typed?: OpenDocument): boolean {
    const { workspace } = this.session;
    const changed = workspace.takeChanged();
    const own = typed && workspace.entryOfOpened(typed);
    if (own) this.publish(own);
    if (changed.size > 0) {
      for (const entry of this.openWithBreaks) if (entry !== own && !entry.isRemoved) this.pending.add(entry);
      clearTimeout(this.pauseTimer);
      if (!typed) this.republish(this.closedWithBreaks);
      else if (this.closedWithBreaks.size > 0)
        this.pauseTimer = setTimeout(() => this.republish(this.closedWithBreaks), PAUSE);
    }
    // Removed entries go last. If a file's entry was replaced, its diagnostics then do not flicker.
    for (const entry of changed) if (entry !== own && !entry.isRemoved) this.pending.add(entry);
    for (const entry of changed) if (entry.isRemoved) this.pending.add(entry);
    // Typing can make a name in a configuration come or go.
    if (!typed || this.configFiles.some(({ config }) => referencesIn(config).length > 0)) this.publishConfigs();
    this.schedule();
    return changed.size > 0;
  }

  /** Publishes everything again after the baseline has changed. Open documents go first. */
  republishAll(): void {
    const { entries } = this.session.workspace;
    this.republish([...entries.filter(({ opened }) => opened), ...entries]);
  }

  private republish(entries: Iterable<Entry>): void {
    for (const entry of entries) if (!entry.isRemoved) this.pending.add(entry);
    this.schedule();
  }

  private withBreaksSetOf({ opened }: Entry): Set<Entry> {
    return opened ? this.openWithBreaks : this.closedWithBreaks;
  }

  private schedule(): void {
    if (this.scheduled || this.pending.size === 0) return;
    this.scheduled = true;
    this.session.host.later(() => {
      this.scheduled = false;
      const deadline = performance.now() + SLICE;
      for (const entry of this.pending) {
        this.pending.delete(entry);
        if (entry.isRemoved) {
          this.withBreaksSetOf(entry).delete(entry);
          this.clear(this.session.uriOfEntry(entry), entry);
        } else this.publish(entry);
        if (performance.now() > deadline) break;
      }
      this.schedule();
    });
  }

  private isInWorkspace(file: string): boolean {
    return this.session.folders.some((folder) => isInside(file, folder));
  }

  private publish(entry: Entry): void {
    const { session } = this;
    const { document, catalog, opened, path } = entry;
    if (opened ? opened.origin === 'version' : session.workspace.isOpen(document.id)) return;
    // A closed file outside the workspace is read only for its names.
    const isChecked = opened ? opened.role !== 'unchecked' : this.isInWorkspace(path!);
    const all = isChecked
      ? diagnose(catalog, document, {
          localOnly: !session.workspace.isComplete(entry),
          onDependencies: (dependencies) => catalog.dependents.record(document, dependencies),
        })
      : [];
    const { breaks = [], dependsOnOthers } = breaksOf(session, entry) ?? {};
    this.withBreaksSetOf(entry)[dependsOnOthers ? 'add' : 'delete'](entry);
    if (all.length + breaks.length === 0 && !opened && this.shown.size === 0) return;
    const published = all.length === 0 ? [] : this.capped(document.lines, all);
    this.send(
      session.uriOfEntry(entry),
      entry,
      [...published, ...breaks.map((each) => diagnosticOf(session, entry, each))],
      opened?.version,
    );
  }

  /** Limits the number of diagnostics. If there are too many, the most severe are kept. */
  private capped(lines: Lines, all: Diagnostic[]): Published[] {
    const ranked =
      all.length > MAX_PROBLEMS ? all.toSorted((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]) : all;
    const published = ranked.slice(0, MAX_PROBLEMS).map((diagnostic) => toProtocol(this.session, lines, diagnostic));
    if (all.length <= MAX_PROBLEMS) return published;
    const message = `${counted(all.length - MAX_PROBLEMS, 'more problem')} in this file. "apidoc check" lists them all.`;
    return [
      ...published,
      {
        range: lines.rangeOf(ranked[MAX_PROBLEMS].span),
        severity: DiagnosticSeverity.Information,
        source: 'apidoc',
        message,
      },
    ];
  }

  private publishConfigs(): void {
    const before = this.configFiles;
    this.configFiles = [...this.session.workspace.saved.configFiles.values()];
    for (const configFile of this.configFiles) {
      this.send(
        this.session.uris.uriOf(configFile.file),
        configFile,
        this.capped(new Lines(configFile.text), this.session.workspace.diagnoseConfig(configFile)),
      );
    }
    for (const configFile of before)
      if (!this.configFiles.includes(configFile)) this.clear(this.session.uris.uriOf(configFile.file), configFile);
  }

  private clear(uri: string, owner: Entry | ConfigFile): void {
    if (this.shown.get(keyOf(uri))?.owner === owner) this.send(uri, owner, []);
  }

  private send(uri: string, owner: Entry | ConfigFile, diagnostics: Published[], version?: number): void {
    const key = keyOf(uri);
    const json = diagnostics.length === 0 ? undefined : JSON.stringify(diagnostics);
    const before = this.shown.get(key);
    const same = json === before?.json && uri === (before?.uri ?? uri);
    // Not every editor knows that two spellings of a URI are one file.
    if (before && before.uri !== uri)
      void this.session.connection.sendDiagnostics({ uri: before.uri, diagnostics: [] });
    if (json === undefined) this.shown.delete(key);
    else this.shown.set(key, { owner, uri, json });
    // For an open document, even unchanged diagnostics are sent, so that the editor learns which version was checked.
    if (!same || version !== undefined) void this.session.connection.sendDiagnostics({ uri, version, diagnostics });
  }
}
