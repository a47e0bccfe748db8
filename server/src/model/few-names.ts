/** A look-up among a handful of names. The reader gives each name as one and the same string, so this beats a `Map`. */
export class FewNames<Value> {
  private readonly names: string[] = [];
  private readonly values: Value[] = [];

  constructor(entries: Iterable<readonly [string, Value]> = []) {
    for (const [name, value] of entries) this.add(name, value);
  }

  add(name: string, value: Value): void {
    this.names.push(name);
    this.values.push(value);
  }

  get(name: string): Value | undefined {
    const { names } = this;
    for (let i = 0; i < names.length; i++) if (names[i] === name) return this.values[i];
    return undefined;
  }
}
