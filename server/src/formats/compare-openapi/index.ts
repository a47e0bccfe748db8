import type { Contracts } from '../../changes/comparison';
import type { ImportSource } from '../import/importer';
import { Description } from '../import/openapi/description';
import { neighboursOf } from '../import/openapi/neighbours';
import { Notes } from '../outcome';
import { type Contract, contractOf } from './contract';
import { lineFinder } from './lines';
import { Equality } from './linked';
import { OperationComparison } from './operations';
import { Shapes } from './shapes';

/** An OpenAPI file as one side of a comparison. */
export interface OpenApiFile {
  readonly contract: Contract;
  /** The line of an API's operation, or with no API that of the description as a whole. */
  lineOf(api: string | undefined): number;
}

/** The file must have been imported first, as that reports its errors and remarks. */
export function readOpenApiFile(source: ImportSource): OpenApiFile {
  const contract = contractOf(new Description(source.text, source.input.shown, neighboursOf(source), new Notes()));
  const lineAt = lineFinder(source.text);
  return {
    contract,
    lineOf(api) {
      const operation = contract.operations.get(api ?? '');
      if (!operation) return lineAt(['info']);
      return lineAt([operation.isWebhook ? 'webhooks' : 'paths', operation.path, operation.method, 'operationId']);
    },
  };
}

export function contractsOf({ contract: old }: OpenApiFile, { contract: now }: OpenApiFile): Contracts {
  const equality = new Equality();
  const shapes = { request: new Shapes('request'), response: new Shapes('response') };
  const routesOf = ({ operations }: Contract): Map<string, string> =>
    new Map(
      [...operations].map(([name, { method, path }]) => [name, `${method} ${path.replace(/\{[^{}]*\}/g, '{}')}`]),
    );
  return {
    routes: [routesOf(old), routesOf(now)],
    compareApis: (before, after) =>
      new OperationComparison(
        old.operations.get(before.refname)!,
        now.operations.get(after.refname)!,
        shapes,
        equality,
      ).run(before, after),
    otherDifferences: () =>
      Object.keys({ ...old.details, ...now.details }).filter(
        (key) => !equality.isSame(old.details[key], now.details[key]),
      ),
  };
}
