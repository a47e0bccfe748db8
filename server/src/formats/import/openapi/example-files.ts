import { percentDecode } from '../../../syntax/prose/references';
import { ConversionError, type Notes, OverwriteError } from '../../outcome';
import { beginningOf, parseJson, parseYaml } from './data';
import { type Found, type References, REMOTE } from './references';

const BINARY =
  /\.(?:png|jpe?g|gif|webp|bmp|ico|tiff?|pdf|zip|gz|tar|bin|docx?|xlsx?|pptx?|od[tsp]|mp[34]|wav|parquet)$/i;
const MAX_LENGTH = 50_000;

/** Examples kept in files. An unreadable one is reported and left out, and the import goes on. */
export class ExampleFiles {
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly references: References,
    private readonly notes: Notes,
  ) {}

  /** JSON and YAML as data, and anything else as text. */
  valueAt(reference: string): unknown {
    if (!this.known.has(reference)) {
      const found = this.tryToRead(reference);
      if ('failure' in found) this.notes.add(`left out an example: ${found.failure}`);
      this.known.set(reference, 'value' in found ? found.value : undefined);
    }
    return this.known.get(reference);
  }

  private tryToRead(reference: string): Found {
    try {
      return this.read(reference);
    } catch (error) {
      if (error instanceof ConversionError && !(error instanceof OverwriteError)) return { failure: error.message };
      throw error;
    }
  }

  private read(reference: string): Found {
    if (REMOTE.test(reference)) return { failure: `the remote file ${reference} was not fetched` };
    const [path, pointer] = reference.split('#');
    if (path === '') return this.references.find(reference);
    const name = percentDecode(path);
    const noText = { failure: `the file ${name} holds no text` };
    if (BINARY.test(path)) return noText;
    const found = this.references.textAt(path);
    if ('failure' in found) return found;
    const source = found.value as string;
    if (source.trim() === '' || source.includes('\0')) return noText;
    const parse = /\.json$/i.test(path) ? parseJson : /\.ya?ml$/i.test(path) || pointer ? parseYaml : undefined;
    if (!parse) return { value: this.shortened(source.trimEnd(), name) };
    const value = parse(source, name, (remark) => this.notes.add(`${name}: ${remark}`));
    return pointer ? this.references.find(reference) : { value };
  }

  private shortened(text: string, name: string): string {
    if (text.length <= MAX_LENGTH) return text;
    this.notes.add(`cut the example in ${name} short at 50,000 characters`);
    return beginningOf(text, MAX_LENGTH);
  }
}
