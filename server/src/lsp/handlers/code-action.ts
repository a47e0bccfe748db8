import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { diagnose } from '../../catalog/diagnose';
import type { Document } from '../../catalog/document';
import { fixAll, type QuickFix, quickFixesIn } from '../../features/quick-fixes';
import { childPath, parentOf } from '../../files/paths';
import { APPLY_EDIT, FIX_ALL, OPEN_LOCATION, REOPEN } from '../../shared/protocol';
import { applyEdits } from '../../syntax/edits';
import type { Fix } from '../../syntax/fix';
import { Lines } from '../../syntax/lines';
import type { Entry } from '../../workspace/workspace';
import { acceptActions } from '../breaks';
import { canCreateFiles, takesActionsAsCommands } from '../client-capabilities';
import { toProtocol } from '../publisher';
import type { Session } from '../session';
import { keyOf } from '../uris';

/** Returned if an edit was computed from a closed file that has since changed on disk. */
const STALE = Symbol();

function asCommand({ title, edit, command }: CodeAction): Command {
  return edit ? { title, command: APPLY_EDIT, arguments: [edit] } : command!;
}

/** The edit that creates a file beside the entry's, if the client can do that and the name is free. */
function creation(
  session: Session,
  entry: Entry,
  { name, text }: NonNullable<QuickFix['newFile']>,
): { uri: string; edit: WorkspaceEdit } | undefined {
  const file = entry.path && childPath(parentOf(entry.path), name);
  if (!file || !canCreateFiles(session.capabilities) || session.workspace.files.kindOf(file, false)) return undefined;
  const uri = session.uris.uriOf(file);
  const edits = [TextEdit.insert({ line: 0, character: 0 }, text)];
  return {
    uri,
    edit: {
      documentChanges: [
        { kind: 'create', uri },
        { textDocument: { uri, version: null }, edits },
      ],
    },
  };
}

function actionOf(session: Session, entry: Entry, fix: QuickFix): CodeAction | undefined {
  const { document, edits, newFile, selects } = fix;
  const change = newFile
    ? creation(session, entry, newFile)
    : { uri: session.uriOf(document), edit: session.workspaceEdit(new Map([[document, [...edits]]])) };
  if (!change) return undefined;
  const canShow = session.options.isVsCode || session.capabilities.window?.showDocument?.support;
  const range = canShow && selects && new Lines(newFile?.text ?? applyEdits(document.text, edits)).rangeOf(selects);
  return {
    title: fix.title,
    kind: CodeActionKind.QuickFix,
    isPreferred: fix.preferred || undefined,
    diagnostics: [toProtocol(session, entry.document.lines, fix.diagnostic)],
    edit: change.edit,
    command: range ? { title: 'Go there', command: OPEN_LOCATION, arguments: [{ uri: change.uri, range }] } : undefined,
  };
}

function actionsFor(
  session: Session,
  entry: Entry,
  { range, context, textDocument }: CodeActionParams,
  columnsOfPasted: (document: Document, offset: number) => Fix | undefined,
): CodeAction[] | typeof STALE {
  const { document, catalog, opened } = entry;
  const { lines } = document;
  if (document.failure) {
    const encoding = opened?.misdecoded?.encoding;
    const title = `Reopen as ${encoding}`;
    const diagnostics = diagnose(catalog, document).map((diagnostic) => toProtocol(session, lines, diagnostic));
    return encoding
      ? [
          {
            title,
            kind: CodeActionKind.QuickFix,
            isPreferred: true,
            diagnostics,
            command: { title, command: REOPEN, arguments: [textDocument.uri, encoding] },
          },
        ]
      : [];
  }
  const wants = (kind: string): boolean =>
    context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? kind === CodeActionKind.QuickFix;
  const fixes = (wants(CodeActionKind.QuickFix) ? quickFixesIn(entry, lines.spanOf(range)) : []).filter(
    (fix) =>
      !fix.document.failure &&
      session.canHold(fix.document, fix.edits) &&
      !session.encodingNeededFor(fix.document, fix.edits),
  );
  const stale = [...new Set([document, ...fixes.map((fix) => fix.document)])].filter(
    (each) => !session.isCurrent(each),
  );
  if (stale.length > 0) {
    session.reread(stale.map((each) => session.workspace.entryOf(each)!.path!));
    return STALE;
  }
  const actions = fixes.flatMap((fix) => actionOf(session, entry, fix) ?? []);
  const pasted =
    wants(CodeActionKind.QuickFix) && !document.quiet && columnsOfPasted(document, lines.offsetAt(range.start));
  if (pasted) {
    // The other fixes take the pasted text for a mistake.
    for (const action of actions) action.isPreferred = undefined;
    const edit = session.workspaceEdit(new Map([[document, [...pasted.edits]]]));
    actions.unshift({
      title: pasted.title,
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: context.diagnostics,
      edit,
    });
  }
  if (wants(CodeActionKind.QuickFix)) actions.push(...acceptActions(session, entry, lines.spanOf(range)));
  const edits = wants(FIX_ALL) ? fixAll(entry).edits : [];
  if (edits.length > 0)
    actions.push({
      title: 'Fix all safe apidoc problems',
      kind: FIX_ALL,
      edit: session.workspaceEdit(new Map([[document, edits]])),
    });
  return actions;
}

export function handleCodeAction(session: Session): void {
  const { connection } = session;
  connection.onCodeAction(async (params, token) => {
    // The readers of SQL and CSV are not loaded at the server's start.
    const version = session.openDocuments.get(keyOf(params.textDocument.uri))?.version;
    const { columnsOfPasted } = await import('../../update/pasted');
    if (session.openDocuments.get(keyOf(params.textDocument.uri))?.version !== version) return [];
    const answerActions = session.forDocument((entry, asked: CodeActionParams) =>
      actionsFor(session, entry, asked, columnsOfPasted),
    );
    // If the first attempt finds a changed file, it starts to read that again. The second attempt waits for the read.
    const actions = (await answerActions(params, token)) ?? null;
    const current = actions === STALE ? await answerActions(params, token) : actions;
    if (current === STALE) return [];
    return current && takesActionsAsCommands(session.capabilities) ? current.map(asCommand) : current;
  });
}
