import { nfc } from '../syntax/characters';
import { SCHEME } from '../syntax/prose/references';
import { type Element, textOf, type Tree } from '../syntax/tree';
import { placeholdersOf } from '../syntax/uri-template';
import { fieldMarkOf } from './conventions';
import { isStatusCode, STATUS_PHRASES } from './http';
import { enumValues } from './param-types';
import { ProseCache, proseOf } from './prose';
import { defaultOf } from './schema';
import { blockOf, collapse, markupOf } from './text';
import type {
  Api,
  Apidoc,
  Column,
  DataFile,
  Dataflow,
  Header,
  HttpService,
  Param,
  Response,
  Synopsis,
  System,
} from './types';

/** The model of a tree, as far as it can be read. */
export function buildModel(tree: Tree): Apidoc {
  const cache = new ProseCache();
  return { systems: systemElements(tree).map((system) => buildSystem(system, cache)) };
}

export function systemElements(tree: Tree): Element[] {
  return tree.root.elements('apidoc').flatMap((apidoc) => apidoc.elements('system'));
}

/** The attribute's value, or else the schema's default. */
function valueOf(element: Element, attribute: string): string {
  return element.value(attribute) || (defaultOf(element.name, attribute) ?? '');
}

function lineOf(element: Element | undefined): string {
  return element ? collapse(textOf(element)) : '';
}

export function statedDataflow(element: Element): Dataflow | undefined {
  const value = element.value('dataflow');
  return value === 'pull' || value === 'push' || value === 'both' ? value : undefined;
}

export function buildSystem(
  system: Element,
  cache: ProseCache,
  apis: Api[] = system.elements('api').map((api) => buildApi(api, cache)),
): System {
  return {
    refname: nfc(valueOf(system, 'refname')),
    cmdb: system.value('cmdb') || undefined,
    abstract: lineOf(system.child('abstract')),
    classes: [...new Set(system.elements('class').map((element) => nfc(valueOf(element, 'name'))))].filter(Boolean),
    uses: system.elements('uses').map((uses) => {
      const ref = nfc(valueOf(uses, 'ref'));
      return {
        ref: ref.startsWith(SCHEME) ? ref.slice(SCHEME.length) : ref,
        dataflow: statedDataflow(uses),
        text: lineOf(uses),
      };
    }),
    links: system
      .elements('link')
      .map((link) => ({ href: valueOf(link, 'href'), role: link.value('role'), text: lineOf(link) })),
    description: proseOf(system.child('description'), cache),
    apis,
  };
}

export function buildApi(api: Element, cache: ProseCache): Api {
  return {
    refname: nfc(valueOf(api, 'refname')),
    dataflow: statedDataflow(api) ?? 'pull',
    abstract: lineOf(api.child('abstract')),
    synopsis: buildSynopses(api),
    description: proseOf(api.child('description'), cache),
    examples: proseOf(api.child('examples'), cache),
  };
}

export function buildSynopses(api: Element): Synopsis[] {
  const refname = nfc(valueOf(api, 'refname'));
  return (api.child('synopsis')?.elements() ?? []).map((element) => buildSynopsis(element, refname));
}

function buildSynopsis(element: Element, refname: string): Synopsis {
  switch (element.name) {
    case 'httpservice':
      return buildHttpService(element);
    case 'file':
      return buildFile(element, refname);
    case 'dbtable':
    case 'dbview':
      return {
        kind: element.name,
        database: element.value('database'),
        viewname: element.value('viewname') || refname,
        columns: columnsOf(element),
      };
    case 'command':
      return { kind: 'command', text: blockOf(element) };
    case 'funcsynopsis':
      return { kind: 'funcsynopsis', prototypes: prototypesOf(element), xml: markupOf([element]) };
    default:
      return { kind: 'other', name: element.name, xml: markupOf([element]) };
  }
}

export function buildHttpService(service: Element): HttpService {
  const action = valueOf(service, 'action');
  const method = valueOf(service, 'method').toUpperCase();
  const placeholders = new Set(placeholdersOf(action).map(({ name }) => name));
  const params = service.elements('param').map((param): Param => {
    const name = nfc(valueOf(param, 'name'));
    const type = valueOf(param, 'type');
    const preset = param.value('default');
    const optional = preset !== undefined || param.value('optional') === 'true';
    const text = lineOf(param);
    const isField = method === 'POST' || (fieldMarkOf(text) !== undefined && method !== 'GET' && method !== 'HEAD');
    const place = placeholders.has(name) ? 'url' : isField ? 'body' : 'query';
    return { name, type, values: enumValues(type), default: preset, optional, in: place, text };
  });
  for (const { name } of params) placeholders.delete(name);
  for (const name of placeholders) params.push({ name, type: 'string', optional: false, in: 'url', text: '' });
  return {
    kind: 'httpservice',
    action,
    method,
    enctype: valueOf(service, 'enctype'),
    ...messageOf(service),
    params,
    responses: service.elements('httpresponse').map(buildResponse),
  };
}

function buildResponse(response: Element): Response {
  const stated = valueOf(response, 'code');
  const code = isStatusCode(stated) ? Number(stated) : 0;
  const message = response.value('message') ?? STATUS_PHRASES.get(code) ?? '';
  return { code, message, label: response.value('label'), ...messageOf(response) };
}

/** What requests and responses have in common. */
function messageOf(element: Element): { contentType?: string; headers: Header[]; content?: string } {
  const content = element.child('content');
  return {
    contentType: element.value('content-type') || undefined,
    headers: element.elements('httpheader').map((header) => ({ name: valueOf(header, 'name'), value: lineOf(header) })),
    content: content && blockOf(content),
  };
}

export function defaultFileType(file: { csv?: unknown; xml?: unknown }): string {
  return file.csv ? 'text/csv' : file.xml ? 'text/xml' : 'text/plain';
}

function buildFile(file: Element, refname: string): DataFile {
  const [content, csv, xml] = ['content', 'csv-file', 'xml-file'].map((name) => file.child(name));
  return {
    kind: 'file',
    host: valueOf(file, 'host'),
    path: file.value('path') || refname,
    contentType: file.value('content-type') || defaultFileType({ csv, xml }),
    charset: valueOf(file, 'charset'),
    content: content && blockOf(content),
    csv: csv && {
      separator: valueOf(csv, 'separator'),
      eol: valueOf(csv, 'eol'),
      escape: csv.value('escape') ?? valueOf(csv, 'escape'),
      columns: columnsOf(csv),
    },
    xml: xml && { schema: xml.value('schema'), xhtml: markupOf(xml.children).trim() },
  };
}

function columnsOf(parent: Element): Column[] {
  return parent
    .elements('column')
    .map((column) => ({ name: valueOf(column, 'name'), type: valueOf(column, 'type'), text: lineOf(column) }));
}

function prototypesOf(funcsynopsis: Element): string[] {
  const prototypes = funcsynopsis.elements('funcprototype').map((prototype) => {
    const parameters = prototype.elements().flatMap((part) => {
      if (part.name === 'paramdef') return [lineOf(part)];
      return part.name === 'void' ? ['void'] : part.name === 'varargs' ? ['...'] : [];
    });
    return `${lineOf(prototype.child('funcdef'))}(${parameters.join(', ')});`;
  });
  const info = funcsynopsis.elements('funcsynopsisinfo').map(blockOf);
  return prototypes.length + info.length > 0 ? [...info, ...prototypes] : [blockOf(funcsynopsis)].filter(Boolean);
}
