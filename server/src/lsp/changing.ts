import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  type FormattingOptions,
  LSPErrorCodes,
  type Range,
  type RenameParams,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { diagnose } from '../catalog/diagnose';
import { type Changes, Refusal } from '../features/context';
import { fixAll, quickFixesIn } from '../features/fixes';
import { format } from '../features/format';
import { offersRename, renamableAt, rename } from '../features/rename';
import { APPLY_EDIT, FIX_ALL, REOPEN, type ReopenFirst } from '../protocol';
import type { Entry } from '../workspace/workspace';
import { takesActionsAsCommands } from './abilities';
import { toProtocol } from './publisher';
import { type Session, textEdits } from './session';

function orRefusal<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

/** A rename is all or nothing, so one file that it could damage stops it. */
function safeEdit(session: Session, changes: Changes): WorkspaceEdit {
  const unreadable = [...changes.keys()].find(({ failure }) => failure);
  if (unreadable)
    throw new Refusal(
      `The rename would change ${session.nameOf(unreadable)}, which cannot be read properly. Mend that first.`,
    );
  const narrow = [...changes].find(([document, edits]) => !session.canHold(document, edits));
  if (narrow)
    throw new Refusal(
      `The encoding of ${session.nameOf(narrow[0])} lacks some letters of the new name. Save that as UTF-8 first.`,
    );
  const atRisk = [...changes].flatMap(([document, edits]) => {
    const encoding = session.encodingNeededFor(document, edits);
    return encoding === undefined ? [] : [{ document, encoding }];
  });
  if (atRisk.length === 0) return session.workspaceEdit(changes);
  const names = atRisk.map(({ document, encoding }) => `${session.nameOf(document)} (${encoding})`).join(', ');
  const data: ReopenFirst = {
    reopen: atRisk.map(({ document, encoding }) => ({ uri: session.uriOf(document), encoding })),
  };
  throw new ResponseError(
    LSPErrorCodes.RequestFailed,
    `The rename would damage ${names}. Open that in its own encoding first.`,
    data,
  );
}

/** An edit was worked out from a closed file that has since changed. */
const STALE = Symbol();

function asCommand({ title, edit, command }: CodeAction): Command {
  return edit ? { title, command: APPLY_EDIT, arguments: [edit] } : command!;
}

function actionsFor(
  session: Session,
  entry: Entry,
  { range, context, textDocument }: CodeActionParams,
): CodeAction[] | typeof STALE {
  const { document, catalog, editor } = entry;
  const { lines } = document;
  if (document.failure) {
    const encoding = editor?.misdecoded?.encoding;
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
  const actions = fixes.map((fix): CodeAction => ({
    title: fix.title,
    kind: CodeActionKind.QuickFix,
    isPreferred: fix.preferred || undefined,
    diagnostics: [toProtocol(session, lines, fix.diagnostic)],
    edit: session.workspaceEdit(new Map([[fix.document, [...fix.edits]]])),
  }));
  const edits = wants(FIX_ALL) ? fixAll(entry).edits : [];
  if (edits.length > 0)
    actions.push({
      title: 'Fix all safe apidoc problems',
      kind: FIX_ALL,
      edit: session.workspaceEdit(new Map([[document, edits]])),
    });
  return actions;
}

function formatted(
  session: Session,
  { document }: Entry,
  { insertSpaces, tabSize }: FormattingOptions,
  range?: Range,
): TextEdit[] {
  if (document.failure || document.quiet || !session.isCurrent(document)) return [];
  return textEdits(
    document,
    format(document.tree, insertSpaces ? ' '.repeat(tabSize) : '\t', range && document.lines.spanOf(range)),
  );
}

/** Whatever edits text: rename, fixes and formatting. */
export function handleChanging(session: Session): void {
  const { connection } = session;
  connection.onPrepareRename(
    session.forDocument((entry, { position }) => {
      const { lines, failure } = entry.document;
      const offset = lines.offsetAt(position);
      if (!offersRename(entry, offset)) return undefined;
      if (failure) throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
      const { span, name } = orRefusal(() => renamableAt(entry, offset));
      return { range: lines.rangeOf(span), placeholder: name };
    }),
  );
  const answerRename = session.forDocument((entry, { position, newName }: RenameParams) => {
    const { lines, failure } = entry.document;
    const offset = lines.offsetAt(position);
    if (failure) throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
    return offersRename(entry, offset) ? orRefusal(() => safeEdit(session, rename(entry, offset, newName))) : undefined;
  });
  connection.onRenameRequest((params, token) => {
    // Any file may have gained a reference, or moved one, without a word from the editor.
    if (session.entryAt(params.textDocument.uri)) session.reread();
    return answerRename(params, token);
  });

  const answerActions = session.forDocument((entry, params: CodeActionParams) => actionsFor(session, entry, params));
  connection.onCodeAction(async (params, token) => {
    // The first attempt has any closed file that has changed read again, and the second waits for that.
    const actions = (await answerActions(params, token)) ?? null;
    const current = actions === STALE ? await answerActions(params, token) : actions;
    if (current === STALE) return [];
    return current && takesActionsAsCommands(session.capabilities) ? current.map(asCommand) : current;
  });
  connection.onDocumentFormatting(session.forDocument((entry, { options }) => formatted(session, entry, options)));
  connection.onDocumentRangeFormatting(
    session.forDocument((entry, { options, range }) => formatted(session, entry, options, range)),
  );
}
