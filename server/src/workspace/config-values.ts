import type { Node } from 'jsonc-parser';
import { listOf, type Problem, quote } from '../syntax/problem';
import type { Span } from '../syntax/tree';

export interface Property {
  readonly key: string;
  readonly keyNode: Node;
  readonly value: Node;
}

export function spanOfNode({ offset, length }: Pick<Node, 'offset' | 'length'>): Span {
  return { start: offset, end: offset + length };
}

/** Reads the values of `.apidocrc.json`. One of the wrong kind is reported, and comes back as undefined or empty. */
export class ConfigValues {
  readonly problems: Problem[] = [];

  report(node: Pick<Node, 'offset' | 'length'>, message: string): undefined {
    this.problems.push({ code: 'invalid-config', span: spanOfNode(node), message });
  }

  /** `what` starts a sentence about the value. */
  properties(node: Node | undefined, what: string): Property[] {
    if (node && node.type !== 'object') this.report(node, `${what} must be an object: { ... }.`);
    const pairs = node?.type === 'object' ? node.children!.map((property) => property.children!) : [];
    return pairs
      .filter((pair) => pair.length === 2)
      .map(([keyNode, value]) => ({ key: String(keyNode.value), keyNode, value }));
  }

  /** An object that may have only these keys. */
  record<Key extends string>(node: Node, what: string, keys: readonly Key[]): Partial<Record<Key, Node>> {
    const found: Partial<Record<Key, Node>> = {};
    for (const { key, keyNode, value } of this.properties(node, what)) {
      const known = keys.find((each) => each === key);
      if (known) found[known] = value;
      else this.report(keyNode, `${what} has no ${quote(key)}. Use ${listOf(keys)}.`);
    }
    return found;
  }

  /** `otherwise` is the message for a value that is no list. */
  items(node: Node, otherwise: string): Node[] {
    return node.type === 'array' ? node.children! : (this.report(node, otherwise) ?? []);
  }

  string(node: Node, what: string): string | undefined {
    return node.type === 'string' && node.value !== ''
      ? (node.value as string)
      : this.report(node, `${what} must be a string that is not empty.`);
  }

  url(node: Node, what: string): string | undefined {
    const value = this.string(node, what);
    if (value === undefined || (/^https?:\/\//i.test(value) && URL.canParse(value))) return value;
    return this.report(node, `${what} must be a URL that starts with http:// or https://.`);
  }
}
