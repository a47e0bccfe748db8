/** Input that cannot be converted. The message names the file, the place where there is one, and the cause. */
export class ConversionError extends Error {}

/** The output would take the place of a file that is read. Nothing may go on after this. */
export class OverwriteError extends ConversionError {}

/** The input is in none of the formats that can be told by their content. */
export class UnknownFormatError extends ConversionError {}

/** Markdown cannot hold all of the input. A lossy conversion would go through. */
export class LossError extends ConversionError {}

/** What a conversion has to tell: each remark once, with how often it applied. */
export class Notes {
  private readonly counts = new Map<string, number>();

  add(remark: string): void {
    this.counts.set(remark, (this.counts.get(remark) ?? 0) + 1);
  }

  get lines(): string[] {
    return [...this.counts].map(([remark, count]) => (count > 1 ? `${remark} (${count} times)` : remark));
  }
}
