import { type Address, formatReference, parseReference } from './names';
import type { Apidoc, Dataflow, HttpService, Response, Synopsis } from './types';

/** The dataflow of a `uses`. It is undefined if the `uses` states none and the API that it names is not known. */
export function dataflowOf(
  stated: Dataflow | undefined,
  target: Address,
  ofApi: Dataflow | undefined,
): Dataflow | undefined {
  return stated ?? (target.api === undefined ? 'both' : ofApi);
}

export function classesOf(written: readonly string[], isServer: boolean, isClient: boolean): string[] {
  return [...new Set([...written, ...(isServer ? ['server'] : []), ...(isClient ? ['client'] : [])])];
}

/** Adds what follows from the systems of one document taken together. */
export function withDerivedValues({ systems }: Apidoc): Apidoc {
  const used = new Set(systems.flatMap((system) => system.uses.map(({ ref }) => parseReference(ref).system)));
  const dataflows = new Map(
    systems.flatMap((system) =>
      system.apis.map((api) => [formatReference({ system: system.refname, api: api.refname }), api.dataflow]),
    ),
  );
  return {
    systems: systems.map((system) => ({
      ...system,
      classes: classesOf(system.classes, system.apis.length > 0 || used.has(system.refname), system.uses.length > 0),
      uses: system.uses.map((uses) => ({
        ...uses,
        dataflow: dataflowOf(uses.dataflow, parseReference(uses.ref), dataflows.get(uses.ref)),
      })),
    })),
  };
}

/** The media type of a request or a response, which either its attribute or its Content-Type header may give. */
export function contentTypeOf(message: HttpService | Response): string | undefined {
  return message.contentType ?? message.headers.find(({ name }) => name.toLowerCase() === 'content-type')?.value;
}

/** A one-line summary of a synopsis, such as `GET /people/{id}`. */
export function synopsisLine(synopsis: Synopsis): string {
  switch (synopsis.kind) {
    case 'httpservice':
      return `${synopsis.method} ${synopsis.action}`;
    case 'file':
      return `file ${synopsis.host}:${synopsis.path}`;
    case 'dbtable':
    case 'dbview':
      return `${synopsis.kind.slice(2)} ${synopsis.database ? `${synopsis.database}.` : ''}${synopsis.viewname}`;
    case 'command':
      return `$ ${synopsis.text.split('\n')[0]}`;
    case 'funcsynopsis':
      return synopsis.prototypes.at(-1)?.split('\n')[0] ?? 'function';
    case 'other':
      return synopsis.name;
  }
}
