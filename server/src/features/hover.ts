import { ownersOf } from '../catalog/config';
import { addressOf, declarationIn, elementOf, isDeprecated, type Target } from '../catalog/targets';
import { buildHttpService, buildSynopses } from '../model/build';
import { synopsisLine } from '../model/derived';
import { formatReference } from '../model/names';
import { proseOf } from '../model/prose';
import type { Reference } from '../model/references';
import { type AttributeSpec, type ElementType, SCHEMA } from '../model/schema';
import { collapse, fenced } from '../model/text';
import type { HttpService, Param } from '../model/types';
import { codeSpan, escapeMarkdown } from '../syntax/prose/escape';
import { closest, elementAt, type Span, touches } from '../syntax/tree';
import { userNames, usersOf } from './code-lenses';
import type { Context } from './common/context';
import { subjectAt } from './common/subject';

export interface Hover {
  readonly span: Span;
  /** Any text from the author is escaped. */
  readonly markdown: string;
}

const MAX_LISTED = 8;

function paragraphs(...parts: (string | undefined | false)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

function listed(names: readonly string[]): string {
  return (
    names.slice(0, MAX_LISTED).map(codeSpan).join(', ') +
    (names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '')
  );
}

export function hoverAt(context: Context, offset: number): Hover | undefined {
  const subject = subjectAt(context, offset);
  if (!subject) return schemaHoverAt(context, offset);
  const { span } = subject;
  if (subject.kind === 'param') {
    const service = buildHttpService(subject.service);
    return {
      span,
      markdown: describeParam(
        service.params.find(({ name }) => name === subject.name)!,
        service,
      ),
    };
  }
  if (subject.kind === 'declaration')
    return { span, markdown: describeTarget(context, { ...subject, document: context.document }) };
  const target = context.catalog.resolve(subject.address, context.document);
  return target && { span, markdown: describeTarget(context, target, subject.reference) };
}

function describeParam(param: Param, service: HttpService): string {
  const place = { url: 'in the URL', query: 'in the query', body: `in the body, as ${codeSpan(service.enctype)}` }[
    param.in
  ];
  const facts = [codeSpan(param.values ? 'enum' : param.type), param.optional ? 'optional' : 'required', place];
  return paragraphs(
    `**${escapeMarkdown(param.name)}**: ${facts.join(' · ')}`,
    escapeMarkdown(param.text),
    param.values && `Values: ${param.values.map(codeSpan).join(', ')}`,
    param.default !== undefined && `Default: ${param.default === '' ? 'empty' : codeSpan(param.default)}`,
  );
}

/** The deprecation notice. It includes the rest of the author's first paragraph, which often names a replacement. */
function deprecationOf({ document, system, api }: Target): string {
  const block = api?.deprecated ? api : system.head;
  const description = proseOf(elementOf(document, block).child('description'), document.proseCache);
  const [paragraph] = (description?.text ?? '').split(/\n\s*\n|<\/p>/);
  const advice =
    /^[\W_]*deprecated[\s*_.:,;!]*(.*)/i.exec(
      collapse(paragraph.replace(/<\/?[a-z][^<>]*>|\*\*|apidoc:/gi, '')),
    )?.[1] ?? '';
  return `**Deprecated${api && block !== api ? ', with its system' : ''}.** ${escapeMarkdown(advice.slice(0, 300))}`.trim();
}

function describeTarget(context: Context, target: Target, reference?: Reference): string {
  const address = addressOf(target);
  const abstract = collapse(declarationIn(target).abstract);
  const synopses = target.api
    ? buildSynopses(elementOf(target.document, target.api)).slice(0, MAX_LISTED).map(synopsisLine)
    : [];
  const dataflow =
    reference?.syntax === 'uses' ? context.catalog.dataflowOf(reference, context.document) : target.api?.dataflow;
  const meaning = dataflow && SCHEMA.get('api')!.attributes.get('dataflow')!.values![dataflow];
  const users = userNames(usersOf(context, address));
  const owners = ownersOf(context.catalog.config, address.system);
  return paragraphs(
    `**${escapeMarkdown(formatReference(address))}**${abstract && ` — ${escapeMarkdown(abstract)}`}`,
    isDeprecated(target) && deprecationOf(target),
    synopses.length > 0 && fenced(synopses.join('\n'), 'text'),
    dataflow && `Dataflow: \`${dataflow}\`. ${meaning}`,
    !target.api && target.system.apis.length > 0 && `APIs: ${listed(target.system.apis.map(({ name }) => name))}`,
    owners.length > 0 && `Owned by ${listed(owners)}`,
    users.length > 0 && `Used by ${listed(users)}`,
  );
}

export function describeAttribute({ help, required, values, derived, default: preset }: AttributeSpec): string {
  return paragraphs(
    help,
    values &&
      Object.entries(values)
        .map(([value, meaning]) => `- \`${value}\`: ${meaning}`)
        .join('\n'),
    required ? 'Required.' : preset !== undefined ? `Default: ${codeSpan(preset)}` : derived && `Default: ${derived}.`,
  );
}

export function describeElement({ help, attributes, children }: ElementType): string {
  const named = [...attributes].map(
    ([name, spec]) =>
      `\`${name}\`${spec.required ? ' (required)' : spec.default === undefined ? '' : ` = ${codeSpan(spec.default)}`}`,
  );
  return paragraphs(
    help,
    named.length > 0 && `Attributes: ${named.join(', ')}`,
    children.size > 0 && `Holds: ${[...children.keys()].map(codeSpan).join(', ')}`,
  );
}

function schemaHoverAt({ document }: Context, offset: number): Hover | undefined {
  const element = elementAt(document.tree.root, offset);
  const type = SCHEMA.get(element.name);
  const inProse = closest(element.parent, 'description', 'examples', 'xml-file', 'funcsynopsis', 'content');
  if (!type || inProse || element.ending === 'implied') return undefined;
  const endName = { start: element.contentSpan.end + 2, end: element.contentSpan.end + 2 + element.name.length };
  const span = [element.nameSpan, ...(element.ending === 'tag' ? [endName] : [])].find((name) => touches(name, offset));
  if (span) return { span, markdown: paragraphs(`**\\<${type.name}\\>**`, describeElement(type)) };
  const attribute = element.attributes.find((each) => touches(each, offset));
  const spec = attribute && type.attributes.get(attribute.name);
  return spec && { span: attribute, markdown: paragraphs(`**${attribute.name}**`, describeAttribute(spec)) };
}
