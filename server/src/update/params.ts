import { areSameSet, pairUp, shown } from '../changes/difference';
import { requestOf, type SentParam } from '../changes/services';
import { paramLines } from '../formats/export/xml';
import { fieldMarkOf } from '../model/conventions';
import { enumValues } from '../model/param-types';
import type { HttpService, Param } from '../model/types';
import { likelyType } from '../rules/elements/param';
import { applyEdits, replace } from '../syntax/edits';
import { readUriTemplate } from '../syntax/uri-template';
import { sayGuessed, sayRemoved } from './columns';
import { withGuesses } from './renames';
import type { Subject } from './source';

/** The format's types for a year or a term say more than OpenAPI can. */
function isSameType(current: Param, wanted: Param): boolean {
  const type = likelyType(current.type);
  const [had, has] = [type, wanted.type].map(enumValues);
  if (had && has) return areSameSet(had, has);
  return type === wanted.type || (/^(?:year|month|semester)$/.test(type) && /^(?:string|integer)$/.test(wanted.type));
}

/** Takes placeholders out of an action's query, and adds others. All else stays as the author wrote it. */
function withQuery(action: string, gone: readonly string[], needed: readonly string[]): string {
  const inExpressions = readUriTemplate(action).expressions.flatMap((expression) => {
    const { operator, start, end } = expression;
    if (operator !== '?' && operator !== '&') return [];
    const kept = action
      .slice(start + 2, end - 1)
      .split(',')
      .filter((name) => !gone.includes(name.replace(/\*$|:\d+$/, '')));
    return replace(expression, kept.length > 0 ? `{${operator}${kept.join(',')}}` : '');
  });
  const rest = applyEdits(action, inExpressions)
    .replace(/[?&][^?&={}]*=\{([^{}]*)\}(?=$|&|\{&)/g, (pair, name: string) => (gone.includes(name) ? '' : pair))
    // The first mark of the query may have gone with its pair.
    .replace(/^([^?&]*)&/, '$1?');
  if (needed.length === 0) return rest;
  if (/\{[?&][^{}]*\}$/.test(rest)) return `${rest.slice(0, -1)},${needed.join(',')}}`;
  return `${rest}{${rest.includes('?') ? '&' : '?'}${needed.join(',')}}`;
}

/** One round: first the params that stay or go, and then the new ones. A placeholder keeps the author's name. */
export function updateParams(subject: Subject<HttpService>, service: HttpService): void {
  const { editor, element, synopsis } = subject;
  const elements = element.elements('param');
  const elementOf = ({ param }: SentParam): (typeof elements)[number] | undefined =>
    elements[synopsis.params.indexOf(param)];
  const [old, wanted] = [synopsis, service].map((each) => requestOf(each).params);
  // A placeholder for the server comes before those of the path, so they are counted from the end.
  const fromEnd = (each: SentParam): string | undefined =>
    each.position === undefined
      ? undefined
      : String(
          (old.includes(each) ? old : wanted).filter(({ position }) => position !== undefined).length - each.position,
        );
  const keyOf = ({ key, position }: SentParam): string | undefined => (position === undefined ? key : undefined);
  const byName = pairUp(old, wanted, fromEnd, keyOf);
  const { pairs, guessed, removed, added } = withGuesses(
    old,
    wanted,
    byName,
    (was, is) => was.place === is.place && was.place !== 'path' && isSameType(was.param, is.param),
  );

  for (const [was, is] of guessed) sayGuessed(subject, 'param', was.key, is.key);
  const isRenamed = (pair: [SentParam, SentParam]): boolean => guessed.includes(pair);
  const [undeclared, gone, needed]: [Param[], string[], string[]] = [[], [], []];
  for (const pair of pairs) {
    const [was, is] = pair;
    const [own, { param }] = [elementOf(was), is];
    const leavesQuery = was.param.in === 'url' && was.place === 'query' && (is.place === 'body' || isRenamed(pair));
    if (leavesQuery) gone.push(was.param.name);
    const name = leavesQuery || isRenamed(pair) ? is.key : was.param.name;
    if (is.place === 'query' && param.in === 'url' && (was.param.in !== 'url' || leavesQuery)) needed.push(name);
    if (!own) {
      if (param.type !== 'string' || param.text !== '' || param.optional || leavesQuery)
        undeclared.push({ ...param, name });
      continue;
    }
    editor.setAttributes(own, {
      ...(name !== was.param.name && { name }),
      ...(!isSameType(was.param, param) && { type: param.type }),
      ...(was.param.default !== param.default && { default: param.default }),
      ...(param.default === undefined &&
        (own.value('optional') === 'true') !== param.optional && { optional: param.optional ? 'true' : undefined }),
    });
    // The mark of a form's field is a fact, and the words after it are the author's.
    const [mark, text] = [fieldMarkOf(param.text), was.param.text.slice(fieldMarkOf(was.param.text)?.length).trim()];
    const wantedText = text === '' ? param.text : [mark, text].filter(Boolean).join(' ');
    if (wantedText !== was.param.text) editor.setText(own, wantedText);
  }
  for (const sent of removed.filter(({ place }) => place !== 'path')) {
    gone.push(sent.param.name);
    if (elementOf(sent)) editor.remove(elementOf(sent)!);
    sayRemoved(subject, `param ${shown(sent.key)}`, [sent.param.text]);
  }
  const action = withQuery(synopsis.action, gone, needed);
  if (gone.length + needed.length > 0) editor.setAttributes(element, { action });
  if (editor.edits.length > 0) return;

  // A new param of a POST is in its body at first. The next round gives it a place in the query, if it needs one.
  const fresh = [...undeclared, ...added.filter(({ place }) => place !== 'path').map(({ param }) => param)];
  const after = element.elements().findLast(({ name }) => name !== 'httpresponse');
  const taken = new Set(elements.map((each) => each.value('name')));
  const items = fresh.filter(({ name }) => !taken.has(name)).map(paramLines);
  if (items.length > 0) editor.add(editor.insertion(element, items, after));
  for (const { name } of fresh.filter((param) => taken.has(param.name)))
    subject.tell(
      'todo',
      `The source has a param ${shown(name)}, which is the name of a placeholder here. Rename the placeholder.`,
    );
}
