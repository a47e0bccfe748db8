/** True if the name has the letters of the lower-case query in order, as `payroll` has `prl`. Editors filter so too. */
export function matches(query: string, name: string): boolean {
  const lower = name.toLowerCase();
  let position = 0;
  for (const letter of query) {
    position = lower.indexOf(letter, position) + 1;
    if (position === 0) return false;
  }
  return true;
}
