import type { Header } from '../../../model/types';
import * as draft from '../drafting';
import { type Description, type Json, list, object, text } from './description';

/** `{name}`, which a caller must fill in. */
export function blankFor(name: string): string {
  return `{${/^\w[\w.-]*$/.test(name) ? name : draft.slug(name) || 'value'}}`;
}

/** What an operation's first way to log in needs: headers, and parameters for the query or a cookie. */
export function credentialsOf(description: Description, operation: Json): { headers: Header[]; parameters: Json[] } {
  const { root } = description;
  const ways = list(operation.security ?? root.security).map((way) => Object.keys(object(way)));
  const all = description.resolve(description.resolve(root.components).securitySchemes ?? root.securityDefinitions);
  // An empty way means that none is needed.
  const schemes = (ways.some(({ length }) => length === 0) ? [] : (ways.at(0) ?? [])).map((name) =>
    description.resolve(all[name]),
  );
  const [headers, parameters]: [Header[], Json[]] = [[], []];
  for (const scheme of schemes) {
    const [type, name] = [text(scheme.type), text(scheme.name)];
    const word =
      type === 'http'
        ? (text(scheme.scheme) ?? 'bearer')
        : type === 'oauth2' || type === 'openIdConnect'
          ? 'bearer'
          : type === 'basic' && type;
    if (word)
      headers.push({
        name: 'Authorization',
        value: `${word[0].toUpperCase()}${word.slice(1)} {${/^bearer$/i.test(word) ? 'token' : /^basic$/i.test(word) ? 'user-and-password-in-base64' : 'credentials'}}`,
      });
    else if (type === 'apiKey' && name && scheme.in === 'header') headers.push({ name, value: blankFor(name) });
    else if (type === 'apiKey' && name)
      parameters.push({ name, in: scheme.in, required: true, description: 'The API key' });
  }
  return { headers, parameters };
}
