import { slug } from 'github-slugger';
import { groupBy } from '../../../model/group-by';
import type { Api, System } from '../../../model/types';
import { percentDecode, percentEncode, SCHEME } from '../../../syntax/prose/references';
import { withLinks } from '../../links';
import type { Notes } from '../../outcome';
import * as draft from '../drafting';
import { type Json, list, text } from './description';
import { withoutMarkup } from './params';
import type { ListedOperation } from './paths';

/** A part of the text about the schemas. */
export interface Section {
  readonly anchor?: string;
  readonly text: string;
}

export interface Parts {
  /** The system with all the APIs, and with its description up to the schemas. */
  readonly whole: System;
  /** In the order of the APIs. */
  readonly operations: readonly ListedOperation[];
  readonly sections: readonly Section[];
  readonly tags: readonly Json[];
}

/** Above this many operations, a remark suggests splitting. */
const MANY_OPERATIONS = 100;

/** The anchors that some texts link to, also by way of the sections that those lead to. */
function anchorsReached(
  texts: readonly (string | undefined)[],
  sections: ReadonlyMap<string | undefined, Section>,
): Set<string> {
  const linksIn = (markdown: string | undefined = ''): string[] =>
    Array.from(markdown.matchAll(/\]\(#([^()\s]+)\)/g), (match) => percentDecode(match[1]));
  const reached = new Set(texts.flatMap(linksIn));
  for (const anchor of reached) for (const next of linksIn(sections.get(anchor)?.text)) reached.add(next);
  return reached;
}

/** Redoc's and Swagger UI's links to an operation, a tag or a section, as ours. */
function linkRewriter(
  { whole, operations }: Parts,
  homeOf: (api: Api) => string,
  nameOfTag: (tag: string) => string,
): (href: string) => string | undefined {
  const byId = new Map(operations.map(({ source }, index) => [text(source.operationId), whole.apis[index]]));
  return (href) => {
    const path = percentDecode(href);
    const id = /^#(?:(?:tag\/.+\/)?operation|\/[^/]+|operations\/[^/]+)\/(.+)$/.exec(path)?.[1];
    const [api, tag] = [id === undefined ? undefined : byId.get(id), /^#tag\/([^/]+)/.exec(path)?.[1]];
    if (api) return SCHEME + percentEncode(`${homeOf(api)}/${api.refname}`);
    if (tag !== undefined) return SCHEME + percentEncode(nameOfTag(tag));
    if (path.startsWith('#section/')) return `#${slug(path.split('/').at(-1)!)}`;
    return id === undefined ? href : undefined;
  };
}

/**
 * The import's systems. `splits` says which tags, by the last part of their names, become subsystems. Such a one gets the
 * operations that have it as their first tag, and the schemas that no other operation uses.
 */
export function systemsOf(parts: Parts, splits: ((name: string) => boolean) | undefined, notes: Notes): System[] {
  const { whole, operations, sections } = parts;
  const tagOf = new Map(whole.apis.map((api, index) => [api, text(list(operations[index].source.tags).at(0)) ?? '']));
  const partOf = (tag: string): string => (draft.slug(tag) !== '' && splits?.(draft.slug(tag)) ? draft.slug(tag) : '');
  const groups = groupBy(whole.apis, (api) => partOf(tagOf.get(api)!));
  const nameOf = (part: string): string =>
    part !== '' && groups.has(part) ? `${whole.refname}.${part}` : whole.refname;
  if (!splits && whole.apis.length > MANY_OPERATIONS && new Set(tagOf.values()).size > 1)
    notes.add(`${whole.apis.length} operations make a long file. To get a file for each tag, use --split`);

  const byAnchor = new Map(sections.map((section) => [section.anchor, section]));
  const reached = [...groups].map(([part, apis]) => ({
    part,
    anchors: anchorsReached(
      apis.map(({ description }) => description?.text),
      byAnchor,
    ),
  }));
  const owned = groupBy(sections, ({ anchor }) => {
    const users = reached.filter(({ anchors }) => anchor !== undefined && anchors.has(anchor));
    return users.length === 1 ? users[0].part : '';
  });
  const schemasOf = (part: string): string =>
    draft.titled('Schemas', draft.paragraphs(...(owned.get(part) ?? []).map((section) => section.text)));

  const subsystems = [...groups].flatMap(([part, apis]) => {
    if (part === '') return [];
    const name = tagOf.get(apis[0])!;
    const words = text(parts.tags.find((tag) => text(tag.name) === name)?.description) ?? '';
    const { abstract, isAll } = draft.firstSentence(withoutMarkup(words));
    // The reference also shows that the file is apidoc.
    const lead = `A part of ${draft.linkToEntry(draft.escaped(whole.refname), whole.refname)}.`;
    return draft.system(
      nameOf(part),
      abstract || name,
      draft.paragraphs(lead, !isAll && draft.foreignMarkdown(words), schemasOf(part)),
      apis,
    );
  });
  const contents =
    subsystems.length > 0 &&
    `Its APIs are in ${subsystems.map(({ refname }) => draft.linkToEntry(draft.escaped(refname.slice(whole.refname.length + 1)), refname)).join(', ')}.`;
  const main = draft.system(
    whole.refname,
    whole.abstract,
    draft.paragraphs(contents, whole.description?.text, schemasOf('')),
    groups.get('') ?? [],
  );
  const rewrite = linkRewriter(
    parts,
    (api) => nameOf(partOf(tagOf.get(api)!)),
    (tag) => nameOf(draft.slug(tag)),
  );
  return [main, ...subsystems].map((system) => withLinks(system, rewrite));
}
