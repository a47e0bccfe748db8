import { fitsType } from '../../model/param-types';
import type { HttpService, Param } from '../../model/types';
import { type Expression, type Placeholder, readUriTemplate } from '../../syntax/uri-template';

/** Swaps in the server's scheme and host. Its path, such as `/v2`, is prepended unless the action starts with it. */
export function onServer(action: string, server: string | undefined): string {
  if (server === undefined) return action;
  const rest = action.replace(/^(?:[^/?#]*:)?\/\/(?:[^/?#{]|\{[^/?#&}][^}]*\})*|^\{\+[^}]*\}/, '');
  const { origin, pathname } = new URL(server);
  const prefix = pathname.replace(/\/+$/, '');
  const repeats = rest.startsWith(prefix) && /^(?:$|[/?#{])/.test(rest.slice(prefix.length));
  return origin + (repeats ? '' : prefix) + (/^(?:$|[/?#]|\{[/?#])/.test(rest) ? rest : `/${rest}`);
}

/** From RFC 6570: each operator's prefix, its separator, and whether it writes `name=value`. */
const OPERATORS: Record<Expression['operator'], [first: string, between: string, named: boolean]> = {
  '': ['', ',', false],
  '+': ['', ',', false],
  '#': ['#', ',', false],
  '.': ['.', '.', false],
  '/': ['/', '/', false],
  ';': [';', ';', true],
  '?': ['?', '&', true],
  '&': ['&', '&', true],
};

function encoded(text: string, keepsReserved: boolean): string {
  const unsafe = keepsReserved ? /%(?![\dA-Fa-f]{2})|[^\w.~:/?#[\]@!$&'()*+,;=%-]/gu : /[^\w.~-]/gu;
  return text
    .toWellFormed()
    .replace(unsafe, (character) =>
      character < '\x80'
        ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
        : encodeURIComponent(character),
    );
}

function expanded(
  operator: Expression['operator'],
  { name, explode, maxLength }: Placeholder,
  values: readonly string[],
): string[] {
  const items = values.map((value) =>
    encoded([...value].slice(0, maxLength).join(''), operator === '+' || operator === '#'),
  );
  const key = OPERATORS[operator][2] ? `${encoded(name, false).replace(/%25(?=[\da-f]{2})/gi, '%')}=` : '';
  return (explode || items.length === 0 ? items : [items.join(',')]).map((item) =>
    item === '' && operator === ';' ? key.slice(0, -1) : key + item,
  );
}

/** Whether the default is a real value, and not a description such as "current semester". */
function isValue({ default: preset, type }: Param): boolean {
  return preset !== undefined && !/\s/.test(preset) && (preset === '' || fitsType(preset, type));
}

/** The URL as far as it can be worked out, and the params that it still needs. */
export function urlOf(
  service: HttpService,
  template: string,
  given: (param: Param) => string[],
): { url: string; missing: Param[] } {
  const params = new Map(service.params.map((param) => [param.name, param]));
  const missing = new Set<Param>();
  let [url, position] = ['', 0];
  for (const { operator, placeholders, start, end } of readUriTemplate(template).expressions) {
    let isMissing = false;
    const pieces = placeholders.flatMap((placeholder) => {
      const param = params.get(placeholder.name);
      if (!param || given(param).length > 0) return expanded(operator, placeholder, param ? given(param) : []);
      // An empty placeholder would leave a hole in the path, so there the param's default is filled in.
      const preset = operator === '' || operator === '+' ? param.default : undefined;
      if (preset !== undefined && isValue(param)) return expanded(operator, placeholder, [preset]);
      if (param.optional && preset === undefined) return [];
      missing.add(param);
      isMissing = true;
      return [];
    });
    const [first, between] = OPERATORS[operator];
    url +=
      template.slice(position, start) +
      (isMissing ? template.slice(start, end) : pieces.length > 0 ? first + pieces.join(between) : '');
    position = end;
  }
  const inQuery = service.params.filter((param) => param.in === 'query');
  for (const param of inQuery) if (!param.optional && given(param).length === 0) missing.add(param);
  const query = new URLSearchParams(
    inQuery.flatMap((param) => given(param).map((value) => [param.name, value])),
  ).toString();
  const [address] = (url + template.slice(position)).split('#');
  const joint = query === '' || /[?&]$/.test(address) ? '' : address.includes('?') ? '&' : '?';
  return { url: address + joint + query, missing: [...missing] };
}
