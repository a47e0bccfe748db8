import { normalType, shown } from '../changes/difference';
import { readSample } from '../changes/fields/samples';
import type { Shape } from '../changes/fields/shape';
import { checksumOf, checksumsIn } from '../formats/checksums';
import type { Message, Operation } from '../formats/compare-openapi/contract';
import type { Shapes } from '../formats/compare-openapi/shapes';
import type { Side } from '../formats/import/openapi/schemas';
import { contentTypeOf } from '../model/derived';
import type { HttpService, Response } from '../model/types';
import { listOf } from '../syntax/problem';
import type { Subject } from './source';

/** The paths of a JSON sample's fields that a schema with fields of its own does not have. */
function unknownFields(sample: Shape, schema: Shape, path: string): string[] {
  const inItems = sample.items && schema.items ? unknownFields(sample.items, schema.items, `${path}[]`) : [];
  const own = [...sample.fields].flatMap(([name, { shape }]) => {
    const [inner, at] = [schema.fields.get(name)?.shape ?? schema.entries, path === '' ? name : `${path}.${name}`];
    return inner ? unknownFields(shape, inner, at) : schema.fields.size === 0 || schema.mayHave(name) ? [] : at;
  });
  return [...inItems, ...own];
}

/** XML may wrap and rename its fields, so only those right in the root are checked, and only if none is renamed. */
function unknownElements(sample: Shape, schema: Shape): string[] {
  const [root] = sample.fields;
  if (
    schema.fields.size === 0 ||
    schema.entries ||
    [...schema.fields.values()].some(({ shape }) => shape.details.has('xml'))
  )
    return [];
  const isKnown = (name: string): boolean =>
    name.includes(':') || schema.fields.has(name.replace('@', '')) || schema.mayHave(name);
  return [...root[1].shape.fields.keys()].filter((name) => !isKnown(name)).map((name) => `${root[0]}/${name}`);
}

/** Lists the author's samples that have a field which the source's schema lacks. They are the author's to mend. */
export function checkSamples(
  { editor, element, synopsis, tell }: Subject<HttpService>,
  operation: Operation,
  shapes: Record<Side, Shapes>,
): void {
  const imported = [...(checksumsIn(editor.tree, element.parent!)?.checksums.values() ?? [])];
  const check = (own: HttpService | Response, theirs: Message | undefined, side: Side, where: string): void => {
    const type = contentTypeOf(own);
    const sample = readSample({ content: own.content, type });
    const media = theirs?.content.get(normalType(type) ?? '');
    if (!sample || !media?.schema || imported.includes(checksumOf(own.content!))) return;
    // A request's sample may show what the server fills in, and the other way round.
    const [first, second] = [side, side === 'request' ? 'response' : 'request'].map((each) => {
      const schema = shapes[each as Side].of([media.schema]);
      return sample.separator === '/' ? unknownElements(sample.shape, schema) : unknownFields(sample.shape, schema, '');
    });
    const gone = first.filter((path) => second.includes(path)).map(shown);
    if (gone.length > 0)
      tell(
        'todo',
        `The sample of ${where} has ${listOf(gone, 'and')}, which the source does not have. Fix the sample.`,
      );
  };
  check(synopsis, operation.body, 'request', 'the request');
  for (const response of synopsis.responses)
    check(response, operation.responses.get(String(response.code)), 'response', `the response ${response.code}`);
}
