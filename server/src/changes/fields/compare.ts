import type { ChangeCode, ChangeLevel } from '../../shared/change-codes';
import { listOf } from '../../syntax/problem';
import { type DifferenceLocation, fromTo, type Note, type PlacedField, shown } from '../difference';
import type { Shape } from './shape';

/** Which body two shapes describe, and how to judge them. */
export interface Body {
  /** A sample is only an extract, so a change in one is risky at most. A schema is the promise itself. */
  readonly source: 'sample' | 'schema';
  /** True if users write the body, as a request. False if they read it. */
  readonly isWritten: boolean;
  /** For example "the response 200". */
  readonly where: string;
  /** What stands between the names in a path: `.` in JSON, and `/` in XML. */
  readonly separator: string;
  /** The path of the shapes themselves, if they are not the whole body. */
  readonly path?: string;
  /** Compares two values of `details`. */
  isSame(before: unknown, after: unknown): boolean;
  /** True if two shapes are known to be the same throughout. It saves walking a large schema for each operation. */
  isUnchanged?(before: Shape, after: Shape): boolean;
  /** Where to mark a change. It gets the new state's field, or for a removed one the field that held it. */
  locate?(field: PlacedField | undefined): DifferenceLocation;
}

interface Step {
  readonly before: Shape;
  readonly after: Shape;
  readonly path: string;
  readonly field?: PlacedField;
  readonly outer?: Step;
}

/** Schemas that refer to each other can give one field millions of paths. Only the shortest few are listed. */
const MAX_PATHS = 5;

/** True if `wide` allows every value that `narrow` does. */
export function allowsAll(wide: Shape, narrow: Shape): boolean {
  const hasType = (type: string): boolean =>
    wide.types!.includes(type) || (type === 'integer' && wide.types!.includes('number'));
  return (
    (!wide.types || (narrow.types?.every(hasType) ?? false)) &&
    (!wide.values || (narrow.values?.every((value) => wide.values!.includes(value)) ?? false))
  );
}

/** For example `string or null`, or `enum(a,b)`. */
export function typeLabel({ types, values }: Shape): string {
  if (values) return `enum(${values.join(',')})${types?.includes('null') ? ' or null' : ''}`;
  return types?.join(' or ') ?? 'any';
}

/** Of two enums it names only the values that differ, as the rest may be many. */
function describeRetyping(subject: string, before: Shape, after: Shape): string {
  const only = (one: Shape, other: Shape): string[] => one.values!.filter((value) => !other.values!.includes(value));
  const isEnum = before.values && after.values && before.types?.join() === after.types?.join();
  if (isEnum) {
    const [lost, gained] = [only(before, after), only(after, before)].map((values) => listOf(values.map(shown)));
    const parts = [lost && `can no longer be ${lost}`, gained && `can now be ${gained}`].filter(Boolean);
    return `T${subject.slice(1)} ${parts.join(', and ')}.`;
  }
  const isSameLabel = typeLabel(before) === typeLabel(after);
  const [from, to] = [before, after].map((shape) => typeLabel(isSameLabel ? { ...shape, values: undefined } : shape));
  return `The type of ${subject} ${fromTo(from, to)}.`;
}

/** The level of a change of type, or undefined if there is none. */
export function levelOfRetyping(
  before: Shape,
  after: Shape,
  body: Pick<Body, 'source' | 'isWritten'>,
): ChangeLevel | undefined {
  if (before.isUnsettled || after.isUnsettled) return undefined;
  const [isWider, isNarrower] = [allowsAll(after, before), allowsAll(before, after)];
  if (isWider && isNarrower) return undefined;
  if (body.source === 'sample') return before.types && after.types ? 'risky' : undefined;
  return (body.isWritten ? isWider : isNarrower) ? 'safe' : 'breaking';
}

/** Compares the fields of a body, from samples or from schemas. A field's children are not listed with it. */
export function compareFields(before: Shape, after: Shape, body: Body, note: Note): void {
  new FieldComparison(body, note).run({ before, after, path: body.path ?? '' });
}

class FieldComparison {
  private readonly steps: Step[] = [];
  private readonly visits = new Map<Shape, Map<Shape, number>>();

  constructor(
    private readonly body: Body,
    private readonly note: Note,
  ) {}

  run(first: Step): void {
    this.steps.push(first);
    // The loop also visits the steps that it adds, so shorter paths come first.
    for (const step of this.steps) this.compareValue(step);
  }

  private compareValue(step: Step): void {
    const { before, after, path } = step;
    const { where, separator } = this.body;
    const level = levelOfRetyping(before, after, this.body);
    if (level) {
      const subject = path === '' ? where : `the field ${shown(path)} in ${where}`;
      this.tell('field-retyped', level, path, describeRetyping(subject, before, after), step.field);
    } else if (!allowsAll(before, after) || !allowsAll(after, before)) this.notCompared('type', path);

    const isSameKind =
      !level || ['object', 'array'].some((type) => [before, after].every(({ types }) => types?.includes(type)));
    for (const key of isSameKind || this.body.source === 'schema' ? keysOf(before.details, after.details) : [])
      if (!this.body.isSame(before.details.get(key), after.details.get(key))) this.notCompared(key, path);
    // An XML element keeps its attributes, whatever it holds.
    for (const name of keysOf(before.fields, after.fields))
      if (isSameKind || (separator === '/' && name.startsWith('@'))) this.compareField(step, name);
    if (!isSameKind) return;
    this.enter(step, before.items, after.items, `${path}[]`);
    this.enter(step, before.entries, after.entries, this.pathOf(step, '*'));
    if (!before.entries !== !after.entries || !before.items !== !after.items) this.notCompared('items', path);
  }

  private compareField(step: Step, name: string): void {
    const { source, isWritten, where } = this.body;
    const [was, is] = [step.before.fields.get(name), step.after.fields.get(name)];
    const path = this.pathOf(step, name);
    const [subject, field] = [`The field ${shown(path)}`, { name, line: is?.line }];
    if ((!is && step.after.mayHave(name)) || (!was && step.before.mayHave(name))) this.notCompared('fields', step.path);
    else if (!is) {
      const level = !isWritten && was!.isRequired ? 'breaking' : 'risky';
      this.tell('field-removed', level, path, `${subject} is removed from ${where}.`, step.field);
    } else if (!was) {
      const level = !isWritten ? 'safe' : source === 'sample' ? 'risky' : is.isRequired ? 'breaking' : 'safe';
      const message = `${subject} is new in ${where}${level === 'breaking' ? ', and is required' : ''}.`;
      this.tell('field-added', level, path, message, field);
    } else {
      if (is.isRequired && !was.isRequired)
        this.tell('field-required', isWritten ? 'breaking' : 'safe', path, `${subject} of ${where} is now required.`);
      if (was.isRequired && !is.isRequired)
        this.tell('field-optional', isWritten ? 'safe' : 'breaking', path, `${subject} of ${where} is now optional.`);
      this.enter(step, was.shape, is.shape, path, field);
    }
  }

  private enter(
    outer: Step,
    before: Shape | undefined,
    after: Shape | undefined,
    path: string,
    field = outer.field,
  ): void {
    if (!before || !after || this.body.isUnchanged?.(before, after)) return;
    for (let step: Step | undefined = outer; step; step = step.outer)
      if (step.before === before && step.after === after) return;
    if (!this.visits.has(before)) this.visits.set(before, new Map());
    const counts = this.visits.get(before)!;
    counts.set(after, (counts.get(after) ?? 0) + 1);
    if (counts.get(after)! <= MAX_PATHS) this.steps.push({ before, after, path, field, outer });
  }

  private pathOf({ path }: Step, name: string): string {
    return path === '' ? name : path + this.body.separator + name;
  }

  private tell(code: ChangeCode, level: ChangeLevel, path: string, message: string, field?: PlacedField): void {
    this.note(code, level, path || undefined, message, this.body.locate?.(field));
  }

  private notCompared(what: string, path: string): void {
    const { source, where } = this.body;
    this.note.notCompared(
      source === 'sample' ? `sample of ${where}` : `${what} for ${path && `${shown(path)} in `}${where}`,
    );
  }
}

export function keysOf(a: ReadonlyMap<string, unknown>, b: ReadonlyMap<string, unknown>): Set<string> {
  return new Set([...a.keys(), ...b.keys()]);
}
