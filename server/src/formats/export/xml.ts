import { defaultFileType } from '../../model/build';
import { STATUS_PHRASES } from '../../model/http';
import { defaultOf } from '../../model/schema';
import type {
  Api,
  Apidoc,
  Column,
  DataFile,
  HttpService,
  Param,
  Prose,
  Response,
  Synopsis,
  System,
} from '../../model/types';
import { around, type Attributes, block, DECLARATION, leaf, parent, type XmlLines } from '../xml-lines';

/** Markup that the model does not hold: an API's synopsis with its comments, and a system's comment of checksums. */
export type WrittenMarkup = ReadonlyMap<Api | System, XmlLines>;

/** Leaves out the attributes that have their default value. */
function stated(element: string, attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([name, value]) => value !== defaultOf(element, name)));
}

function unless(value: string, derived: string | undefined): string | undefined {
  return value === derived ? undefined : value;
}

function prose(name: string, text: Prose | undefined): XmlLines {
  if (!text) return [];
  return text.format === 'markdown'
    ? block(name, text.text)
    : around(name, { format: text.text.includes('<') ? undefined : 'xhtml' }, text.text);
}

export function columnLines(all: readonly Column[]): XmlLines[] {
  return all.map(({ name, type, text }) => leaf('column', stated('column', { name, type }), text));
}

function message({ headers, content }: HttpService | Response): XmlLines[] {
  return [
    ...headers.map(({ name, value }) => leaf('httpheader', { name }, value)),
    content === undefined ? [] : block('content', content),
  ];
}

export function paramLines(param: Param): XmlLines {
  const optional = param.optional && param.default === undefined ? 'true' : undefined;
  return leaf(
    'param',
    stated('param', { name: param.name, type: param.type, default: param.default, optional }),
    param.text,
  );
}

export function responseLines(response: Response): XmlLines {
  const { code, label } = response;
  const attributes = {
    code: String(code),
    message: unless(response.message, STATUS_PHRASES.get(code) ?? ''),
    'content-type': response.contentType,
    label,
  };
  return parent('httpresponse', stated('httpresponse', attributes), message(response));
}

function httpService(service: HttpService): XmlLines {
  const { method, action, enctype, contentType } = service;
  return parent('httpservice', stated('httpservice', { method, action, enctype, 'content-type': contentType }), [
    ...message(service),
    ...service.params.map(paramLines),
    ...service.responses.map(responseLines),
  ]);
}

function file(data: DataFile, refname: string): XmlLines {
  const { host, charset, content, csv, xml } = data;
  const attributes = {
    host,
    path: unless(data.path, refname),
    'content-type': unless(data.contentType, defaultFileType(data)),
    charset,
  };
  return parent('file', stated('file', attributes), [
    content !== undefined && block('content', content),
    csv &&
      parent(
        'csv-file',
        stated('csv-file', { separator: csv.separator, eol: csv.eol, escape: csv.escape }),
        columnLines(csv.columns),
      ),
    xml && around('xml-file', { schema: xml.schema }, xml.xhtml),
  ]);
}

export function partLines(synopsis: Synopsis, refname: string): XmlLines {
  switch (synopsis.kind) {
    case 'httpservice':
      return httpService(synopsis);
    case 'file':
      return file(synopsis, refname);
    case 'dbtable':
    case 'dbview':
      return parent(
        synopsis.kind,
        { database: synopsis.database, viewname: unless(synopsis.viewname, refname) },
        columnLines(synopsis.columns),
      );
    case 'command':
      return block('command', synopsis.text);
    default:
      return [synopsis.xml];
  }
}

export function synopsisLines(api: Api, written?: WrittenMarkup): XmlLines {
  if (written?.has(api)) return written.get(api)!;
  return api.synopsis.length === 0
    ? []
    : parent(
        'synopsis',
        {},
        api.synopsis.map((each) => partLines(each, api.refname)),
      );
}

/** `class` and `uses`, which are XML in both forms. */
export function headLines({ classes, uses }: System): XmlLines {
  return [
    ...classes.flatMap((name) => leaf('class', { name })),
    ...uses.flatMap(({ ref, dataflow, text }) => leaf('uses', { ref, dataflow }, text)),
  ];
}

export function apiLines(api: Api, written?: WrittenMarkup): XmlLines {
  return parent('api', stated('api', { refname: api.refname, dataflow: api.dataflow }), [
    leaf('abstract', {}, api.abstract),
    synopsisLines(api, written),
    prose('description', api.description),
    prose('examples', api.examples),
  ]);
}

/** `source` is the Markdown file that the XML is a generated copy of. */
export function writeXml({ systems }: Apidoc, written?: WrittenMarkup, source?: string): string {
  const system = (each: System): XmlLines =>
    parent('system', { refname: each.refname, cmdb: each.cmdb }, [
      written?.get(each),
      leaf('abstract', {}, each.abstract),
      headLines(each),
      ...each.links.map(({ href, role, text }) => leaf('link', { href, role }, text)),
      prose('description', each.description),
      ...each.apis.map((api) => ['', ...apiLines(api, written)]),
    ]);
  const marker =
    source === undefined ? [] : [`<!-- Generated from ${source.replaceAll('--', '-%2D').replaceAll('--', '-%2D')} -->`];
  const body = parent(
    'apidoc',
    {},
    systems.map((each, index) => [...(index > 0 ? [''] : []), ...system(each)]),
  );
  return [DECLARATION, ...marker, ...body, ''].join('\n');
}
