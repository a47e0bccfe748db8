import { formatReference } from '../../model/names';
import { GRAMMAR } from '../../model/schema';
import { collapse, markupOf } from '../../model/text';
import type { Apidoc, Synopsis } from '../../model/types';
import { escapeText } from '../../syntax/edits';
import { percentDecode, SCHEME } from '../../syntax/prose/references';
import { read } from '../../syntax/read';
import { descendants, Text } from '../../syntax/tree';
import { around, DECLARATION, leaf, type XmlLines, parent } from '../xml-lines';
import type { PrintBlock, Run } from './print-blocks';
import { type Section, sectionsOfApi, sectionsOfSystem, signatureOf } from './manual';

/** An `xml:id` for a reference. Different references get different ids. */
function idOf(reference: string): string {
  return `apidoc.${reference.replace(/[^A-Za-z\d.-]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}_`)}`;
}

/** An author's `funcsynopsis` unchanged, if it is sure to be valid DocBook. */
function funcsynopsisOf(xml: string): XmlLines | undefined {
  const root = read(xml, 'xml', GRAMMAR).root.child('funcsynopsis')!;
  const shapes = new Map([
    ['funcsynopsis', /^(?:funcsynopsisinfo |funcprototype )+$/],
    ['funcprototype', /^funcdef (?:void |varargs |(?:paramdef )+(?:varargs )?)$/],
    ['funcdef', /^(?:function |#text )*$/],
    ['paramdef', /^(?:parameter |#text )*$/],
    ['void', /^$/],
    ['varargs', /^$/],
  ]);
  const valid = [root, ...descendants(root)].every((element) => {
    const content = element.children.map((node) =>
      node instanceof Text ? (collapse(node.value) ? '#text ' : '') : 'name' in node ? `${node.name} ` : '',
    );
    return element.attributes.length === 0 && (shapes.get(element.name) ?? /^(?:#text )*$/).test(content.join(''));
  });
  return valid ? [markupOf([root])] : undefined;
}

function synopsisOf(synopsis: Synopsis): XmlLines {
  return (
    (synopsis.kind === 'funcsynopsis' ? funcsynopsisOf(synopsis.xml) : undefined) ??
    leaf('synopsis', {}, signatureOf(synopsis))
  );
}

/** A DocBook 5 `reference`, with a `refentry` per system and API. `ownerOf` finds an anchor's system or API. */
export function writeDocbook({ systems }: Apidoc, ownerOf: (anchor: string) => string | undefined): string {
  const defined = new Set(
    systems.flatMap(({ refname: system, apis }) => [
      system,
      ...apis.map(({ refname: api }) => formatReference({ system, api })),
    ]),
  );
  const written = new Set<string>();

  const run = ({ text, style, href }: Run): string => {
    const styled = !style
      ? escapeText(text)
      : leaf(style === 'code' ? 'literal' : 'emphasis', { role: style === 'strong' ? 'strong' : undefined }, text)[0];
    const target = href?.startsWith(SCHEME)
      ? percentDecode(href.slice(SCHEME.length)).normalize()
      : href?.startsWith('#')
        ? (ownerOf(percentDecode(href.slice(1))) ?? '')
        : undefined;
    if (target !== undefined)
      return defined.has(target) ? around('link', { linkend: idOf(target) }, styled)[0] : styled;
    const url =
      href && !/^\s*(?:javascript|vbscript|data):/i.test(href)
        ? encodeURI(href.toWellFormed())
            .replace(/%25(?=[\da-f]{2})/gi, '%')
            .replace(/#(?=.*#)/g, '%23')
        : undefined;
    return url ? around('link', { 'xlink:href': url }, styled)[0] : styled;
  };
  const inline = (name: string, runs: readonly Run[]): XmlLines => around(name, {}, runs.map(run).join(''));
  const block = (each: PrintBlock): XmlLines => {
    switch (each.kind) {
      case 'paragraph':
        return inline(each.runs.some(({ text }) => text.includes('\n')) ? 'literallayout' : 'para', each.runs);
      case 'heading':
        return inline('bridgehead', each.runs);
      case 'code':
        return leaf('programlisting', {}, each.text);
      case 'quote':
        return parent('blockquote', {}, each.blocks.map(block));
      case 'list':
        return parent(
          each.start === undefined ? 'itemizedlist' : 'orderedlist',
          { startingnumber: each.start === 1 ? undefined : each.start?.toString() },
          each.items.map((item) => parent('listitem', {}, item.map(block))),
        );
      case 'table': {
        const row = (cells: readonly (readonly Run[])[]): XmlLines =>
          parent(
            'row',
            {},
            cells.map((cell) => inline('entry', cell)),
          );
        const cols = String(each.rows.reduce((most, cells) => Math.max(most, cells.length), each.head?.length ?? 1));
        return parent('informaltable', {}, [
          parent('tgroup', { cols }, [
            each.head && parent('thead', {}, [row(each.head)]),
            parent('tbody', {}, each.rows.map(row)),
          ]),
        ]);
      }
    }
  };
  const entry = (
    name: string,
    abstract: string,
    synopses: readonly Synopsis[],
    sections: readonly Section[],
  ): XmlLines => {
    const id = written.size < written.add(name).size ? idOf(name) : undefined;
    const parts: readonly Section[] =
      sections.length > 0
        ? sections
        : [{ title: 'Description', blocks: [{ kind: 'paragraph', runs: [{ text: abstract }] }] }];
    return parent('refentry', { 'xml:id': id }, [
      parent('refmeta', {}, [leaf('refentrytitle', {}, name), leaf('manvolnum', {}, '7')]),
      parent('refnamediv', {}, [leaf('refname', {}, name), leaf('refpurpose', {}, abstract)]),
      synopses.length > 0 && parent('refsynopsisdiv', {}, synopses.map(synopsisOf)),
      ...parts.map(({ title, blocks }) => parent('refsection', {}, [leaf('title', {}, title), ...blocks.map(block)])),
    ]);
  };

  const entries = systems.flatMap((system) => [
    entry(system.refname, system.abstract, [], sectionsOfSystem(system)),
    ...system.apis.map((api) =>
      entry(
        formatReference({ system: system.refname, api: api.refname }),
        api.abstract,
        api.synopsis,
        sectionsOfApi(api),
      ),
    ),
  ]);
  const namespaces = {
    xmlns: 'http://docbook.org/ns/docbook',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    version: '5.0',
  };
  return [
    DECLARATION,
    ...parent('reference', namespaces, [leaf('title', {}, systems[0].refname), ...entries]),
    '',
  ].join('\n');
}
