import type { Document } from '../../catalog/document';
import type { SystemSummary } from '../../catalog/summary';
import type { Declaration } from '../../model/declaration';
import type { Address } from '../../model/names';
import type { Reference } from '../../model/references';
import { nfc } from '../../syntax/characters';
import { SCHEME } from '../../syntax/prose/references';
import { closest, type Element, elementAt, type Span, touches } from '../../syntax/tree';
import { placeholdersOf } from '../../syntax/uri-template';
import type { Context } from './context';

/** The named thing under the cursor. */
export type Subject =
  | { readonly kind: 'reference'; readonly span: Span; readonly address: Address; readonly reference: Reference }
  | {
      readonly kind: 'declaration';
      readonly span: Span;
      readonly address: Address;
      readonly system: SystemSummary;
      readonly api?: Declaration;
    }
  | { readonly kind: 'param'; readonly span: Span; readonly name: string; readonly service: Element };

export function subjectAt({ document }: Context, offset: number): Subject | undefined {
  const system =
    document.summary.systems.findLast(({ head }) => head.headSpan.start <= offset) ?? document.summary.systems.at(0);
  if (!system) return undefined;
  const api = system.apis.findLast(({ headSpan }) => headSpan.start <= offset);
  for (const declaration of api ? [system.head, api] : [system.head]) {
    const own = declaration === api ? api : undefined;
    if (declaration.name !== '' && touches(declaration.nameSpan, offset)) {
      return {
        kind: 'declaration',
        span: declaration.nameSpan,
        address: { system: system.head.name, api: own?.name },
        system,
        api: own,
      };
    }
    const reference = declaration.references.find(({ span }) => touches(withScheme(document, span), offset));
    if (reference) return { kind: 'reference', span: reference.span, address: reference, reference };
  }
  const service = closest(elementAt(document.tree.root, offset), 'httpservice');
  const use =
    service &&
    paramUses(service).find(({ span, isPlaceholder }) =>
      touches(isPlaceholder ? { start: span.start - 1, end: span.end } : span, offset),
    );
  return use && { kind: 'param', span: use.span, name: use.name, service };
}

/**
 * The system or API whose heading or start tag contains the offset. In Markdown the whole line counts. Otherwise VS
 * Code would rename the heading itself, and leave every reference dead.
 */
export function declaredAt({ document }: Context, offset: number): Element | undefined {
  const block = closest(elementAt(document.tree.root, offset), 'system', 'api');
  return block && offset <= block.contentSpan.start - (document.form === 'xml' ? 1 : 0) ? block : undefined;
}

export function withScheme({ text }: Document, span: Span): Span {
  const start = span.start - SCHEME.length;
  return start >= 0 && text.startsWith(SCHEME, start) ? { start, end: span.end } : span;
}

export interface ParamUse {
  readonly name: string;
  readonly span: Span;
  readonly isPlaceholder: boolean;
}

/** Every placeholder and every param's name in a service. */
export function paramUses(service: Element): ParamUse[] {
  const action = service.attribute('action');
  const placeholders = action
    ? placeholdersOf(action.value).map(({ name, start, end }) => ({
        name,
        span: action.spanOf(start, end),
        isPlaceholder: true,
      }))
    : [];
  const declared = service.elements('param').flatMap((param) => {
    const name = param.attribute('name');
    return name?.value ? [{ name: nfc(name.value), span: name.valueSpan, isPlaceholder: false }] : [];
  });
  return [...placeholders, ...declared];
}
