import { codeSpan } from '../../../syntax/prose/escape';
import { ConversionError } from '../../outcome';
import * as draft from '../drafting';
import { type Description, type Json, list, object, show, text } from './description';

export const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

export interface Server {
  readonly url: string;
  /** As Markdown. */
  readonly remark: string;
}

/** An operation, where the description lists it. */
export interface ListedOperation {
  /** The name of its API. */
  readonly refname: string;
  /** In lower case. */
  readonly method: string;
  /** For a webhook, its name. */
  readonly path: string;
  readonly isWebhook: boolean;
  /** The Path Item Object, and the Operation Object in it. */
  readonly item: Json;
  readonly source: Json;
  /** Absent if it has the servers of the whole description. */
  readonly ownServers: readonly Server[] | undefined;
  /** The first server's URL, without a slash at its end. */
  readonly base: string;
}

/** Each server's URL, with its variables at their defaults. */
export function serversOf(description: Description, holder: Json): Server[] {
  if (description.isSwagger) {
    const { host, basePath } = description.root;
    const schemes = list(holder.schemes)
      .flatMap((scheme) => text(scheme) ?? [])
      .sort((a, b) => Number(b === 'https') - Number(a === 'https'));
    if (schemes.length === 0 && holder === description.root) schemes.push('https');
    return schemes.map((scheme) => ({
      url: `${text(host) ? `${scheme}://${text(host)}` : ''}${text(basePath) ?? ''}`,
      remark: '',
    }));
  }
  return list(holder.servers)
    .map(object)
    .map((server) => {
      const variables = object(server.variables);
      const template = text(server.url) ?? '';
      const url = template.replace(
        /\{([^{}]+)\}/g,
        (whole, name: string) => text(object(variables[name]).default) ?? whole,
      );
      const choices =
        url === template ? '' : `From ${codeSpan(template)} with ${codeSpan(show(variables, description.notes))}.`;
      return {
        url,
        remark: [draft.foreignMarkdown(text(server.description) ?? ''), choices].filter(Boolean).join(' '),
      };
    });
}

const MAX_LISTED = 10;

/** Throws if a `$ref` to a path or an operation fails, as the import would look complete without it. */
function refuseMissing(description: Description, items: readonly { path: string; item: unknown }[]): void {
  const missing = [{ path: 'the paths', item: description.root.paths }, ...items].flatMap(({ path, item }) => {
    const operations = Object.entries(description.resolve(item)).filter(([key]) => METHODS.includes(key));
    return [
      [path, item] as const,
      ...operations.map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation] as const),
    ].flatMap(([what, value]) => {
      const failure = description.failureOf(value);
      return failure === undefined ? [] : `${description.file}: ${what}: ${failure}`;
    });
  });
  const more = missing.length > MAX_LISTED ? [`and ${missing.length - MAX_LISTED} more`] : [];
  if (missing.length > 0)
    throw new ConversionError(
      [...missing.slice(0, MAX_LISTED), ...more, 'Nothing was converted, as operations would be missing.'].join('\n'),
    );
}

export function operationsOf(description: Description): ListedOperation[] {
  const { root } = description;
  const names = new draft.Names('api');
  const items = [
    ...description.entries(root.paths, 'paths').map(([path, item]) => ({ path, item, isWebhook: false })),
    ...Object.entries(description.resolve(root.webhooks)).map(([path, item]) => ({ path, item, isWebhook: true })),
  ];
  refuseMissing(description, items);
  return items.flatMap(({ path, item: value, isWebhook }) => {
    const item = description.resolve(value);
    description.noteRest(item, 'a path', `${METHODS.join(' ')} parameters servers summary description`);
    return Object.keys(item)
      .filter((key) => METHODS.includes(key))
      .map((method) => {
        const source = description.resolve(item[method]);
        const ownServers = [source, item]
          .map((holder) => serversOf(description, holder))
          .find((servers) => servers.length > 0);
        const base = (ownServers ?? serversOf(description, root)).at(0)?.url.replace(/\/+$/, '') ?? '';
        const refname = names.take(text(source.operationId) ?? '', draft.slug(`${method} ${path}`));
        return { refname, method, path, isWebhook, item, source, ownServers, base };
      });
  });
}
