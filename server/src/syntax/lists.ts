/** Adds to a list that mostly stays at one item. A `push` onto an empty array would make room for seventeen. */
export function withLast<Item>(list: Item[], item: Item): Item[] {
  if (list.length === 0) return [item];
  list.push(item);
  return list;
}
