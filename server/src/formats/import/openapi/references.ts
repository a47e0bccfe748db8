import { parentOf, resolvePath } from '../../../files/paths';
import { percentDecode } from '../../../syntax/prose/references';
import { causeOf } from '../../../syntax/problem';
import { ConversionError, type Notes } from '../../outcome';
import { parseData } from './data';

/** The files around a description. Paths go from its folder, with `/`. */
export interface Neighbours {
  /** The description's own file. */
  readonly name: string;
  /** It throws why a file cannot or may not be read. */
  read(path: string): string;
  /** The one spelling of a path that may leave the folder and come back. */
  shortest(path: string): string;
  /** A path as messages name it. */
  shown(path: string): string;
}

/** What a `$ref` leads to, or else why it leads nowhere. */
export type Found = { readonly value: unknown } | { readonly failure: string };

const MAX_DETOURS = 8;
const REMOTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/**
 * The files of one description, each read when it is first referred to. Every `$ref` in a file is rewritten to go from
 * the description's own folder, so that it means the same wherever it is met. One into the main file starts with `#`.
 */
export class References {
  readonly root: unknown;
  /** Of all the text that has been read. */
  length = 0;
  private readonly files = new Map<string, Found>();

  constructor(
    source: string,
    private readonly neighbours: Neighbours,
    private readonly notes: Notes,
  ) {
    this.root = this.parse(source, '');
  }

  /** A pointer follows the references that it meets on its way, as into an index file. */
  find(reference: string, depth: number = 0): Found {
    if (REMOTE.test(reference)) return { failure: `the remote reference ${reference} was not fetched` };
    const [, path, pointer] = /^([^#]*)#?(.*)$/s.exec(reference)!;
    const file = this.fileAt(path);
    if ('failure' in file) return file;
    let value = pointer === '' || pointer.startsWith('/') ? file.value : undefined;
    const steps = pointer.split('/').slice(1);
    for (const [index, step] of steps.entries()) {
      const key = percentDecode(step).replaceAll('~1', '/').replaceAll('~0', '~');
      const holder = value as { $ref?: unknown } | null | undefined;
      if (typeof holder?.$ref === 'string' && !Object.hasOwn(holder, key) && depth < MAX_DETOURS) {
        const rest = steps.slice(index).join('/');
        return this.find(`${holder.$ref}${holder.$ref.includes('#') ? '' : '#'}/${rest}`, depth + 1);
      }
      value =
        typeof value === 'object' && value !== null && Object.hasOwn(value, key)
          ? (value as Record<string, unknown>)[key]
          : undefined;
    }
    return value === undefined || value === null ? { failure: `the reference ${reference} leads nowhere` } : { value };
  }

  private fileAt(path: string): Found {
    if (!this.files.has(path)) {
      let source: string;
      try {
        source = this.neighbours.read(percentDecode(path));
      } catch (error) {
        if (error instanceof ConversionError) throw error;
        return this.files.set(path, { failure: `the file ${path} was not read: ${causeOf(error)}` }).get(path)!;
      }
      if (/\.(?:md|markdown|txt)$/i.test(path)) this.files.set(path, { value: source });
      else this.parse(source, path);
    }
    return this.files.get(path)!;
  }

  private parse(source: string, path: string): unknown {
    this.length += source.length;
    const data = parseData(source, this.neighbours.shown(percentDecode(path) || this.neighbours.name), this.notes);
    this.files.set(path, { value: data });
    const described: Record<string, unknown>[] = [];
    // An alias makes one object stand in many places, or in itself.
    const objects = new Set([data]);
    for (const each of objects) {
      if (typeof each !== 'object' || each === null) continue;
      const holder = each as Record<string, unknown>;
      if (typeof holder.$ref === 'string') holder.$ref = this.fromMainFolder(holder.$ref, path);
      if (typeof holder.description === 'object' && holder.description !== null) described.push(holder);
      for (const inner of Object.values(holder)) if (typeof inner === 'object') objects.add(inner);
    }
    // A long description is often kept in a Markdown file.
    for (const holder of described) {
      const { $ref } = holder.description as { $ref?: unknown };
      const found = typeof $ref === 'string' && /\.(?:md|markdown|txt)$/i.test($ref) ? this.find($ref) : undefined;
      if (found && 'failure' in found) this.notes.add(found.failure);
      else if (found) holder.description = found.value;
    }
    return data;
  }

  private fromMainFolder(reference: string, from: string): string {
    if (REMOTE.test(reference)) return reference;
    const [, written, pointer] = /^([^#]*)(.*)$/s.exec(reference)!;
    if (written === '') return from + pointer || '#';
    const path = this.neighbours.shortest(resolvePath(parentOf(percentDecode(from)), percentDecode(written)));
    return path === this.neighbours.name ? pointer || '#' : path.replace(/[%#:]/g, encodeURIComponent) + pointer;
  }
}
