import { Catalog } from '../catalog/catalog';
import { contractOf, type Operation } from '../formats/compare-openapi/contract';
import { Shapes } from '../formats/compare-openapi/shapes';
import type { ImportSource } from '../formats/import/importer';
import { openapi } from '../formats/import/openapi';
import { Description } from '../formats/import/openapi/description';
import { neighboursOf } from '../formats/import/openapi/neighbours';
import { ConversionError, Notes } from '../formats/outcome';
import { splitAction } from '../model/action';
import { groupBy } from '../model/group-by';
import { parseReference } from '../model/names';
import type { HttpService, Synopsis } from '../model/types';
import { asWritten } from './read-back';
import { checkSamples } from './samples';
import { updateService } from './services';
import { type Offer, preferring, type Source, type SourceSpec, type Subject } from './source';

/** A path without its server, its placeholders' names and a last slash. A fixed part of the query counts too. */
function pathOf(action: string): string {
  const { path, query } = splitAction(action.normalize());
  const fixed = query.filter(([, value]) => !value.includes('{')).map((pair) => pair.join('='));
  return path.replace(/\{[^{}]*\}/g, '{}').replace(/\/$/, '') + (fixed.length > 0 ? `?${fixed.sort().join('&')}` : '');
}

const keyOf = (method: string, path: string): string => `${method} ${path}`.toLowerCase();

/**
 * A document may have another base path than the source, such as `/v1` for `/v2`. This finds the start of a path that
 * the most services have before an operation's own path.
 */
function commonBase(
  services: readonly HttpService[],
  has: (method: string, path: string) => boolean,
): string | undefined {
  const bases = services.flatMap(({ method, action }) => {
    const path = pathOf(action);
    const cuts = [...path.matchAll(/\/|$/g)]
      .map(({ index }) => index)
      .filter((index) => !path.slice(0, index).includes('{'));
    return cuts
      .filter((index) => has(method, path.slice(index)))
      .slice(0, 1)
      .map((index) => path.slice(0, index).toLowerCase());
  });
  const [base, found] = [...groupBy(bases, String)].sort((a, b) => b[1].length - a[1].length).at(0) ?? [];
  return base === '' || (found?.length ?? 0) > 1 || /\/(?:api|rest|v\d[\d.]*)$/.test(base ?? '') ? base : undefined;
}

/** An OpenAPI description as a source of HTTP services. It is split by those tags for which the catalog has a subsystem. */
export function operationsIn(spec: SourceSpec, input: ImportSource, catalog: Catalog, notes: Notes): Source {
  const { system: ref } = parseReference(spec.ref);
  const splits = (name: string): boolean => catalog.resolve({ system: `${ref}.${name}` }) !== undefined;
  const imported = asWritten(openapi.read({ ...input, options: { splits } }, notes).systems, spec);
  const systems = new Map(imported.map((system) => [ref + system.refname.slice(imported[0].refname.length), system]));
  const apis = [...systems].flatMap(([home, system]) => system.apis.map((api) => ({ home, api })));
  if (apis.length === 0) throw new ConversionError(`${spec.input.shown}: it has no operation`);
  const { operations, failures } = contractOf(
    new Description(input.text, spec.input.shown, neighboursOf(input), new Notes()),
  );
  const shapes = { request: new Shapes('request'), response: new Shapes('response') };
  const all = apis.map(({ api, home }) => {
    const [service, operation] = [api.synopsis[0] as HttpService, operations.get(api.refname)!];
    const isIncomplete = operation.details['unread parameters'] !== undefined || hasUnreadPart(operation);
    const offer: Offer = {
      api,
      home,
      names: [api.refname],
      doubt: isIncomplete
        ? `${spec.input.shown}: ${[...failures].at(0) ?? 'a remote reference was not fetched'}`
        : undefined,
      update(subject) {
        updateService(subject as Subject<HttpService>, service);
        if (subject.editor.edits.length === 0) checkSamples(subject as Subject<HttpService>, operation, shapes);
      },
    };
    return { offer, service, operation };
  });
  const byFullPath = groupBy(all, ({ service }) => keyOf(service.method, pathOf(service.action)));
  const byOwnPath = groupBy(all, ({ service, operation }) => keyOf(service.method, pathOf(operation.path)));
  return {
    spec,
    noun: 'operation',
    systems,
    offers: all.map(({ offer }) => offer),
    speaksFor: ({ kind }) => kind === 'httpservice',
    renamedTo: (_, { refname }) => all.find(({ offer }) => offer.api.refname === refname)?.offer,
    finder(synopses) {
      const base = commonBase(synopses as HttpService[], (method, path) => byOwnPath.has(keyOf(method, path)));
      return (synopsis: Synopsis, { refname }) => {
        const { method, action } = synopsis as HttpService;
        const path = pathOf(action);
        const own =
          base !== undefined && path.toLowerCase().startsWith(base)
            ? byOwnPath.get(keyOf(method, path.slice(base.length)))
            : undefined;
        // A webhook has no path, so only its name tells it from another.
        const found = (byFullPath.get(keyOf(method, path)) ?? own ?? []).filter(
          ({ operation }) => operation.isWebhook === action.startsWith('{+webhookUrl}'),
        );
        return preferring(
          found,
          ({ service }) => pathOf(service.action) === path,
          ({ service }) => service.action === action,
          ({ offer }) => offer.api.refname === refname,
        ).map(({ offer }) => offer);
      };
    },
  };
}

/** Whether a `$ref` that leads nowhere stands for its body, a response or a schema of theirs. */
function hasUnreadPart({ body, responses, details }: Operation): boolean {
  const isUnread = (part: unknown): boolean => typeof part === 'object' && part !== null && '$ref' in part;
  return (
    isUnread(details) ||
    [body, ...responses.values()].some(
      (each) => isUnread(each.details) || [...each.content.values()].some(({ schema }) => isUnread(schema)),
    )
  );
}
