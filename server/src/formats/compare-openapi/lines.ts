import { EVENT_ID, getScalarValue, parseEvents } from 'js-yaml';
import { visit } from 'jsonc-parser';
import { Lines } from '../../syntax/lines';

const MAX_DEPTH = 4;

/** The offset of each key near the top of a JSON or YAML text, by the keys that lead to it. */
function keyOffsets(source: string): Map<string, number> {
  const offsets = new Map<string, number>();
  const add = (keys: readonly (string | number | undefined)[], offset: number): void =>
    void (keys.length <= MAX_DEPTH && offsets.set(keys.join('\n'), offset));
  if (/^\s*\{\s*"/.test(source)) {
    visit(source, {
      onObjectProperty: (key, offset, _length, _line, _column, outer) => add([...outer(), key], offset),
    });
    return offsets;
  }
  /** For each open collection: its last key, and in a mapping whether a key comes next. */
  const open: { key?: string; wantsKey?: boolean }[] = [];
  for (const event of parseEvents(source, {})) {
    const inner = open.at(-1);
    if (event.type === EVENT_ID.POP) open.pop();
    else if (inner?.wantsKey !== undefined) {
      if (inner.wantsKey && event.type === EVENT_ID.SCALAR) {
        inner.key = getScalarValue(source, event);
        add(
          open.map(({ key }) => key),
          event.valueStart,
        );
      }
      inner.wantsKey = !inner.wantsKey;
    }
    if (event.type === EVENT_ID.MAPPING) open.push({ wantsKey: true });
    else if (event.type === EVENT_ID.SEQUENCE) open.push({});
  }
  return offsets;
}

/** Finds the line of a key, counted from 1. If a `$ref` or an alias stands on the way, it gives the last key before that. */
export function lineFinder(source: string): (keys: readonly string[]) => number {
  let offsets = new Map<string, number>();
  try {
    offsets = keyOffsets(source);
  } catch {
    // The importer mends some YAML that is not valid, and says so in a remark. Every place is then line 1.
  }
  const lines = new Lines(source);
  return (keys) => {
    const found = keys
      .map((_, index) => offsets.get(keys.slice(0, index + 1).join('\n')))
      .findLast((each) => each !== undefined);
    return lines.lineOf(found ?? 0) + 1;
  };
}
