import { extensionOf, nameOf as fileNameOf } from '../../files/paths';
import { groupBy } from '../../model/group-by';
import { collapse, dedent, fenced } from '../../model/text';
import type { Api, Apidoc, FuncSynopsis } from '../../model/types';
import { escapeText } from '../../syntax/edits';
import { counted } from '../../syntax/problem';
import { codeSpan, escapeMarkdown } from '../../syntax/prose/escape';
import { withLf } from '../../syntax/tree';
import { ConversionError, type Notes } from '../outcome';
import * as draft from './drafting';
import { type Foreign, readForeignXml } from './foreign-xml';
import type { Importer } from './importer';

const MXMLDOC_ITEMS = [
  'function',
  'typedef',
  'struct',
  'union',
  'class',
  'enumeration',
  'variable',
  'constant',
  'namespace',
];
const DIRECTIVE = /@(since|deprecated|exclude)\b([^@\n]*)@/g;
const DIRECTIONS = new Map(Object.entries({ I: 'in', O: 'out', IO: 'in and out' }));

interface Item {
  readonly element: Foreign;
  /** The qualified name, such as `ns::Class::method`. */
  readonly name: string;
  readonly refname: string;
  readonly members: readonly Foreign[];
}

function nameOf(element: Foreign): string {
  return collapse(element.attribute('name') ?? '');
}

function typeOf(element: Foreign | undefined): string {
  return collapse(element?.textOf('type') ?? '');
}

/** Adds the space that a name needs after a type: `int ` but `int *`. */
function before(type: string): string {
  return type === '' || /[*&]$/.test(type) ? type : `${type} `;
}

/** Joins a type and a name: `int *a`, or `int (*a)(void)` for a pointer to a function. */
function declare(type: string, name: string): string {
  return /\(\s*\*\s*\)/.test(type) ? type.replace(/\(\s*\*\s*\)/, () => `(*${name})`) : before(type) + name;
}

function prototypeOf({ element: item, name }: Item): string {
  const [own, owner] = name.split('::').reverse();
  const isConstructor = own.replace(/^~/, '') === owner;
  const parameters = item.children('argument').map((argument) => {
    const preset = argument.attribute('default');
    if (nameOf(argument) === '...') return '<varargs/>';
    return `<paramdef>${escapeText(before(typeOf(argument)))}<parameter>${escapeText(nameOf(argument))}</parameter>${preset ? escapeText(` = ${preset.replace(/^\s*=\s*/, '')}`) : ''}</paramdef>`;
  });
  const returned = escapeText(before(typeOf(item.children('returnvalue').at(0)) || (isConstructor ? '' : 'void')));
  return `<funcprototype><funcdef>${returned}<function>${escapeText(nameOf(item))}</function></funcdef>${parameters.join('') || '<void/>'}</funcprototype>`;
}

function declarationOf({ element, members }: Item): string {
  const name = nameOf(element);
  const type = typeOf(element);
  if (element.name === 'typedef') return `typedef ${declare(type, name)};`;
  if (element.name === 'variable' || element.name === 'constant') return `${declare(type, name)};`;
  const parent = element.attribute('parent');
  const lines = members.map((member) =>
    member.name === 'constant' ? `  ${nameOf(member)},` : `  ${declare(typeOf(member), nameOf(member))};`,
  );
  const head = `${element.name === 'enumeration' ? 'enum' : element.name} ${name}${parent ? ` : ${parent}` : ''}`;
  return lines.length > 0 ? [`${head} {`, ...lines, '};'].join('\n') : `${head};`;
}

class MxmldocReader {
  privates = 0;
  readonly items: Item[] = [];
  private readonly names = new draft.Names('api');
  private readonly refnames = new Map<string, string>();

  constructor(private readonly system: string) {}

  collect(parent: Foreign, prefix: string): Foreign[] {
    const holdsMembers = prefix !== '' && parent.name !== 'namespace';
    const members: Foreign[] = [];
    for (const element of parent.children(...MXMLDOC_ITEMS)) {
      if (element.textOf('description').includes('@private@')) {
        this.privates++;
        element.dismiss();
      } else if (holdsMembers && (element.name === 'variable' || element.name === 'constant')) members.push(element);
      else {
        const name = prefix + nameOf(element);
        const item = { element, name, refname: this.names.take(name, element.name), members: [] as Foreign[] };
        if (!this.refnames.has(name)) this.refnames.set(name, item.refname);
        this.items.push(item);
        item.members = this.collect(element, `${name}::`);
      }
    }
    return members;
  }

  private link(name: string): string {
    const refname = this.refnames.get(name);
    return refname === undefined ? codeSpan(name) : draft.linkToEntry(codeSpan(name), `${this.system}/${refname}`);
  }

  /** Converts plain text with directives such as `@since`. Codedoc also has code spans, fences and lists. */
  private markdown(source: string): string {
    const remarks = Array.from(source.matchAll(DIRECTIVE), ([, word, rest]) =>
      word === 'deprecated'
        ? `**Deprecated${escapeMarkdown(rest)}.**`
        : `${word === 'since' ? 'Since' : 'Excluded from the manual in'}${escapeMarkdown(rest)}.`,
    );
    const inline = (text: string): string =>
      text
        .split(/(@(?:code|link)\s[^@]+@|`[^`]+`)/)
        .map((piece, index) => {
          if (index % 2 === 0) return escapeMarkdown(piece);
          return piece[0] === '`'
            ? codeSpan(piece.slice(1, -1))
            : piece.startsWith('@link')
              ? this.link(piece.slice(5, -1).trim())
              : codeSpan(piece.slice(5, -1).trim());
        })
        .join('');
    const line = (text: string): string => {
      const marker = /^\s*(?:[-*]|\d+\.) /.exec(text)?.[0] ?? '';
      return marker.trimStart() + inline(collapse(text.slice(marker.length)));
    };
    // Tables and indented code must keep their line breaks.
    const isLaidOut = (paragraph: string): boolean =>
      paragraph.split('\n').every((each) => /^(?: {4}|\t|\s*\||\s*$)/.test(each));
    const prose = (text: string): string[] =>
      text
        .split(/\n[ \t]*\n/)
        .filter((paragraph) => paragraph.trim() !== '')
        .map((paragraph) =>
          isLaidOut(paragraph)
            ? fenced(dedent(paragraph))
            : paragraph
                .split(/\n(?=\s*(?:[-*]|\d+\.) )/)
                .map(line)
                .filter(Boolean)
                .join('\n'),
        );
    const pieces = withLf(source)
      .replace(DIRECTIVE, '')
      .split(/^(```.*\n[^]*?\n```)$/m);
    const isDeprecation = (remark: string): boolean => remark.startsWith('**');
    return draft.paragraphs(
      ...remarks.filter(isDeprecation),
      ...pieces.flatMap((piece, index) => (index % 2 === 1 ? [draft.foreignMarkdown(piece)] : prose(piece))),
      remarks.filter((remark) => !isDeprecation(remark)).join(' '),
    );
  }

  private fields(elements: readonly Foreign[], title: string): string {
    const rows = elements.map((field) => {
      const direction = field.attribute('direction') ?? '';
      const type = typeOf(field);
      return [
        codeSpan(nameOf(field)),
        type && this.link(type),
        DIRECTIONS.get(direction) ?? escapeMarkdown(direction),
        escapeMarkdown(field.attribute('scope') ?? ''),
        this.markdown(field.textOf('description')),
      ];
    });
    return draft.titled(title, draft.table(['Name', 'Type', 'Direction', 'Scope', 'Description'], rows));
  }

  apiOf(item: Item, inner: readonly Item[]): Api {
    const { element } = item;
    const source = withLf(element.textOf('description')).trim();
    const lead = source.split(/\n\s*\n/, 1)[0];
    const { abstract, isAll } = draft.firstSentence(
      lead.replace(DIRECTIVE, '').replace(/@(?:code|link)\s+([^@]+)@/g, '$1'),
    );
    const rest =
      isAll && !lead.includes('@link')
        ? [source.slice(lead.length), ...(lead.match(DIRECTIVE) ?? [])].join('\n')
        : source;
    const scope = element.attribute('scope');
    const description = draft.paragraphs(
      this.markdown(rest),
      scope && `Scope: ${escapeMarkdown(scope)}.`,
      this.fields(element.children('argument'), 'Parameters'),
      draft.titled(
        'Returns',
        this.markdown(
          element
            .children('returnvalue')
            .map((value) => value.textOf('description'))
            .join('\n\n'),
        ),
      ),
      this.fields(item.members, element.name === 'enumeration' ? 'Constants' : 'Members'),
      draft.titled(
        'Declares',
        inner
          .map(({ name, refname }) => `- ${draft.linkToEntry(codeSpan(name), `${this.system}/${refname}`)}`)
          .join('\n'),
      ),
      draft.titled(
        'See also',
        element
          .textOf('seealso')
          .split(/[\s,]+/)
          .filter(Boolean)
          .map((name) => this.link(name))
          .join(', '),
      ),
    );
    const markup =
      element.name === 'function'
        ? prototypeOf(item)
        : `<funcsynopsisinfo>\n${escapeText(declarationOf(item))}\n</funcsynopsisinfo>`;
    const synopsis: FuncSynopsis = {
      kind: 'funcsynopsis',
      prototypes: [],
      xml: `<funcsynopsis>${markup}</funcsynopsis>`,
    };
    return draft.api(item.refname, abstract || `The ${element.name} ${item.name}`, [synopsis], description);
  }
}

/** The format has no name for the library, so `title` is the file's. */
function readMxmldoc(text: string, file: string, title: string, notes: Notes): Apidoc {
  const document = readForeignXml(text, file, notes);
  const root = document.children('mxmldoc', 'codedoc').at(0);
  const refname = draft.slug(title) || 'library';
  const reader = new MxmldocReader(refname);
  reader.collect(root ?? document, '');
  if (!root && reader.items.length + reader.privates === 0)
    throw new ConversionError(`${file}: this is no mxmldoc file, as it declares no function or type`);
  const inner = groupBy(reader.items, ({ name }) => name.slice(0, Math.max(0, name.lastIndexOf('::'))));
  const apis = reader.items.map((item) => reader.apiOf(item, (item.name && inner.get(item.name)) || []));
  document.noteUnread(notes);
  if (reader.privates > 0) notes.add(`left out ${counted(reader.privates, 'private item')}`);
  return { systems: [draft.system(refname, `The programming interface of ${title}`, '', apis)] };
}

export const mxmldoc: Importer = {
  recognises: (_, root = '') => ['mxmldoc', 'codedoc', ...MXMLDOC_ITEMS].includes(root),
  read: ({ text, input: { path, shown } }, notes) =>
    readMxmldoc(text, shown, fileNameOf(path).slice(0, -extensionOf(path).length || undefined), notes),
};
