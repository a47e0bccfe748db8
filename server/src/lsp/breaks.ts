import { type CodeAction, CodeActionKind, type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import { CONFIG_NAME } from '../catalog/config';
import { type Break, breaksIn } from '../changes/breaks';
import { childPath } from '../files/paths';
import { formatReference } from '../model/names';
import { acceptanceEdits } from '../shared/accepting';
import { ACCEPT_BREAK } from '../shared/protocol';
import { Lines } from '../syntax/lines';
import type { Span } from '../syntax/tree';
import type { Entry } from '../workspace/workspace';
import type { Session } from './session';

const MAX_RELATED = 20;

/** The breaks of an open or closed document. It is undefined if there is nothing to compare it with. */
export function breaksOf(session: Session, entry: Entry): ReturnType<typeof breaksIn> | undefined {
  const { catalog, document, path, opened } = entry;
  // A quiet file that nothing refers to is no reason to run git.
  const takesPart = opened
    ? opened.role === 'member'
    : !document.quiet || document.summary.systems.some((system) => catalog.counts({ document, system }));
  if (!takesPart || path === undefined || !session.workspace.isComplete(entry)) return undefined;
  const comparison = session.baselines.comparisonFor(catalog, path);
  return comparison && breaksIn(comparison, document);
}

export function diagnosticOf(
  session: Session,
  { document }: Entry,
  { change, span, users, message }: Break,
): Diagnostic {
  return {
    range: document.lines.rangeOf(span),
    severity: DiagnosticSeverity.Information,
    source: 'apidoc diff',
    code: change.code,
    message,
    relatedInformation: users.slice(0, MAX_RELATED).map(({ document: user, system, reference }) => ({
      location: session.locationOf({ document: user, span: reference.span }),
      message: `${system.head.name} uses it${reference.text && `: ${reference.text}`}`,
    })),
  };
}

/** The fixes that accept the breaks in a span. */
export function acceptActions(session: Session, entry: Entry, { start, end }: Span): CodeAction[] {
  const here = breaksOf(session, entry)?.breaks.filter(({ span }) => span.start <= end && start <= span.end) ?? [];
  if (here.length === 0) return [];
  const { folders, options, uris, workspace } = session;
  const { configFile } = workspace.saved.scopeOf(entry.path!);
  // VS Code's extension can also create the file. With several roots, that would split the catalog.
  const file =
    configFile?.file ?? (options.isVsCode && folders.length === 1 ? childPath(folders[0], CONFIG_NAME) : undefined);
  if (file === undefined) return [];
  const [uri, text] = [uris.uriOf(file), configFile?.text ?? ''];
  return here.map((each) => {
    const { code, address, name } = each.change;
    const acceptance = { code, ref: formatReference(address), name };
    const title = `Accept this break${here.length > 1 ? ` (${[code, name].filter(Boolean).join(' ')})` : ''} in ${CONFIG_NAME}`;
    const action = { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(session, entry, each)] };
    if (options.isVsCode) return { ...action, command: { title, command: ACCEPT_BREAK, arguments: [uri, acceptance] } };
    const edits = acceptanceEdits(text, acceptance).map((edit) => ({
      range: new Lines(text).rangeOf(edit),
      newText: edit.text,
    }));
    return { ...action, edit: { changes: { [uri]: edits } } };
  });
}
