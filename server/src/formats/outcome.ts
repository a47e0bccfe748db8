/** Input that cannot be converted. The message names the file, the place where there is one, and the cause. */
export class ConversionError extends Error {}

/** The output would overwrite an input file. This must always stop the conversion. */
export class OverwriteError extends ConversionError {}

/** The input's format could not be detected. */
export class UnknownFormatError extends ConversionError {}

/** Markdown cannot hold all of the input. A lossy conversion would go through. */
export class LossError extends ConversionError {}

/** A conversion's remarks, each once and with a count. */
export class Notes {
  private readonly counts = new Map<string, number>();

  /** The remarks that start with their own file and place. */
  private readonly located = new Set<string>();

  add(remark: string): void {
    this.counts.set(remark, (this.counts.get(remark) ?? 0) + 1);
  }

  addLocated(remark: string): void {
    this.add(remark);
    this.located.add(remark);
  }

  get lines(): string[] {
    return this.linesWith('');
  }

  /** Puts a prefix, such as the input's name, before each remark that names no place of its own. */
  linesWith(prefix: string): string[] {
    return [...this.counts].map(
      ([remark, count]) => `${this.located.has(remark) ? '' : prefix}${remark}${count > 1 ? ` (${count} times)` : ''}`,
    );
  }
}
