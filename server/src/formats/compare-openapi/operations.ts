import { Differences, fromTo, type Note, pairUp, shown } from '../../changes/difference';
import { type Body, compareFields, levelOfRetyping, typeLabel } from '../../changes/fields/compare';
import type { Shape } from '../../changes/fields/shape';
import { compareAddresses, compareParams, compareResponses, type SentParam } from '../../changes/services';
import { isStatusCode } from '../../model/http';
import type { Api, HttpService } from '../../model/types';
import type { ChangeLevel } from '../../shared/change-codes';
import { listOf } from '../../syntax/problem';
import { type Json, list, object, text } from '../import/openapi/description';
import { FORM } from '../import/openapi/operation';
import type { Side } from '../import/openapi/schemas';
import { type Message, type Operation, without } from './contract';
import type { Equality } from './linked';
import type { SchemaShape, Shapes } from './shapes';

/** A parameter, a header or a form's field. */
interface Input extends SentParam {
  readonly shape: Shape;
  readonly details: Json;
}

const formOf = ({ content }: Message): Json | undefined => [...content].find(([type]) => FORM.test(type))?.[1];
const isList = ({ types }: Shape): boolean => types?.includes('array') ?? false;
const isDate = ({ details }: Shape): boolean => list(details.get('format')).includes('date');

function paramLabel(shape: Shape, depth: number = 0): string {
  if (isList(shape) && shape.items && depth < 3) return `array of ${paramLabel(shape.items, depth + 1)}`;
  return isDate(shape) ? 'date' : typeLabel(shape);
}

/** A param travels as text. So a plain string allows any single value, a list allows one item, and `null` means nothing. */
function levelOfParamType(before: Shape, after: Shape, depth: number = 0): ChangeLevel | undefined {
  if (isList(after) && after.items && depth < 3) {
    const level = levelOfParamType((isList(before) && before.items) || before, after.items, depth + 1);
    return isList(before) ? before.items && level : (level ?? 'safe');
  }
  if (isDate(after) && !isDate(before)) return 'breaking';
  const [was, is] = [before, after].map((shape) => ({
    ...shape,
    types: shape.types?.filter((type) => type !== 'null'),
  }));
  const level = levelOfRetyping(was, is, { source: 'schema', isWritten: true });
  const isText = is.types?.join() === 'string' && !is.values && !isList(was) && !was.types?.includes('object');
  return isText && (level || (isDate(before) && !isDate(after))) ? 'safe' : level;
}

/** Compares two versions of an operation by their schemas, which say more than their imports do. */
export class OperationComparison {
  readonly differences = new Differences();
  private readonly note: Note = this.differences.noteIn(0);

  constructor(
    private readonly old: Operation,
    private readonly now: Operation,
    private readonly shapes: Record<Side, Shapes>,
    private readonly equality: Equality,
  ) {}

  run(before: Api, after: Api): Differences {
    const { old, now, note } = this;
    const [was, is] = [before, after].map(({ synopsis }) => synopsis[0] as HttpService);
    // An import has only the first server. The address still works if that server is now further down the list.
    const action =
      now.servers.includes(old.base) && !now.isWebhook ? old.base + is.action.slice(now.base.length) : is.action;
    compareAddresses(was, { ...is, action }, note);
    this.compareInputs();
    this.compareRequestBodies();
    // A range such as `2XX` covers the codes that it has replaced.
    const isCovered = (code: number): boolean =>
      !now.responses.has(String(code)) && now.responses.has(`${String(code)[0]}XX`);
    compareResponses(
      was.responses.filter(({ code }) => !isCovered(code)),
      is.responses,
      note,
    );
    this.compareResponseBodies();
    const isNewlyDeprecated = now.details.deprecated === true && old.details.deprecated === undefined;
    this.compareDetails(old.details, isNewlyDeprecated ? without(now.details, 'deprecated') : now.details, '');
    return this.differences;
  }

  private compareDetails(before: Json, after: Json, where: string): void {
    for (const key of Object.keys({ ...before, ...after }))
      if (!this.equality.isSame(before[key], after[key])) this.note.notCompared(where ? `${key} for ${where}` : key);
  }

  private bodyOf(side: Side, where: string): Body {
    return {
      source: 'schema',
      // The users of a webhook get its request, and write its response.
      isWritten: (side === 'request') !== this.now.isWebhook,
      where,
      separator: '.',
      isSame: (a, b) => this.equality.isSame(a, b),
      isUnchanged: (a, b) => this.equality.isSame((a as SchemaShape).sources, (b as SchemaShape).sources),
    };
  }

  private compareMedia(side: Side, where: string, before: Message, after: Message): void {
    for (const [type, is] of after.content) {
      const was = before.content.get(type);
      if (!was) continue;
      this.compareDetails(without(was, 'schema'), without(is, 'schema'), where);
      // A form's fields have been compared as params.
      const isForm = side === 'request' && was === formOf(before) && is === formOf(after);
      const [old, now] = [was, is]
        .map(({ schema }) => this.shapes[side].of([schema]))
        .map((shape) => (isForm ? { ...shape, fields: new Map() } : shape));
      if (!was.schema !== !is.schema) this.note.notCompared(`schema for ${where}`);
      else compareFields(old, now, this.bodyOf(side, where), this.note);
    }
  }

  /** A form's fields count if the other version has a form too, or has no body at all. */
  private inputsOf(operation: Operation, other: Operation): Input[] {
    const placeholders = Array.from(operation.path.normalize().matchAll(/\{([^{}]+)\}/g), (match) => match[1]);
    const input = (name: string, place: string, isRequired: boolean, shape: Shape, details: Json): Input => {
      const [preset] = list(shape.details.get('default'));
      const param = { name, type: 'string', optional: !isRequired, in: 'query', text: '' } as const;
      return {
        param: { ...param, default: isRequired ? undefined : text(preset) },
        place,
        key: name,
        position: place === 'path' && placeholders.includes(name) ? placeholders.indexOf(name) : undefined,
        shape,
        details,
      };
    };
    const { request } = this.shapes;
    const inputs = operation.parameters
      // OpenAPI says to ignore this header.
      .filter(({ name, place }) => place !== 'header' || name.toLowerCase() !== 'content-type')
      .map(({ name, place, isRequired, schema, details }) =>
        input(name, place, isRequired, request.of([schema]), details),
      );
    const [form, hasOtherForm] = [formOf(operation.body), formOf(other.body) !== undefined];
    if (form && (hasOtherForm || other.body.content.size === 0))
      for (const [name, { isRequired = false, shape }] of request.of([form.schema]).fields)
        inputs.push(input(name, 'body', isRequired && (hasOtherForm || operation.body.isRequired), shape, {}));
    return inputs;
  }

  private compareInputs(): void {
    const { old, now, note } = this;
    const isHeader = ({ place }: Input): boolean => place === 'header';
    const { pairs, removed, added } = pairUp(
      this.inputsOf(old, now),
      this.inputsOf(now, old),
      (input) => `${input.place} ${isHeader(input) ? input.key.toLowerCase() : input.key}`,
      ({ position }) => position?.toString(),
      ({ key }) => key,
    );
    for (const [was, is] of pairs) this.compareInput(was, is);
    const mayBeInForm = ({ body }: Operation, { place, key }: Input): boolean =>
      place === 'body' && this.shapes.request.of([formOf(body)?.schema]).mayHave(key);
    for (const input of removed) {
      const { key } = input;
      if (isHeader(input)) note('header-removed', 'safe', key, `The request no longer has the header ${shown(key)}.`);
      else if (!mayBeInForm(now, input)) note('param-removed', 'risky', key, `The param ${shown(key)} is removed.`);
    }
    for (const input of added) {
      const { key, param } = input;
      const isNeeded = !param.optional && !now.isWebhook;
      const use = param.optional ? 'optional' : 'required';
      if (isHeader(input))
        note(
          'header-added',
          isNeeded ? 'breaking' : 'risky',
          key,
          `The request has the new header ${shown(key)}, which is ${use}.`,
        );
      else if (!mayBeInForm(old, input))
        note('param-added', isNeeded ? 'breaking' : 'safe', key, `The new param ${shown(key)} is ${use}.`);
    }
  }

  private compareInput(was: Input, is: Input): void {
    const { note } = this;
    const where = `the ${is.place === 'header' ? 'header' : 'param'} ${shown(is.key)}`;
    compareParams(was, is, note);
    const level = levelOfParamType(was.shape, is.shape);
    const [from, to] = [was, is].map(({ shape }) => paramLabel(shape));
    if (level) note('type-changed', level, is.key, `The type of ${where} ${fromTo(from, to)}.`);
    else if (was.shape.types?.includes('null') !== is.shape.types?.includes('null'))
      note.notCompared(`type for ${where}`);
    this.compareDetails(was.details, is.details, where);
    if (level && was.shape.types?.join() !== is.shape.types?.join()) return;

    // The types and the default are done. What is left are limits, and the fields of an object.
    const rest = (shape: Shape, { param }: Input, withItems: boolean = true): Shape => ({
      ...shape,
      types: undefined,
      values: undefined,
      items:
        withItems && shape.items
          ? rest(shape.items, { ...is, param: { ...param, default: undefined } }, false)
          : shape.items,
      details: new Map([...shape.details].filter(([key]) => key !== 'default' || param.default === undefined)),
    });
    const body = { ...this.bodyOf('request', 'the request'), path: is.key };
    compareFields(rest(was.shape, was), rest(is.shape, is), body, note);
  }

  private compareRequestBodies(): void {
    const [before, after] = [this.old.body, this.now.body];
    const [had, has] = [before, after].map(({ content }) => [...content.keys()]);
    const changed = (level: ChangeLevel, message: string): void => this.note('body-changed', level, undefined, message);
    const isOnlyFields = (body: Message): boolean =>
      [...body.content.keys()].every((type) => FORM.test(type)) &&
      this.shapes.request.of([formOf(body)?.schema]).fields.size > 0;
    if (had.length === 0 || has.length === 0) {
      const lone = had.length > 0 ? before : after;
      // A form that comes or goes is told as its params.
      if (lone.content.size === 0 || isOnlyFields(lone)) return;
      if (has.length === 0) return changed('breaking', "The request's body is removed.");
      const use = after.isRequired ? 'a required' : 'an optional';
      return changed(
        after.isRequired && !this.now.isWebhook ? 'breaking' : 'safe',
        `The request now has ${use} body, as ${listOf(has.map(shown))}.`,
      );
    }
    const isAccepted = (type: string): boolean => has.includes(type) || has.includes(type.replace(/\/.*/, '/*'));
    const [lost, gained] = [had.filter((type) => !isAccepted(type)), has.filter((type) => !had.includes(type))];
    if (lost.length > 0) changed('breaking', `The request's body can no longer be ${listOf(lost.map(shown))}.`);
    if (gained.length > 0) changed('safe', `The request's body can now be ${listOf(gained.map(shown))}.`);
    const needsField = (body: Message): boolean =>
      [...this.shapes.request.of([formOf(body)?.schema]).fields.values()].some(({ isRequired }) => isRequired);
    // In OpenAPI 2 a form is required through its fields, which have their own changes.
    if (before.isRequired !== after.isRequired && needsField(before) === needsField(after))
      changed(
        after.isRequired ? 'breaking' : 'safe',
        `The request's body is now ${after.isRequired ? 'required' : 'optional'}.`,
      );
    this.compareDetails(before.details, after.details, 'the request');
    this.compareMedia('request', 'the request', before, after);
  }

  /** The imports have the codes, types and headers of the responses, but not those of `default` or `2XX`. */
  private compareResponseBodies(): void {
    const { old, now, note } = this;
    for (const code of now.responses.keys())
      if (!old.responses.has(code) && !isStatusCode(code))
        note('response-added', 'safe', code, `The response ${code} is new.`);
    for (const [code, before] of old.responses) {
      const [after, where] = [now.responses.get(code) ?? now.responses.get(`${code[0]}XX`), `the response ${code}`];
      if (after && !now.responses.has(code)) note.notCompared(`code for ${where}`);
      if (!after) {
        if (!isStatusCode(code))
          note('response-removed', code === '2XX' ? 'breaking' : 'safe', code, `The response ${code} is removed.`);
        continue;
      }
      const [had, has] = [before, after].map(({ details }) =>
        Object.fromEntries(
          Object.entries(object(details.headers)).map(([name, header]) => [name.toLowerCase(), header]),
        ),
      );
      for (const name of Object.keys({ ...had, ...has }))
        if (
          ((had[name] && has[name]) || !isStatusCode(code) || name === 'content-type') &&
          !this.equality.isSame(had[name], has[name])
        )
          note.notCompared(`header ${shown(name)} of ${where}`);
      const [types, newTypes] = [before, after].map(({ content }) => [...content.keys()].sort().join());
      if (types !== newTypes && !this.differences.changes.some(({ name }) => name?.startsWith(`${code} `)))
        note.notCompared(`content types for ${where}`);
      this.compareDetails(without(before.details, 'headers'), without(after.details, 'headers'), where);
      this.compareMedia('response', where, before, after);
    }
  }
}
