import type { Api, Apidoc } from '../../../model/types';
import { codeSpan, escapeMarkdown } from '../../../syntax/prose/escape';
import { scanMarkdown } from '../../../syntax/prose/scan';
import type { Notes } from '../../outcome';
import * as draft from '../drafting';
import type { Importer, ImportSource } from '../importer';
import { Description, type Json, list, object, show, text } from './description';
import { neighboursOf } from './neighbours';
import { OperationReader } from './operation';
import { type ListedOperation, operationsOf, type Server, serversOf } from './paths';
import { isSimple, SchemaNames } from './schema-names';
import { Schemas } from './schemas';
import { type Section, systemsOf } from './systems';

const WEBHOOK_URL = { name: 'webhookUrl', in: 'path', description: 'The URL that the user has given' };

function serverTable(servers: readonly Server[]): string {
  return draft.table(
    ['Server', 'Description'],
    servers.filter(({ url }) => url).map(({ url, remark }) => [codeSpan(url), remark]),
  );
}

function externalDocs(holder: Json): string {
  const docs = object(holder.externalDocs);
  return text(docs.url)
    ? draft.link(escapeMarkdown(text(docs.description) ?? 'More documentation'), text(docs.url)!)
    : '';
}

function securityOf(requirements: unknown): string {
  const ways = list(requirements).map((way) => {
    const schemes = Object.entries(object(way)).map(
      ([name, scopes]) =>
        codeSpan(name) + (list(scopes).length > 0 ? ` (${draft.escaped(list(scopes).map(text).join(', '))})` : ''),
    );
    return schemes.join(' and ') || 'none';
  });
  return ways.length > 0 ? `Authentication: ${ways.join(', or ')}.` : '';
}

/** Gives each schema a heading and its fields. Plain strings and numbers share one table, which comes first. */
function namedSchemas(schemas: Schemas, { all }: SchemaNames): Section[] {
  const [sections, simple]: [Section[], string[][]] = [[], []];
  for (const { name, schema, anchor } of all) {
    const [label, remarks] = [schemas.label(schema), schemas.remarks(schema)];
    const words = (): string =>
      draft.paragraphs(
        `#### ${draft.escaped(name)}`,
        remarks,
        label !== 'object' && `Type: ${label}.`,
        schemas.fields(schema),
      );
    if (isSimple(schema)) simple.push([codeSpan(name), label, remarks]);
    else sections.push({ anchor, text: words() });
  }
  return [{ text: draft.table(['Name', 'Type', 'Description'], simple) }, ...sections];
}

function apisOf(description: Description, schemas: Schemas, operations: readonly ListedOperation[]): Api[] {
  return operations.map(({ refname, method, path, isWebhook, item, source, ownServers, base }) => {
    const context = [
      isWebhook ? 'This is a webhook: the system sends this request to a URL that its user gives it.' : '',
      draft.plainText(text(item.summary) ?? ''),
      draft.foreignMarkdown(text(item.description) ?? ''),
      externalDocs(source),
      securityOf(source.security ?? description.root.security),
      ownServers && (ownServers.length > 1 || ownServers[0].remark) ? serverTable(ownServers) : '',
    ];
    return new OperationReader(description, schemas, {
      method,
      url: isWebhook ? '{+webhookUrl}' : base + path,
      source,
      shared: [...list(item.parameters), ...(isWebhook ? [WEBHOOK_URL] : [])],
      needsCredentials: !isWebhook,
      context,
    }).read(refname);
  });
}

function aboutOf(description: Description, info: Json): string {
  description.noteRest(info, 'info', 'title summary description version termsOfService contact license');
  const details = (value: unknown): string =>
    Object.values(object(value))
      .flatMap((each) => text(each) ?? [])
      .join(', ');
  const facts = {
    Title: text(info.title),
    Version: text(info.version),
    'Terms of service': text(info.termsOfService),
    Contact: details(info.contact),
    Licence: details(info.license),
  };
  return Object.entries(facts)
    .filter(([, value]) => value)
    .map(([name, value]) => `- ${name}: ${draft.escaped(value!)}`)
    .join('\n');
}

/** One system, with an API for each operation, unless it is split by tag. */
function readOpenApi(source: ImportSource, notes: Notes): Apidoc {
  const description = new Description(source.text, source.input.shown, neighboursOf(source), notes);
  const { root } = description;
  const [info, components] = [description.resolve(root.info), description.resolve(root.components)];
  const introduction = draft.foreignMarkdown(text(info.description) ?? '');
  const headings = [info, ...list(root.tags)].flatMap((each) =>
    scanMarkdown(text(object(each).description) ?? '').landmarks.map((landmark) => landmark.text),
  );
  const names = new SchemaNames(description, description.resolve(components.schemas ?? root.definitions), [
    ...headings,
    'About',
    'Servers',
    'Authentication',
    'Tags',
    'Schemas',
  ]);
  const schemas = new Schemas(description, names);
  description.noteRest(
    root,
    'the description',
    'openapi swagger info servers host basePath schemes consumes produces paths webhooks components definitions parameters responses security securityDefinitions tags externalDocs',
  );
  description.noteRest(
    components,
    'components',
    'schemas securitySchemes parameters responses requestBodies headers examples pathItems',
  );
  const operations = operationsOf(description);
  const apis = apisOf(description, schemas, operations);
  description.noteUnused();

  const tags = list(root.tags)
    .map((tag) => description.resolve(tag))
    .map((tag) => {
      description.noteRest(tag, 'a tag', 'name description externalDocs');
      const words = draft.foreignMarkdown(text(tag.description) ?? '');
      return [
        draft.escaped(text(tag.name) ?? ''),
        [words, externalDocs(tag)].filter(Boolean).join(draft.hasBlocks(words) ? '\n\n' : ' '),
      ];
    });
  const security = Object.entries(description.resolve(components.securitySchemes ?? root.securityDefinitions)).map(
    ([name, value]) => {
      const { description: words, ...rest } = description.resolve(value);
      return [
        codeSpan(name),
        Object.entries(rest)
          .map(([key, each]) => `${draft.escaped(key)} ${codeSpan(show(each, notes))}`)
          .join(', '),
        draft.foreignMarkdown(text(words) ?? ''),
      ];
    },
  );
  const prose = draft.paragraphs(
    introduction,
    externalDocs(root),
    draft.titled('About', aboutOf(description, info)),
    draft.titled('Servers', serverTable(serversOf(description, root))),
    draft.titled('Authentication', draft.table(['Scheme', 'Details', 'Description'], security)),
    draft.titled('Tags', draft.table(['Tag', 'Description'], tags)),
  );
  const title = text(info.title) ?? '';
  const whole = draft.system(draft.slug(title) || 'api', text(info.summary) ?? title, prose, apis);
  return {
    systems: systemsOf(
      {
        whole,
        operations,
        sections: namedSchemas(schemas, names),
        tags: list(root.tags).map((tag) => description.resolve(tag)),
      },
      source.options.splits,
      notes,
    ),
  };
}

export const openapi: Importer = {
  isUpdated: true,
  recognises: (source, root) =>
    root === undefined && (/^\s*\{/.test(source) || /^["']?(?:openapi|swagger)["']?\s*:/m.test(source)),
  read: readOpenApi,
};
