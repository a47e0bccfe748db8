import { parentOf, resolvePath } from '../../../files/paths';
import { percentDecode } from '../../../syntax/prose/references';
import { causeOf } from '../../../syntax/problem';
import { ConversionError, type Notes } from '../../outcome';
import { parseData } from './data';

/** The files around a description. Paths are relative to its folder, and use `/`. */
export interface Neighbours {
  /** The description's own file. */
  readonly name: string;
  /** Throws, with the reason, if the file cannot or may not be read. */
  read(path: string): string;
  /** Normalises a path. In the folder `api`, `../api/a.yaml` becomes `a.yaml`. */
  shortest(path: string): string;
  /** A path as messages name it. */
  shown(path: string): string;
}

/** What a `$ref` leads to, or else why it leads nowhere. */
export type Found = { readonly value: unknown } | { readonly failure: string };

const MAX_DETOURS = 8;
const TEXT_FILE = /\.(?:md|markdown|txt)$/i;
export const REMOTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/**
 * The files of one description, read on demand. Every `$ref` is rewritten relative to the main file's folder, so that
 * it means the same everywhere. A `$ref` into the main file starts with `#`.
 */
export class References {
  readonly root: unknown;
  /** The total length of the files read so far. */
  length: number;
  private readonly files = new Map<string, Found>();
  private readonly texts = new Map<string, Found>();
  /** For each path, the first file that names it. */
  private readonly referrers = new Map<string, string>();

  constructor(
    source: string,
    private readonly neighbours: Neighbours,
    private readonly notes: Notes,
  ) {
    this.length = source.length;
    this.root = this.parse(source, '');
  }

  /** Also follows a `$ref` partway along the pointer: `#/a/b` works if `a` refers to another file. */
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
      const found = this.textAt(path);
      if ('failure' in found || TEXT_FILE.test(path)) return found;
      this.parse(found.value as string, path);
    }
    return this.files.get(path)!;
  }

  textAt(path: string): Found {
    if (!this.texts.has(path)) {
      try {
        const value = this.neighbours.read(percentDecode(path));
        this.length += value.length;
        this.texts.set(path, { value });
      } catch (error) {
        if (error instanceof ConversionError) throw error;
        const referrer = this.referrers.get(path);
        const file = referrer ? `${path}, which ${percentDecode(referrer)} refers to,` : path;
        this.texts.set(path, { failure: `the file ${file} was not read: ${causeOf(error)}` });
      }
    }
    return this.texts.get(path)!;
  }

  private parse(source: string, path: string): unknown {
    const name = percentDecode(path);
    const remark = (text: string): void => this.notes.add(name ? `${name}: ${text}` : text);
    const data = parseData(source, this.neighbours.shown(name || this.neighbours.name), remark);
    this.files.set(path, { value: data });
    const described: Record<string, unknown>[] = [];
    // A set, as YAML aliases can repeat an object or make a cycle.
    const objects = new Set([data]);
    for (const each of objects) {
      if (typeof each !== 'object' || each === null) continue;
      const holder = each as Record<string, unknown>;
      if (typeof holder.$ref === 'string') holder.$ref = this.fromMainFolder(holder.$ref, path);
      if (isExternalExample(holder)) holder.externalValue = this.fromMainFolder(holder.externalValue, path);
      if (typeof holder.description === 'object' && holder.description !== null) described.push(holder);
      for (const inner of Object.values(holder)) if (typeof inner === 'object') objects.add(inner);
    }
    // A long description is often kept in a Markdown file.
    for (const holder of described) {
      const { $ref } = holder.description as { $ref?: unknown };
      const found = typeof $ref === 'string' && TEXT_FILE.test($ref) ? this.find($ref) : undefined;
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
    if (path === this.neighbours.name) return pointer || '#';
    const encoded = path.replace(/[%#:]/g, encodeURIComponent);
    if (!this.referrers.has(encoded)) this.referrers.set(encoded, from);
    return encoded + pointer;
  }
}

/** Tells an Example Object from sample data that happens to have an `externalValue` field. */
function isExternalExample(holder: Record<string, unknown>): holder is typeof holder & { externalValue: string } {
  return (
    typeof holder.externalValue === 'string' &&
    Object.keys(holder).every((key) => /^(?:externalValue|summary|description|x-.*)$/.test(key))
  );
}
