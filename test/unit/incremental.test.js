import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnose } from '../../server/src/catalog/diagnose';
import { Document } from '../../server/src/catalog/document';
import { Source } from '../../server/src/catalog/source';
import { buildModel } from '../../server/src/model/build';
import { renderPreview } from '../../server/src/render/preview';
import { anyEdit, holds, placeEdit } from '../support/arbitraries';
import { load } from '../support/catalog';
import { exampleFiles } from '../support/fixture';
import { graphviz } from '../support/graphviz';

const cache = new WeakMap();

const examples = exampleFiles();
const span = ({ start, end }) => [start, end];

function dump(node) {
  if (!node.children) return [node.constructor.name, span(node), node.value];
  const attributes = node.attributes.map((attribute) => [
    attribute.name,
    attribute.value,
    span(attribute),
    span(attribute.valueSpan),
  ]);
  return [
    node.name,
    node.parent?.start,
    span(node),
    span(node.contentSpan),
    node.ending,
    node.broken,
    attributes,
    node.children.map(dump),
  ];
}

function everything(catalog, document, withPage = false) {
  catalog.update(document);
  const diagnostics = diagnose(catalog, document).map((each) => [each.code, each.message, span(each.span)]);
  const page = withPage && renderPreview(catalog, document, { graphviz, cache });
  catalog.remove(document);
  const references = document.summary.systems
    .flatMap(({ head, apis }) => [head, ...apis])
    .map((each) => [each.name, span(each.nameSpan), each.references.map((reference) => span(reference.span))]);
  return JSON.stringify({
    tree: dump(document.tree.root),
    model: buildModel(document.tree),
    diagnostics,
    references,
    page,
  });
}

const TEXTS = {
  xml: examples['rooms.xml'].replace('</apidoc>', examples['studies/records.xml'].replace(/^[^]*<apidoc>/, '')),
  markdown: [examples['directory.md'], examples['studies/exams.md'], examples['library.md']].join('\n'),
};

test.each(Object.keys(TEXTS))('after any edits, %s reads as it does afresh', (form) => {
  const { catalog } = load({ 'hr.xml': examples['hr.xml'] });
  holds(
    fc.property(
      fc.array(fc.tuple(fc.array(anyEdit, { minLength: 1, maxLength: 2 }), fc.boolean()), {
        minLength: 1,
        maxLength: 8,
      }),
      (steps) => {
        const source = new Source(TEXTS[form]);
        const document = new Document(source, { id: 'a', form });
        const compare = () => {
          document.refresh();
          expect(everything(catalog, document)).toBe(everything(catalog, new Document(source.text, { id: 'a', form })));
        };
        for (const [edits, undo] of steps) {
          const inverses = edits.map((edit) => {
            const placed = placeEdit(edit, source.text);
            const removed = source.text.slice(placed.start, placed.end);
            source.edit(placed, placed.text);
            return [{ start: placed.start, end: placed.start + placed.text.length }, removed];
          });
          compare();
          if (!undo) continue;
          for (const inverse of inverses.reverse()) source.edit(...inverse);
          compare();
        }
      },
    ),
    250,
  );
});

test.each(Object.keys(TEXTS))('an edit in one API of %s leaves the other blocks as they are', (form) => {
  const source = new Source(TEXTS[form]);
  const document = new Document(source, { id: 'a', form });
  const before = new Set(document.tree.blocks);
  const start = source.text.indexOf(form === 'xml' ? 'book a room' : 'Covers staff');
  source.edit({ start, end: start }, 'more ');
  document.refresh();
  const reread = document.tree.blocks
    .filter((block) => !before.has(block))
    .map(({ element }) => element.value('refname'));
  expect(reread).toEqual(form === 'xml' ? ['rooms', 'booking'] : ['person']);
});

test("lines and positions agree with the protocol's own", () => {
  const piece = fc.string({ unit: fc.constantFrom('\r', '\n', 'a', '😀'), maxLength: 5 });
  holds(
    fc.property(piece, fc.array(fc.tuple(fc.nat(), fc.nat(3), piece)), (text, edits) => {
      const source = new Source(text);
      expect(source.lines.count).toBeGreaterThan(0);
      for (const [place, length, inserted] of edits) {
        const start = place % (source.text.length + 1);
        source.edit({ start, end: Math.min(source.text.length, start + length) }, inserted);
      }
      const oracle = TextDocument.create('a', 'xml', 0, source.text);
      const positions = Array.from({ length: oracle.lineCount + 1 }, (_, line) => [
        { line, character: 0 },
        { line, character: 99 },
      ]).flat();
      expect(positions.map((position) => source.lines.offsetAt(position))).toEqual(
        positions.map((position) => oracle.offsetAt(position)),
      );
    }),
    1000,
  );
});

test.each([
  ['a comment', '# a -- x\n\nb <!-- c\n\n## d -- y\n\n## e -- z\n|', '-->'],
  ['a <pre>', '# a -- x\n\n<pre>\n\n## d -- y\n\n## e -- z\n|', '</pre>'],
  ['a definition', '# a -- x\n\n[b][c]\n\n## d -- y\n\n## e -- z\n\n|', '[c]: https://h.example'],
  [
    "a footnote's link",
    '# a -- x\n\nb[^c]\n\n## d -- y\n\n[^c]: [f] apidoc:a/g\n\n## e -- z\n\n|',
    '[f]: #e----z\n\n## g -- w',
  ],
  ['a heading', '# a -- x\n\n[b](#notes)\n\n## d -- y\n\n## e -- z\n\n|', '### Notes'],
])('%s that comes late, and goes again, changes the blocks before it', (_, marked, late) => {
  const { catalog } = load({});
  const source = new Source(marked.replace('|', ''));
  const document = new Document(source, { id: 'a', form: 'markdown' });
  const start = marked.indexOf('|');
  const states = [
    [start, ''],
    [start, late],
    [start + late.length, ''],
  ].map(([end, text]) => {
    source.edit({ start, end }, text);
    document.refresh();
    const state = everything(catalog, document, true);
    expect(state).toBe(everything(catalog, new Document(source.text, { id: 'a', form: 'markdown' }), true));
    return JSON.parse(state).page[0].html;
  });
  expect([states[1] === states[0], states[2] === states[0]]).toEqual([false, true]);
});
