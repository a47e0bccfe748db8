import type { Session } from '../session';
import { handleAdopt } from './adopt';
import { handleCallHierarchy } from './call-hierarchy';
import { handleCatalog } from './catalog';
import { handleChanges } from './changes';
import { handleClosingTag } from './closing-tag';
import { handleCodeAction } from './code-action';
import { handleCodeLens } from './code-lens';
import { handleCompletion } from './completion';
import { handleConvert } from './convert';
import { handleCursor } from './cursor';
import { handleDefinition } from './definition';
import { handleDocumentHighlight } from './document-highlight';
import { handleDocumentLink } from './document-link';
import { handleDocumentSymbol } from './document-symbol';
import { handleExecuteCommand } from './execute-command';
import { handleExplain } from './explain';
import { handleFileLinks } from './file-links';
import { handleFoldingRange } from './folding-range';
import { handleFollow } from './follow';
import { handleFollowUp } from './follow-up';
import { handleFormatting } from './formatting';
import { handleHover } from './hover';
import { handleInlayHint } from './inlay-hint';
import { handleLinkedEditingRange } from './linked-editing-range';
import { handleLocate } from './locate';
import { handleMap } from './map';
import { handlePreview } from './preview';
import { handleReferences } from './references';
import { handleRename } from './rename';
import { handleSample } from './sample';
import { handleSelectionRange } from './selection-range';
import { handleUpdate } from './update';
import { handleWillRenameFiles } from './will-rename-files';
import { handleWorkspaceSymbol } from './workspace-symbol';

/** Each file in this folder answers the request that it is named after, and those that belong with it. */
export const HANDLERS: readonly ((session: Session) => void)[] = [
  handleAdopt,
  handleCallHierarchy,
  handleCatalog,
  handleChanges,
  handleClosingTag,
  handleCodeAction,
  handleCodeLens,
  handleCompletion,
  handleConvert,
  handleCursor,
  handleDefinition,
  handleDocumentHighlight,
  handleDocumentLink,
  handleDocumentSymbol,
  handleExecuteCommand,
  handleFileLinks,
  handleFoldingRange,
  handleFollow,
  handleFollowUp,
  handleExplain,
  handleFormatting,
  handleHover,
  handleInlayHint,
  handleLinkedEditingRange,
  handleLocate,
  handleMap,
  handlePreview,
  handleReferences,
  handleRename,
  handleSample,
  handleSelectionRange,
  handleUpdate,
  handleWillRenameFiles,
  handleWorkspaceSymbol,
];
