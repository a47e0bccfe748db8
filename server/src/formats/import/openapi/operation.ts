import { isStatusCode } from '../../../model/http';
import { collapse } from '../../../model/text';
import type { Api, Header, HttpService, Param, Response } from '../../../model/types';
import { freeName } from '../../../rules/rule';
import { codeSpan } from '../../../syntax/prose/escape';
import { placeholdersOf } from '../../../syntax/uri-template';
import * as draft from '../drafting';
import { bodiesOf, type Body, furtherExamples, jsonFirst, sampleOf, swaggerBodiesOf } from './bodies';
import { blankFor, credentialsOf } from './credentials';
import { type Description, type Json, list, object, text } from './description';
import { paramOf, schemaOf, splitWords, withoutMarkup } from './params';
import { SCHEMA_FIELDS, type Schemas } from './schemas';

export interface Operation {
  readonly method: string;
  /** With the server's URL before the path. */
  readonly url: string;
  readonly source: Json;
  /** The path's parameters. */
  readonly shared: unknown;
  /** False for a webhook, where the system is the caller. */
  readonly needsCredentials: boolean;
  /** Markdown paragraphs that the path or the whole description adds. */
  readonly context: readonly string[];
}

export const FORM = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)/;
const MAX_LABEL = 100;
const MAX_REPEATED_FIELDS = 50;
const PLACEHOLDER_NAME = /^[^\s{},*:+#./;?&][^\s{},*:]*$/;

/** Turns one operation into an API. What the synopsis cannot hold is gathered for the description. */
export class OperationReader {
  private readonly params = new Map<string, Param>();
  private readonly headers: Header[] = [];
  private readonly otherParams: string[][] = [];
  private readonly sections: string[] = [];
  private readonly examples: string[] = [];
  private action: string;

  constructor(
    private readonly description: Description,
    private readonly schemas: Schemas,
    private readonly operation: Operation,
  ) {
    this.action = operation.url;
  }

  read(refname: string): Api {
    const { source, method, context } = this.operation;
    this.description.noteRest(
      source,
      'an operation',
      'operationId summary description tags deprecated externalDocs parameters requestBody responses security servers consumes produces schemes',
    );
    this.description.spend(20);
    const body = this.readParameters();
    const responses = this.readResponses();
    const service = draft.service(method, this.action, {
      ...body,
      params: [...this.params.values()],
      headers: this.headers,
      responses,
    });

    const [summary, long] = [text(source.summary) ?? '', text(source.description) ?? ''];
    const { abstract, isAll } = draft.firstSentence(summary || withoutMarkup(long));
    const tags = list(source.tags).flatMap((tag) => text(tag) ?? []);
    const description = draft.paragraphs(
      source.deprecated === true && '**Deprecated.**',
      !isAll && draft.plainText(summary),
      collapse(long) !== abstract && draft.foreignMarkdown(long),
      ...context,
      ...new Set(this.gaps()),
      tags.length > 0 && `Tags: ${tags.map((tag) => draft.escaped(tag).replaceAll(',', '\\,')).join(', ')}.`,
      draft.titled('Other parameters', draft.table(['Name', 'In', 'Type', 'Use', 'Description'], this.otherParams)),
      ...this.sections,
    );
    return draft.api(
      refname,
      abstract || `${method.toUpperCase()} ${this.operation.url}`,
      [service],
      description,
      draft.paragraphs(...this.examples),
    );
  }

  /** Names the parameters, bodies and responses that could not be read, so that the API does not look complete. */
  private gaps(): string[] {
    const { source, shared } = this.operation;
    const withSchemas = (what: string, value: unknown): [string, unknown][] => {
      const holder = this.description.resolve(value);
      const bodies = [holder, ...Object.values(object(holder.content))];
      return [
        [what, value],
        ...bodies.map((each): [string, unknown] => [`the schema of ${what}`, object(each).schema]),
      ];
    };
    const parts: (readonly [string, unknown])[] = [
      ...[...list(shared), ...list(source.parameters)].map((each) => ['a parameter', each] as const),
      ...withSchemas('the request body', source.requestBody),
      ['the responses', source.responses],
      ...Object.entries(this.description.resolve(source.responses)).flatMap(([code, each]) =>
        withSchemas(`response ${code}`, each),
      ),
    ];
    return parts.flatMap(([what, value]) =>
      this.description.failureOf(value) === undefined
        ? []
        : `**Not imported:** ${draft.escaped(what)}, from ${codeSpan(String(object(value).$ref))}.`,
    );
  }

  /** Makes a param. Nested fields of its schema go into the API's description. */
  private paramOf(name: string, holder: Json, required: boolean): Param {
    const schema = schemaOf(holder);
    const fields = this.schemas.fields(schema === holder ? { items: holder.items } : schema);
    // A param's text is one line of plain words, so it gets only the first paragraph.
    const { rest } = splitWords(text(holder.description ?? this.schemas.merged(schema).description) ?? '');
    const details = draft.paragraphs(draft.foreignMarkdown(rest), fields);
    if (details) this.sections.push(draft.titled(`Details of ${codeSpan(name)}`, details));
    return paramOf(this.description, this.schemas, name, holder, required);
  }

  private get canSendForm(): boolean {
    return !['get', 'head'].includes(this.operation.method);
  }

  /** Marks an upload. For other methods than POST it marks every field, which would otherwise count as part of the query. */
  private asField(param: Param, schema: unknown): Param {
    const own = this.schemas.merged(schema);
    const isFile = [own, this.schemas.merged(own.items)].some(
      ({ type, format, contentMediaType, contentEncoding }) =>
        type === 'file' || format === 'binary' || (contentMediaType !== undefined && contentEncoding === undefined),
    );
    const mark = isFile ? '(file)' : this.operation.method === 'post' ? '' : '(form)';
    const words = isFile ? param.text.replace(/(?:Type: file|Constraints: format binary)(?:\.|$)/g, '') : param.text;
    return { ...param, text: collapse(`${mark} ${words}`) };
  }

  private tabulate(param: Param, place: string): void {
    if (!param.optional && ['query', 'body', 'formData'].includes(place))
      this.description.notes.add(
        `the required parameter "${param.name}" is only in a table, so the curl command lacks it`,
      );
    const use =
      param.default === undefined ? (param.optional ? 'optional' : 'required') : `default ${codeSpan(param.default)}`;
    this.otherParams.push([
      codeSpan(param.name),
      draft.escaped(place),
      draft.escaped(param.type),
      use,
      draft.escaped(param.text),
    ]);
  }

  private add(param: Param, place: string): boolean {
    if (this.params.has(param.name) || param.name.trim() === '') this.tabulate(param, place);
    else this.params.set(param.name, param);
    return this.params.get(param.name) === param;
  }

  /** No one value is right for a required `deepObject`, so each of its fields becomes a parameter: `filter[name]`. */
  private fieldsOfDeepObject(parameter: Json): Json[] | undefined {
    if (parameter.style !== 'deepObject' || parameter.required !== true || this.operation.method === 'post')
      return undefined;
    const schema = this.schemas.merged(parameter.schema);
    const required = list(schema.required);
    const fields = this.schemas.propertiesFor(schema, 'request').map(([name, field], index) => ({
      name: `${text(parameter.name)}[${name}]`,
      in: 'query',
      description: this.schemas.merged(field).description ?? parameter.description,
      required: required.length > 0 ? required.includes(name) : index === 0,
      schema: field,
    }));
    return fields.length > 0 ? fields : undefined;
  }

  private readParameters(): Partial<HttpService> {
    const { description } = this;
    const { source, shared, method } = this.operation;
    const credentials = credentialsOf(description, this.operation.needsCredentials ? source : { security: [] });
    const all = [...list(shared), ...list(source.parameters), ...credentials.parameters]
      .map((each) => description.resolve(each))
      .filter((each) => text(each.name) !== undefined)
      .flatMap((each) => this.fieldsOfDeepObject(each) ?? [each]);
    const parameters = [...new Map(all.map((each) => [`${text(each.in)} ${text(each.name)}`, each])).values()];
    const queryNames = new Set(parameters.filter((each) => each.in !== 'path').map((each) => text(each.name)!));
    const forms = Object.entries(object(description.resolve(source.requestBody).content)).filter(([type]) =>
      FORM.test(type),
    );
    for (const [, media] of forms)
      for (const name of Object.keys(object(this.schemas.ofForm(object(media).schema).properties)))
        queryNames.add(name.normalize());
    const [inQuery, cookies]: string[][] = [[], []];
    for (const parameter of parameters.filter((each) => each.in !== 'body')) {
      description.noteRest(parameter, 'a parameter', `name in schema content ${SCHEMA_FIELDS}`);
      const place = text(parameter.in) ?? 'query';
      let name = text(parameter.name)!.normalize();
      if (place === 'path' && (queryNames.has(name) || !PLACEHOLDER_NAME.test(name))) {
        // A placeholder's name is never sent, unlike a query parameter's, so the placeholder is the one to rename.
        const renamed = freeName(draft.slug(name) || 'path', (each) => queryNames.has(each) || this.params.has(each));
        this.action = this.action.replaceAll(`{${name}}`, `{${renamed}}`);
        name = renamed;
      }
      const param = this.paramOf(name, parameter, place === 'path' || parameter.required === true);
      if (place === 'header' && name.toLowerCase() !== 'content-type' && name.trim() !== '')
        this.headers.push({
          name,
          value: param.default ?? (param.optional ? '' : (/^enum\(([^,]*)\)$/.exec(param.type)?.[1] ?? blankFor(name))),
        });
      if (place === 'cookie' && !param.optional) cookies.push(`${name}=${blankFor(name)}`);
      const fits =
        place === 'path'
          ? placeholdersOf(this.action).some((each) => each.name === name)
          : place === 'query'
            ? method !== 'post' || PLACEHOLDER_NAME.test(name)
            : place === 'formData' && this.canSendForm;
      if (!fits) this.tabulate(param, place);
      else if (this.add(place === 'formData' ? this.asField(param, parameter) : param, place) && place === 'query')
        inQuery.push(name);
    }
    for (const header of [
      ...credentials.headers,
      ...(cookies.length > 0 ? [{ name: 'Cookie', value: cookies.join('; ') }] : []),
    ]) {
      const index = this.headers.findIndex(({ name }) => name.toLowerCase() === header.name.toLowerCase());
      this.headers.splice(index < 0 ? this.headers.length : index, 1, header);
    }
    // The params of a POST go in its body unless the action has a place for them.
    if (method === 'post' && inQuery.length > 0)
      this.action += `{${this.action.includes('?') ? '&' : '?'}${inQuery.join(',')}}`;

    const consumes = source.consumes ?? description.root.consumes;
    if (this.canSendForm && parameters.some((each) => each.in === 'formData')) {
      const hasFile = parameters.some(({ type }) => type === 'file');
      const enctype = hasFile
        ? 'multipart/form-data'
        : list(consumes)
            .map(text)
            .find((type) => type && FORM.test(type));
      return this.formOf(enctype);
    }
    const holder = parameters.find((each) => each.in === 'body') ?? description.resolve(source.requestBody);
    description.noteRest(holder, 'a request body', 'name in description required content schema examples');
    return this.readBody(
      holder,
      jsonFirst(
        description.isSwagger ? swaggerBodiesOf(description, holder, consumes) : bodiesOf(description, holder.content),
      ),
    );
  }

  private readBody(holder: Json, bodies: readonly Body[]): Partial<HttpService> {
    const body = bodies.at(0);
    if (!body) return {};
    const schema = FORM.test(body.type) ? this.schemas.ofForm(body.schema) : this.schemas.merged(body.schema);
    const isForm = this.canSendForm && FORM.test(body.type) && schema.properties !== undefined;
    const summary = `${holder.required === true ? 'Required' : 'Optional'}: ${bodies.map((each) => `${this.schemas.label(each.schema)} as ${codeSpan(each.type)}`).join(', or ')}.`;
    this.sections.push(
      draft.titled(
        'Request body',
        draft.paragraphs(
          draft.foreignMarkdown(text(holder.description) ?? ''),
          summary,
          isForm && this.schemas.remarks(object(body.schema)),
          ...this.inlineSchemas(bodies.slice(isForm ? 1 : 0)),
          !isForm && object(body.schema).$ref !== undefined && this.fieldsToSend(schema),
        ),
      ),
    );
    this.keepExamples(bodies, isForm ? undefined : body, 'Request');
    if (!isForm) return { contentType: body.type, content: sampleOf(this.description, this.schemas, body, 'request') };
    for (const [name, property] of this.schemas.propertiesFor(schema, 'request'))
      this.add(
        this.asField(
          this.paramOf(name.normalize(), { schema: property }, list(schema.required).includes(name)),
          property,
        ),
        'body',
      );
    return this.formOf(body.type);
  }

  /** `enctype` counts only for POST. */
  private formOf(type: string | undefined): Partial<HttpService> {
    if (this.operation.method === 'post') return type ? { enctype: type } : {};
    return { contentType: type ?? 'application/x-www-form-urlencoded' };
  }

  /** Describes only inline schemas. Named ones are described once, in the system's description. */
  private inlineSchemas(bodies: readonly Body[]): string[] {
    return [
      ...new Set(
        bodies.map(({ schema }) => draft.paragraphs(this.schemas.remarks(object(schema)), this.schemas.fields(schema))),
      ),
    ].filter(Boolean);
  }

  /** Repeats a named schema's fields, as whoever writes a request needs them on the same page. */
  private fieldsToSend(schema: Json): string {
    const properties = this.schemas.propertiesFor(schema, 'request');
    const required = list(schema.required).filter((name) => properties.some(([each]) => each === name));
    return properties.length > MAX_REPEATED_FIELDS
      ? ''
      : this.schemas.fields({ properties: Object.fromEntries(properties), required });
  }

  private keepExamples(bodies: readonly Body[], sampled: Body | undefined | 'all', title: string): void {
    const rest = bodies.map((body) => {
      if (sampled !== 'all' && body !== sampled) return body;
      const [first, ...others] = body.examples;
      if (first?.isDescribed)
        this.examples.push(`${title}, ${codeSpan(body.type)}, in the synopsis: ${draft.escaped(first.name)}`);
      return { ...body, examples: others };
    });
    this.examples.push(...furtherExamples(this.description, rest, title));
  }

  private readResponses(): Response[] {
    const { description, schemas } = this;
    const { source } = this.operation;
    const rows: string[][] = [];
    const details: string[] = [];
    const responses = description.entries(source.responses, 'responses').flatMap(([code, value]): Response[] => {
      const answer = description.resolve(value);
      description.noteRest(answer, 'a response', 'description headers content schema examples');
      const bodies = jsonFirst(
        description.isSwagger
          ? swaggerBodiesOf(
              description,
              answer,
              source.produces ?? description.root.produces,
              Boolean(answer.schema ?? (code === '200' && source.produces)),
            )
          : bodiesOf(description, answer.content),
      );
      const meaning = text(answer.description) ?? '';
      const label = isStatusCode(code) && meaning.length <= MAX_LABEL ? collapse(meaning) : undefined;
      const types = [...new Set(bodies.filter(({ schema }) => schema).map(({ schema }) => schemas.label(schema)))].join(
        ', or ',
      );
      const media = isStatusCode(code) ? '' : bodies.map(({ type }) => ` ${codeSpan(type)}`).join('');
      if (label === undefined || types)
        rows.push([
          draft.escaped(code),
          types + media,
          label === undefined ? draft.foreignMarkdown(meaning) : draft.escaped(label),
        ]);
      details.push(...this.inlineSchemas(bodies).map((fields) => `In response ${draft.escaped(code)}:\n\n${fields}`));
      const headers = Object.entries(object(answer.headers))
        .map(([name, each]) => {
          const header = description.resolve(each);
          description.noteRest(header, 'a header', `schema content ${SCHEMA_FIELDS}`);
          const param = this.paramOf(name, header, header.required === true);
          this.tabulate(param, `header of response ${code}`);
          return { name, value: param.default ?? '' };
        })
        .filter(({ name }) => name.trim() !== '' && name.toLowerCase() !== 'content-type');
      this.keepExamples(bodies, isStatusCode(code) ? 'all' : undefined, `Response ${draft.escaped(code)}`);
      if (!isStatusCode(code)) return [];
      const plain = draft.response(Number(code), { headers });
      const labelled = {
        ...plain,
        label: label && label.toLowerCase().replace(/\.$/, '') !== plain.message.toLowerCase() ? label : undefined,
      };
      return bodies.length === 0
        ? [labelled]
        : bodies.map((body) => ({
            ...labelled,
            contentType: body.type,
            content: sampleOf(description, schemas, body, 'response'),
          }));
    });
    this.sections.push(
      draft.titled('Responses', draft.paragraphs(draft.table(['Status', 'Body', 'Meaning'], rows), ...details)),
    );
    return responses;
  }
}
