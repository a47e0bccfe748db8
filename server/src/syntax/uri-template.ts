import { nfc } from './characters';
import type { Span } from './tree';

/** A name between braces. Its span covers the name alone. */
export interface Placeholder extends Span {
  /** In Unicode NFC. */
  readonly name: string;
  readonly explode: boolean;
  /** The `3` of `{name:3}`. */
  readonly maxLength?: number;
}

/** An RFC 6570 expression, braces included. */
export interface Expression extends Span {
  readonly operator: '' | '+' | '#' | '.' | '/' | ';' | '?' | '&';
  readonly placeholders: readonly Placeholder[];
}

export interface UriTemplate {
  readonly expressions: readonly Expression[];
  readonly faults: readonly (Span & { readonly kind: 'unclosed' | 'unopened' | 'empty' | 'doubled' })[];
}

const OPENING = 123;
const CLOSING = 125;

/** Reads an `action`. Unlike RFC 6570, it takes names in any script. */
export function readUriTemplate(action: string): UriTemplate {
  const expressions: Expression[] = [];
  const faults: UriTemplate['faults'][number][] = [];
  let open = -1;
  for (let i = firstBrace(action); i <= action.length; i++) {
    const code = i < action.length ? action.charCodeAt(i) : OPENING;
    if (code === OPENING) {
      if (open >= 0) faults.push({ kind: 'unclosed', start: open, end: open + 1 });
      open = i;
    } else if (code === CLOSING) {
      const expression = open >= 0 ? readExpression(action, open, i + 1) : undefined;
      const outer = faults.at(-1);
      if (expression) expressions.push(expression);
      else if (
        open < 0 &&
        outer?.kind === 'unclosed' &&
        outer.end === expressions.at(-1)?.start &&
        expressions.at(-1)?.end === i
      ) {
        faults[faults.length - 1] = { kind: 'doubled', start: outer.start, end: i + 1 };
      } else faults.push({ kind: open >= 0 ? 'empty' : 'unopened', start: open >= 0 ? open : i, end: i + 1 });
      open = -1;
    }
  }
  return { expressions, faults };
}

function firstBrace(action: string): number {
  return Math.min(action.indexOf('{') >>> 0, action.indexOf('}') >>> 0, action.length);
}

export function placeholdersOf(action: string): Placeholder[] {
  return readUriTemplate(action).expressions.flatMap((expression) => expression.placeholders);
}

function readExpression(action: string, start: number, end: number): Expression | undefined {
  const operator = ('+#./;?&'.includes(action[start + 1]) ? action[start + 1] : '') as Expression['operator'];
  const placeholders: Placeholder[] = [];
  let position = start + 1 + operator.length;
  const list = action.slice(position, end - 1);
  for (const item of list.includes(',') ? list.split(',') : [list]) {
    const modifier = item.endsWith('*') || item.includes(':') ? /(?:\*|:(\d{1,4}))$/.exec(item) : null;
    const name = modifier ? item.slice(0, modifier.index) : item;
    if (name.trim() === '') return undefined;
    const maxLength = modifier?.[1] ? Number(modifier[1]) : undefined;
    placeholders.push({
      name: nfc(name),
      explode: modifier?.[0] === '*',
      maxLength,
      start: position,
      end: position + name.length,
    });
    position += item.length + 1;
  }
  return { operator, placeholders, start, end };
}
