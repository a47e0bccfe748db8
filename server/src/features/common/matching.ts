/** Whether the letters of a lower-case query stand in the name, in order. Editors filter the same way. */
export function matches(query: string, name: string): boolean {
  const lower = name.toLowerCase();
  let position = 0;
  for (const letter of query) {
    position = lower.indexOf(letter, position) + 1;
    if (position === 0) return false;
  }
  return true;
}
