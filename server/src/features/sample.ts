import { buildHttpService } from '../model/build';
import { contentTypeOf } from '../model/derived';
import { mediaType } from '../model/http';
import type { Sample } from '../shared/protocol';
import { replaceForbidden } from '../syntax/characters';
import { cdata, eolOf, escapeAttribute, indentAt, indentUnit, insertChild, replace } from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import { descendants, withLf } from '../syntax/tree';
import { type Context, Refusal } from './common/context';

/**
 * The edit that stores an HTTP answer as the sample of a response. It adds the response if there is none. `line` and
 * `action` identify the service.
 */
export function sampleEdit(
  { document }: Context,
  line: number,
  action: string,
  { code, contentType, text }: Sample,
): Edit {
  const { tree, lines } = document;
  const service = descendants(tree.root).find(
    (each) => each.name === 'httpservice' && lines.lineOf(each.start) === line && each.value('action') === action,
  );
  if (!service || [service, ...descendants(service)].some(({ broken, ending }) => broken || ending === 'missing'))
    throw new Refusal('The service has been changed, or has a syntax error. Try again when it is whole.');

  const body = replaceForbidden(withLf(text).trim(), () => '\uFFFD');
  const inner = `\n${body.replace(/^/gm, '\t')}\n`;
  const content = `<content>${/[<&]|\]\]>/.test(body) ? cdata(inner) : inner}</content>`.split('\n');
  const type = mediaType(contentType ?? '');
  const { responses } = buildHttpService(service);
  const index = [type, '']
    .map((wanted) =>
      responses.findIndex((each) => each.code === code && mediaType(contentTypeOf(each) ?? '') === wanted),
    )
    .find((at) => at >= 0);
  const response = index === undefined ? undefined : service.elements('httpresponse')[index];
  const old = response?.child('content');

  const place = old ?? response ?? service;
  const laidOut = (markup: readonly string[]): string =>
    markup
      .map((each) => each.replace(/^\t+/, (tabs) => indentUnit(tree.text).repeat(tabs.length)))
      .join(eolOf(tree.text) + (indentAt(tree.text, place.start) ?? '  '));
  if (old) return replace(old, laidOut(content));
  const attributes = `${code === 200 ? '' : ` code="${code}"`}${type && ` content-type="${escapeAttribute(type)}"`}`;
  const markup = response
    ? content
    : [`<httpresponse${attributes}>`, ...content.map((each) => `\t${each}`), '</httpresponse>'];
  const last = place.elements().at(-1);
  // Where all stands on one line, `insertChild` would join the sample's lines too.
  return insertChild(
    tree,
    place,
    indentAt(tree.text, (last ?? place).start) === undefined ? [laidOut(markup)] : markup,
    last,
  );
}
