import { percentDecode } from '../syntax/prose/references';
import { readUriTemplate } from '../syntax/uri-template';

/** Splits an action into its parts. Expressions become plain placeholders: `{?q}` is read as `?q={q}`. */
export function splitAction(action: string): { server: string; path: string; query: [key: string, value: string][] } {
  let [plain, position] = ['', 0];
  for (const { operator, placeholders, start, end } of readUriTemplate(action).expressions) {
    const names = placeholders.map(({ name }) => name);
    plain += action.slice(position, start);
    position = end;
    if (operator === '?' || operator === '&')
      plain += names
        .map((name, index) => `${index > 0 || plain.includes('?') ? '&' : '?'}${encodeURIComponent(name)}={${name}}`)
        .join('');
    else if (operator === ';') plain += names.map((name) => `;${name}={${name}}`).join('');
    else if (operator === '/' || operator === '.') plain += names.map((name) => `${operator}{${name}}`).join('');
    else plain += (operator === '#' ? '#' : '') + names.map((name) => `{${name}}`).join(',');
  }
  const [, server = '', path, query = ''] = /^((?:[^/?#]*:)?\/\/[^/?#]*|\{[^}]*\}(?=\/|$))?([^?#]*)(?:\?([^#]*))?/.exec(
    plain + action.slice(position),
  )!;
  const pairs = query
    .split('&')
    .filter(Boolean)
    .map((pair): [string, string] => [percentDecode(pair.split('=')[0]), pair.split('=').slice(1).join('=')]);
  return { server, path: path.startsWith('/') ? path : `/${path}`, query: pairs };
}
