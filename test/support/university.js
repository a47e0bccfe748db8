/** A catalog in Markdown with groups, lone systems and a few hubs that most systems use. */
export function university(count, seed = 1) {
  let state = seed;
  const below = (limit) => (state = (state * 16807) % 2147483647) % limit;
  const nameOf = (index) => (index < count * 0.7 ? `group${Math.floor(index / 8)}.unit${index}` : `lone${index}`);
  const system = (_, index) => {
    const used = [
      below(10) < 8 && below(5) * 8,
      below(10) < 5 && index - (index % 8) + below(8),
      below(10) < 3 && below(count),
    ];
    const uses = [...new Set(used)].filter((other) => other !== false && other !== index && other < count);
    const flow = () => ['pull', 'pull', 'push', 'both'][below(4)];
    return `# ${nameOf(index)}[1] -- x\n${uses.map((other) => `<uses ref="${nameOf(other)}/get" dataflow="${flow()}"/>\n`).join('')}\n## get -- y\n\n`;
  };
  return Array.from({ length: count }, system).join('');
}
