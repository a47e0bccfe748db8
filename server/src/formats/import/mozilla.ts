import { decodeHTML } from 'entities';
import { collapse, dedent, fenced } from '../../model/text';
import type { Api, Apidoc } from '../../model/types';
import { escapeText } from '../../syntax/edits';
import { htmlBlock } from '../../syntax/markdown/contain';
import { codeSpan, escapeMarkdown } from '../../syntax/prose/escape';
import { withLf } from '../../syntax/tree';
import { ConversionError, type Notes } from '../outcome';
import * as draft from './drafting';
import { Foreign, type ForeignText, readForeignXml } from './foreign-xml';
import type { Importer } from './importer';

const BLOCK_HTML = /<(?:table|center|div|p|ul|ol|dl|pre|h\d|blockquote)\b/i;

/** Mozilla's tool copies CDATA into its pages unescaped, so CDATA holds HTML. */
function plain(nodes: readonly (Foreign | ForeignText)[]): string {
  return withLf(
    nodes
      .map((node) =>
        node instanceof Foreign ? plain(node.content()) : node.isCdata ? decodeHTML(node.text) : node.text,
      )
      .join(''),
  );
}

class MozillaReader {
  readonly refname: string;
  private readonly entries: { entry: Foreign; id: string; refname: string }[];
  private readonly refnames = new Map<string, string>();
  private readonly externals = new Map<string, string>();
  /** The external references of the entry that is being read. */
  private ownExternals = new Map<string, string>();
  private readonly groups = new Map<string, Set<string>>();

  constructor(
    private readonly root: Foreign,
    private readonly notes: Notes,
  ) {
    this.refname = draft.slug(root.attribute('id') ?? '') || 'api';
    const names = new draft.Names('api');
    this.entries = root.children('ENTRY').map((entry) => {
      const id = entry.attribute('id')?.trim() ?? '';
      return { entry, id, refname: names.take(id, 'entry') };
    });
    for (const { id, refname } of this.entries.toReversed()) this.refnames.set(id, refname);
    for (const [name, url] of externalsOf(root)) this.externals.set(name, url);
    const join = (group: string | undefined, id: string | undefined): unknown =>
      group && id && this.groups.set(group, (this.groups.get(group) ?? new Set<string>()).add(id));
    for (const { entry, id } of this.entries) {
      for (const type of entry.children('TYPE')) join(type.attribute('value'), id);
      for (const group of entry.children('GROUP')) {
        join(group.attribute('name'), id);
        group.dismiss();
      }
      if (entry.children('DEPRECATED').length > 0) join('Deprecated', id);
    }
    for (const group of root.children('GROUP')) join(group.attribute('name'), group.attribute('value'));
  }

  read(): Apidoc {
    const { root } = this;
    const version = root.attribute('version');
    const groups = [...this.groups].map(
      ([name, ids]) => `- **${escapeMarkdown(name)}**: ${[...ids].map((id) => this.entryLink(id)).join(', ')}`,
    );
    const general = [...this.externals]
      .filter(([, url]) => !url.includes('{e}'))
      .map(([name, url]) => `- ${draft.link(escapeMarkdown(name), url)}`);
    const description = draft.paragraphs(
      this.prose(root.children('HEAD'), ''),
      version && `Written for APIDOC version ${escapeMarkdown(version)}.`,
      draft.titled('Groups', groups.join('\n')),
      draft.titled('Documents', general.join('\n')),
      this.prose(root.children('FOOT'), ''),
    );
    return {
      systems: [
        draft.system(
          this.refname,
          root.attribute('id') ?? '',
          description,
          this.entries.map((each) => this.apiOf(each)),
        ),
      ],
    };
  }

  private entryLink(id: string): string {
    const refname = this.refnames.get(id);
    return refname === undefined ? codeSpan(id) : draft.linkToEntry(codeSpan(id), `${this.refname}/${refname}`);
  }

  private apiOf({ entry, id, refname }: { entry: Foreign; id: string; refname: string }): Api {
    this.ownExternals = new Map(externalsOf(entry));
    const summary = entry.children('SUMMARY');
    const { abstract, isAll } = draft.firstSentence(
      collapse(plain(summary).replace(/<\/?(?:b|i|em|strong|code|tt)>/gi, '')),
    );
    const syntax = entry.children('SYNTAX');
    const forms = syntax
      .map((each) =>
        dedent(
          plain(each.content().filter((node) => !(node instanceof Foreign && /^(?:PARAM|RETVAL)$/.test(node.name)))),
        ),
      )
      .filter(Boolean);
    const fields = (name: string): string => {
      const rows = [entry, ...syntax]
        .flatMap((parent) => parent.children(name))
        .map((field) => {
          const [label, type] = [field.attribute('name'), field.attribute('type')];
          return [
            label ? codeSpan(label) : '',
            type && this.refnames.has(type) ? this.entryLink(type) : escapeMarkdown(type ?? ''),
            this.prose([field], id),
          ];
        });
      return draft.table(['Name', 'Type', 'Description'], rows);
    };
    const groups = [...this.groups].filter(([, ids]) => ids.has(id)).map(([name]) => escapeMarkdown(name));
    const externals = [...externalsOf(entry), ...[...this.externals].filter(([, url]) => url.includes('{e}'))];
    const related = [
      ...entry.children('SEEALSO').map((also) => this.entryLink(also.attribute('value')?.trim() ?? '')),
      ...externals.map(([name, url]) =>
        draft.link(escapeMarkdown(name), url.replaceAll('{e}', encodeURIComponent(id))),
      ),
    ];
    const description = draft.paragraphs(
      entry.children('DEPRECATED').length > 0 && '**Deprecated.**',
      id !== refname && id !== '' && `Its name in the source is ${codeSpan(id)}.`,
      !isAll && this.prose(summary, id),
      this.prose(entry.children('DESCRIPTION'), id),
      draft.titled('Parameters', fields('PARAM')),
      draft.titled('Returns', fields('RETVAL')),
      draft.titled('Notes', this.prose(entry.children('NOTE'), id)),
      draft.titled(
        'See also',
        draft.paragraphs(
          related.map((item) => `- ${item}`).join('\n'),
          groups.length > 0 && `Groups: ${draft.linkToEntry(groups.join(', '), this.refname)}`,
        ),
      ),
    );
    const examples = entry
      .children('EXAMPLE')
      .map((example) =>
        draft.paragraphs(draft.plainText(example.attribute('desc') ?? ''), fenced(dedent(plain([example])))),
      );
    const xml = `<funcsynopsis>${forms.map((form) => `<funcsynopsisinfo>\n${escapeText(form)}\n</funcsynopsisinfo>`).join('')}</funcsynopsis>`;
    return draft.api(
      refname,
      abstract,
      forms.length > 0 ? [{ kind: 'funcsynopsis', prototypes: forms, xml }] : [],
      description,
      draft.paragraphs(...examples),
    );
  }

  private prose(parents: readonly Foreign[], id: string): string {
    const text = parents.map((parent) => this.inline(parent, id)).join('\n\n');
    return draft.paragraphs(...text.split(/\n\n+/).map((paragraph) => paragraph.trim().replace(/ {2,}/g, ' ')));
  }

  private inline(parent: Foreign, id: string): string {
    return parent
      .content()
      .map((node) => {
        if (node instanceof Foreign) return this.element(node, id);
        if (!node.isCdata) return escapeMarkdown(node.text.replace(/\s+/g, ' '));
        return BLOCK_HTML.test(node.text)
          ? `\n\n${draft.foreignMarkdown(htmlBlock(node.text))}\n\n`
          : node.text.replace(/\s+/g, ' ').replace(/(?<=apidoc):|[`*#[]/g, (mark) => `&#${mark.charCodeAt(0)};`);
      })
      .join('');
  }

  private element(element: Foreign, id: string): string {
    const { name } = element;
    if (name === 'P') return `\n\n${this.inline(element, id)}`;
    if (name === 'BR') return '<br>';
    if (name === 'B' || name === 'I')
      return `<${name.toLowerCase()}>${this.inline(element, id)}</${name.toLowerCase()}>`;
    if (name !== 'C' && name !== 'S') {
      this.notes.add(`kept only the text of <${name}>`);
      return this.inline(element, id);
    }
    const text = collapse(plain([element]));
    if (name === 'C') return text === id ? codeSpan(text) : this.entryLink(text);
    const url = this.ownExternals.get(text) ?? this.externals.get(text);
    if (url !== undefined) return draft.link(escapeMarkdown(text), url.replaceAll('{e}', encodeURIComponent(id)));
    return this.refnames.has(text)
      ? this.entryLink(text)
      : this.groups.has(text)
        ? draft.linkToEntry(escapeMarkdown(text), this.refname)
        : escapeMarkdown(text);
  }
}

function externalsOf(parent: Foreign): [name: string, url: string][] {
  return parent
    .children('EXTERNALREF')
    .map((external) => [
      external.attribute('name') ?? external.attribute('value') ?? '',
      external.attribute('value') ?? '',
    ]);
}

function readMozilla(text: string, file: string, notes: Notes): Apidoc {
  const document = readForeignXml(text, file, notes);
  const root = document.children('API').at(0);
  if (!root) throw new ConversionError(`${file}: this is no Mozilla APIDOC file, as its root element is not <API>`);
  const model = new MozillaReader(root, notes).read();
  document.noteUnread(notes);
  return model;
}

export const mozilla: Importer = {
  recognises: (_, root) => root === 'API',
  read: ({ text, input }, notes) => readMozilla(text, input.shown, notes),
};
