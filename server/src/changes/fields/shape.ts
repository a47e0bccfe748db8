/** What a sample or a schema says of one value. A schema's shapes may refer to each other in a circle. */
export interface Shape {
  /** JSON's types. Absent if a sample says nothing of the type, or if a schema allows any. */
  readonly types?: readonly string[];
  /** The values of an enum, but for `null`, which is a type. */
  readonly values?: readonly string[];
  readonly fields: ReadonlyMap<string, Field>;
  /** The items of a list, and the values of a map. */
  readonly items?: Shape;
  readonly entries?: Shape;
  /** True if it may have this field though `fields` lacks it, as under `"..."` or `oneOf`. */
  mayHave(name: string): boolean;
  /** True if the types cannot be settled, as under `oneOf`. */
  readonly isUnsettled?: boolean;
  /** All else that it says, such as a sample's values or a schema's limits. A difference there is only named. */
  readonly details: ReadonlyMap<string, unknown>;
}

export interface Field {
  readonly shape: Shape;
  readonly isRequired?: boolean;
  /** In a sample: its line, counted from 0. */
  readonly line?: number;
}

/** A shape that grows as a sample is read. All items of a list add to the same one. */
export class SampleShape implements Shape {
  types: string[] | undefined = undefined;
  readonly fields = new Map<string, { shape: SampleShape; line: number }>();
  items: SampleShape | undefined = undefined;
  /** Set for `{...}`, which is an object whose fields are left out. */
  isElided = false;
  private readonly texts: string[] = [];

  /** In XML, `<a id="1">...</a>` leaves out the elements, but shows the attributes. */
  constructor(private readonly showsAttributes: boolean = false) {}

  get details(): ReadonlyMap<string, unknown> {
    return new Map([['value', this.texts.join('\n')]]);
  }

  mayHave(name: string): boolean {
    if (this.showsAttributes && name.startsWith('@')) return false;
    return this.types === undefined || (this.isElided && this.fields.size === 0);
  }

  add(type: string | undefined, text?: string): void {
    if (type !== undefined && !this.types?.includes(type)) this.types = [...(this.types ?? []), type];
    if (text !== undefined) this.texts.push(text);
  }

  field(name: string, line: number): SampleShape {
    if (!this.fields.has(name)) this.fields.set(name, { shape: new SampleShape(this.showsAttributes), line });
    return this.fields.get(name)!.shape;
  }
}

/** A sample that could be read. `words` are all its words and marks, sorted, so layout and order do not count. */
export interface Sample {
  readonly shape: Shape;
  readonly words: string;
}

export function isEllipsis(text: string): boolean {
  return /^(?:\.{3,}|…)$/.test(text.trim());
}
