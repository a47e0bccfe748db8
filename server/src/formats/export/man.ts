import { formatReference } from '../../model/names';
import type { Apidoc } from '../../model/types';
import { percentDecode, SCHEME } from '../../syntax/prose/references';
import type { PrintBlock, Run } from './print-blocks';
import { type Section, sectionsOfApi, sectionsOfSystem, signatureOf } from './manual';

const SPECIAL: Record<string, string> = {
  '\\': '\\e',
  '-': '\\-',
  '"': '\\(dq',
  "'": '\\(aq',
  '`': '\\(ga',
  '^': '\\(ha',
  '~': '\\(ti',
};
/** The longest line of running text that mandoc's style check allows. */
const WIDTH = 78;

/** Escapes text for roff, so that nothing an author wrote acts as a request or an escape. The result is ASCII. */
function escape(text: string): string {
  return text.replace(/[\\"'`^~-]|[^\n\x20-\x7e]/gu, (character) => {
    const code = character.codePointAt(0)!;
    return (
      SPECIAL[character] ??
      (code < 0xa0 || (code >= 0xd800 && code <= 0xdfff)
        ? ' '
        : `\\[u${code.toString(16).toUpperCase().padStart(4, '0')}]`)
    );
  });
}

function textLine(line: string): string {
  return line.trimEnd().replace(/^\./, '\\&.');
}

function styled({ text, style, href }: Run): string {
  const target = href?.startsWith(SCHEME) ? percentDecode(href.slice(SCHEME.length)) : href;
  const font = style === 'emphasis' ? 'I' : style || href?.startsWith(SCHEME) ? 'B' : undefined;
  const words = escape(text).replace(/\S+/g, (word) => (font ? `\\f${font}${word}\\fR` : word));
  return target && target !== text && !target.startsWith('#') ? `${words} <${escape(target)}>` : words;
}

function fill(runs: readonly Run[]): string[] {
  const stretches = runs
    .map(styled)
    .join('')
    .split('\n')
    .map((stretch) => stretch.split(' ').filter(Boolean))
    .filter((words) => words.length > 0);
  return stretches.flatMap((words, index) => {
    const lines: string[] = [];
    for (const word of words) {
      if (lines.length > 0 && lines[lines.length - 1].length + word.length < WIDTH - 2)
        lines[lines.length - 1] += ` ${word}`;
      else lines.push(word);
    }
    return [...(index > 0 ? ['.br'] : []), ...lines.map(textLine)];
  });
}

function bold(runs: readonly Run[]): Run[] {
  return runs.map((run) => ({ ...run, text: run.text.replaceAll('\n', ' '), style: 'strong' }));
}

/** A table becomes a tagged list, which reads at any width. */
function tableRow(cells: readonly (readonly Run[])[], head: readonly (readonly Run[])[] | undefined): string[] {
  const tag = bold(cells[0]).map(styled).join('').trim();
  const rest = cells
    .slice(1)
    .map((cell, index) =>
      cell.length > 0 && cells.length > 2 && head?.[index + 1] ? [...head[index + 1], { text: ': ' }, ...cell] : cell,
    );
  const body = fill(rest.flatMap((cell) => [...cell, { text: '\n' }]));
  return ['.TP 4', textLine(tag.replaceAll(' ', '\\ ')) || '\\&', ...(body.length > 0 ? body : ['\\&'])];
}

/** Each block starts with a roff request, such as `.PP`, that separates it from the one before. */
function block(each: PrintBlock): string[] {
  switch (each.kind) {
    case 'paragraph':
    case 'heading': {
      const lines = fill(each.kind === 'heading' ? bold(each.runs) : each.runs);
      return lines.length > 0 ? ['.PP', ...lines] : [];
    }
    case 'code':
      return [
        '.IP "" 4',
        '.nf',
        ...each.text
          .replaceAll('\t', '    ')
          .split('\n')
          .map((line) => textLine(escape(line)) || '\\&'),
        '.fi',
      ];
    case 'quote':
      return nested(each.blocks);
    case 'table':
      // With more than two columns, `tableRow` labels each cell, so no header row is needed.
      return [
        ...(each.head?.length === 2 && each.head.some((cell) => cell.length > 0) ? [each.head] : []),
        ...each.rows,
      ].flatMap((cells) => tableRow(cells, each.head));
    case 'list':
      return each.items.flatMap(([first, ...rest], index) => {
        const lead = first.kind === 'paragraph' ? fill(first.runs) : [];
        return [
          `.IP ${each.start !== undefined ? `${each.start + index}.` : '\\(bu'} 4`,
          ...(lead.length > 0 ? lead : ['\\&']),
          ...nested(first.kind === 'paragraph' ? rest : [first, ...rest]),
        ];
      });
  }
}

function nested(blocks: readonly PrintBlock[]): string[] {
  const lines = blocks.flatMap(block);
  return lines.length > 0 ? ['.RS 4', ...lines, '.RE'] : [];
}

/** A titled section. The title starts a paragraph itself, so a `.PP` right after it is left out. */
function titled(request: '.SH' | '.SS', title: string, blocks: readonly PrintBlock[]): string[] {
  const lines = blocks.flatMap(block);
  return [`${request} "${escape(title).trim() || '\\&'}"`, ...lines.slice(lines[0] === '.PP' ? 1 : 0)];
}

function paragraph(text: string): PrintBlock[] {
  return [{ kind: 'paragraph', runs: [{ text }] }];
}

function subsections(sections: readonly Section[]): string[] {
  return sections.flatMap(({ title, blocks }) => titled('.SS', title, blocks));
}

/** A title must be in capitals, which the escape for Ø is not. So it is ASCII, and NAME has the real refname. */
function titleOf(refname: string): string {
  const plain = refname.toUpperCase().normalize('NFKD').replaceAll('Æ', 'AE').replaceAll('Ø', 'O');
  return plain.replace(/\p{M}/gu, '').replace(/[^A-Z\d.-]/gu, '_') || 'APIDOC';
}

/** One page in section 7. The first system opens it, and each API and further system is a section. */
export function writeMan({ systems }: Apidoc, date: Date): string {
  const [main] = systems;
  const lines = [
    `.TH "${titleOf(main.refname)}" 7 ${date.toISOString().slice(0, 10)} apidoc "Systems and APIs"`,
    ...titled('.SH', 'NAME', paragraph(`${main.refname} - ${main.abstract || 'a system'}`)),
    ...sectionsOfSystem(main).flatMap(({ title, blocks }) => titled('.SH', title.toUpperCase(), blocks)),
    ...systems.flatMap((system) => [
      ...(system === main
        ? []
        : [...titled('.SH', system.refname, paragraph(system.abstract)), ...subsections(sectionsOfSystem(system))]),
      ...system.apis.flatMap((api) => {
        const signatures = api.synopsis
          .map(signatureOf)
          .filter(Boolean)
          .map((text): PrintBlock => ({ kind: 'code', text }));
        return [
          ...titled('.SH', formatReference({ system: system.refname, api: api.refname }), [
            ...paragraph(api.abstract),
            ...signatures,
          ]),
          ...subsections(sectionsOfApi(api)),
        ];
      }),
    ]),
  ];
  return `${lines.join('\n')}\n`;
}
