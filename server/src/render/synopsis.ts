import { blanksIn, fieldMarkOf, isUpload } from '../model/conventions';
import { contentTypeOf } from '../model/derived';
import type { Column, DataFile, Header, HttpService, Param, Response, Synopsis } from '../model/types';
import { encodingOfParams } from '../shared/calls/body';
import { exampleCurl } from '../shared/calls/example';
import { languageOf, sample } from '../shared/highlight';
import { type Content, h, type Html, joined } from '../shared/html';
import type { Element } from '../syntax/tree';
import { readUriTemplate } from '../syntax/uri-template';
import { code, facts, type Page, source, table } from './page';
import { renderProse } from './prose';

export function renderSynopsis(page: Page, synopsis: Synopsis, element: Element | undefined, level: number): Html {
  const card = (tag: string, title: Content, body: Content, tone: string = synopsis.kind): Html =>
    h`<div class="synopsis"${source(page, element)}><div class="signature"><span class="tag" data-tone="${tone}">${tag}</span> ${title}</div>${body}</div>`;
  switch (synopsis.kind) {
    case 'httpservice':
      return card(
        synopsis.method,
        h`<code>${actionOf(synopsis.action)}</code>`,
        httpService(page, synopsis, element),
        synopsis.method,
      );
    case 'file':
      return card('File', code(synopsis.path), file(page, synopsis, element, level));
    case 'dbtable':
    case 'dbview':
      return card(synopsis.kind === 'dbtable' ? 'Table' : 'View', code(synopsis.viewname), [
        facts([['Database', code(synopsis.database)]]),
        columns(page, synopsis.columns, element),
      ]);
    case 'command':
      return card('Command', undefined, sample(synopsis.text, 'bash'));
    case 'funcsynopsis':
      return card(
        synopsis.xml.includes('<funcprototype') ? 'Function' : 'Syntax',
        undefined,
        sample(synopsis.prototypes.join('\n'), 'c'),
      );
    case 'other':
      return card(synopsis.name, undefined, sample(synopsis.xml, 'xml'));
  }
}

function actionOf(action: string): Content[] {
  let position = 0;
  const parts = readUriTemplate(action).expressions.map(({ start, end }) => {
    const part = h`${action.slice(position, start)}<var>${action.slice(start, end)}</var>`;
    position = end;
    return part;
  });
  return [parts, action.slice(position)];
}

function headersOf(headers: readonly Header[], isSent: boolean = false): Content {
  return facts(
    headers.map(({ name, value }) => [
      name,
      value
        ? h`${code(value)}${blanksIn([{ name, value }]).length > 0 && isSent && h` required`}`
        : h`<span class="muted">any value</span>`,
    ]),
  );
}

function paramCells(param: Param): Content[] {
  const preset =
    param.default !== undefined && h` <span class="default">default ${code(param.default) || 'empty'}</span>`;
  return [
    h`<code>${param.name}</code>`,
    isUpload(param)
      ? 'file'
      : param.values
        ? joined(param.values.map(code), h`<span class="muted"> | </span>`)
        : param.type,
    { url: 'URL', query: 'query', body: 'body' }[param.in],
    param.optional ? h`<span class="muted">optional</span>${preset}` : 'required',
    param.in === 'body' ? param.text.slice(fieldMarkOf(param.text)?.length).trim() : param.text,
  ];
}

function httpService(page: Page, service: HttpService, element: Element | undefined): Content {
  const params = element?.elements('param');
  const responses = element?.elements('httpresponse');
  const curl = page.canCall ? undefined : exampleCurl(service);
  const hasBody = service.params.some((param) => param.in === 'body');
  return [
    facts([
      ['Content-Type', code(service.contentType)],
      ['Body encoding', hasBody && code(encodingOfParams(service) ?? service.enctype)],
    ]),
    headersOf(service.headers, true),
    table(
      'params',
      ['Parameter', 'Type', 'In', 'Use', 'Description'],
      service.params.map((param, index) => ({ cells: paramCells(param), attributes: source(page, params?.[index]) })),
    ),
    service.content &&
      h`<div class="part"${source(page, element?.child('content'))}><div class="muted">Request body</div>${sample(service.content, languageOf(contentTypeOf(service)))}</div>`,
    service.responses.map(
      (response, index) =>
        h`<div class="part response"${source(page, responses?.[index])}>${responseOf(response)}</div>`,
    ),
    curl && h`<div class="part"><div class="muted">With curl</div>${sample(curl, undefined)}</div>`,
    page.canCall &&
      h`<details class="part try" data-service="${JSON.stringify(service)}"><summary>Try it</summary></details>`,
  ];
}

function responseOf(response: Response): Html {
  const status = h`<span class="status" data-class="${Math.floor(response.code / 100)}">${response.code || '?'} ${response.message}</span>`;
  const label = response.label && h` <span>${response.label}</span>`;
  const type = response.contentType && h` <code class="muted">${response.contentType}</code>`;
  return h`<div class="status-line">${status}${label}${type}</div>${headersOf(response.headers)}${sample(response.content, languageOf(contentTypeOf(response)))}`;
}

function columns(page: Page, all: readonly Column[], parent: Element | undefined): Content {
  const elements = parent?.elements('column');
  const rows = all.map(({ name, type, text }, index) => ({
    cells: [h`<code>${name}</code>`, type, text],
    attributes: source(page, elements?.[index]),
  }));
  return table('columns', ['Column', 'Type', 'Description'], rows);
}

function visible(character: string | undefined): Content {
  return code(
    character?.replaceAll('\t', '\\t').replaceAll('\n', '\\n').replaceAll('\r', '\\r').replace(/^ $/, 'space'),
  );
}

function file(page: Page, data: DataFile, element: Element | undefined, level: number): Content {
  const { csv, xml } = data;
  return [
    facts([
      ['Host', code(data.host)],
      ['Content-Type', code(data.contentType)],
      ['Charset', code(data.charset)],
      ['Separator', visible(csv?.separator)],
      ['End of line', visible(csv?.eol)],
      ['Escape', visible(csv?.escape)],
      ['Schema', code(xml?.schema)],
    ]),
    sample(data.content, languageOf(data.contentType)),
    csv && columns(page, csv.columns, element?.child('csv-file')),
    xml && renderProse(page, { format: 'xhtml', text: xml.xhtml }, element?.child('xml-file'), level),
  ];
}
