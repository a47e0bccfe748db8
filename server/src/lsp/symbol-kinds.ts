import { SymbolKind } from 'vscode-languageserver';
import type { OutlineItem } from '../features/outline';

export const SYMBOL_KINDS: Record<OutlineItem['kind'], SymbolKind> = {
  system: SymbolKind.Module,
  api: SymbolKind.Method,
  synopsis: SymbolKind.Interface,
  param: SymbolKind.Field,
};
