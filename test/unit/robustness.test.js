import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { diagnose } from '../../server/src/catalog/diagnose';
import { Document } from '../../server/src/catalog/document';
import { Source } from '../../server/src/catalog/source';
import { formOfName, verdictOf } from '../../server/src/catalog/verdict';
import { catalogRows } from '../../server/src/features/catalog-tree';
import { completeAt } from '../../server/src/features/completion';
import { Refusal } from '../../server/src/features/common/context';
import { definitionAt } from '../../server/src/features/definition';
import { fixAll, quickFixesIn } from '../../server/src/features/quick-fixes';
import { format } from '../../server/src/features/format';
import { hierarchyRootAt } from '../../server/src/features/call-hierarchy';
import { hoverAt } from '../../server/src/features/hover';
import { lensesOf } from '../../server/src/features/code-lenses';
import { findSymbols, outlineOf } from '../../server/src/features/outline';
import { foldsOf } from '../../server/src/features/folding';
import { linksOf } from '../../server/src/features/document-links';
import { selectionsAt } from '../../server/src/features/selection-ranges';
import { referencesAt } from '../../server/src/features/references';
import { rename } from '../../server/src/features/rename';
import { closingTagAt } from '../../server/src/features/typing/closing-tag';
import { hintsIn } from '../../server/src/features/inlay-hints';
import { linkedNamesAt } from '../../server/src/features/linked-editing';
import { GRAMMAR } from '../../server/src/model/schema';
import { renderPreview } from '../../server/src/render/preview';
import { read } from '../../server/src/syntax/read';
import { anyEdit, damage, holds, xmlDocument } from '../support/arbitraries';
import { load, problemsOf } from '../support/catalog';
import { exampleFiles, inSystem } from '../support/fixture';
import { graphviz } from '../support/graphviz';

const cache = new WeakMap();

const examples = exampleFiles();

/** Gives whatever is wrong with the answers. An exception fails the test by itself. */
function askEverything(catalog, id, text, offsets) {
  const document = new Document(new Source(text), { id, form: formOfName(id) });
  const context = { catalog, document };
  const whole = { start: 0, end: text.length };
  const faults = [];
  const inText = (what, span, outer = whole) =>
    (outer.start <= span.start && span.start <= span.end && span.end <= outer.end) || faults.push(what);
  const apart = (what, edits) =>
    edits
      .toSorted((a, b) => a.start - b.start || a.end - b.end)
      .reduce((end, edit) => (inText(what, edit, { start: end, end: text.length }), edit.end), 0);
  const nested = (item) => (inText('outline', item.nameSpan, item.span), item.children.forEach(nested));
  catalog.update(document);
  verdictOf(text, document.form);
  for (const { code, span } of diagnose(catalog, document))
    if (inText(code, span) && code === 'internal-error') faults.push(code);
  for (const fix of quickFixesIn(context, whole)) if (fix.document === document) apart(fix.title, fix.edits);
  apart('fix all', fixAll(context).edits);
  apart('format', format(document.tree, '\t'));
  outlineOf(context, false).forEach(nested);
  for (const ask of [lensesOf, linksOf]) ask(context);
  for (const editorKnowsMarkdown of [false, true]) foldsOf(context, editorKnowsMarkdown);
  hintsIn(context, whole);
  findSymbols([catalog], 'a');
  for (const row of catalogRows(catalog)) catalogRows(catalog, row);
  renderPreview(catalog, document, { graphviz, cache });
  for (const offset of offsets) {
    const completions = completeAt(context, offset);
    if (completions?.items.length) inText('completion', { start: offset, end: offset }, completions.span);
    if (completions?.items.length && /[\r\n]/.test(text.slice(completions.span.start, completions.span.end)))
      faults.push('completion over lines');
    for (const ask of [hoverAt, definitionAt, referencesAt, hierarchyRootAt, selectionsAt, closingTagAt, linkedNamesAt])
      ask(context, offset);
    try {
      apart('rename', rename(context, offset, 'renamed').get(document) ?? []);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  catalog.remove(document);
  return faults;
}

function othersThan(name) {
  return load(Object.fromEntries(Object.entries(examples).filter(([other]) => other !== name))).catalog;
}

/** A longer run cuts after every character. */
const STEP = process.env.RUNS ? 1 : 7;

test.each(Object.keys(examples))('a truncated %s gets an answer to everything', (name) => {
  const catalog = othersThan(name);
  const lengths = Array.from({ length: examples[name].length / STEP + 1 }, (_, index) => index * STEP);
  const faults = lengths.map((length) =>
    askEverything(catalog, name, examples[name].slice(0, length), [length, length >> 1]).map(
      (fault) => `${length}: ${fault}`,
    ),
  );
  expect(faults.flat()).toEqual([]);
});

test.each(Object.keys(examples))('a randomly damaged %s gets an answer to everything', (name) => {
  const catalog = othersThan(name);
  holds(
    fc.property(fc.array(anyEdit, { minLength: 1, maxLength: 6 }), (edits) => {
      const text = damage(examples[name], edits);
      const offsets = edits.flatMap(({ place }) =>
        [0, 1, 2, 5, 9, 14].map((step) => (place + step) % (text.length + 1)),
      );
      expect(askEverything(catalog, name, text, offsets)).toEqual([]);
    }),
    120,
  );
});

test('our verdict on well-formedness is that of saxes', () => {
  const seen = new Set();
  const prolog = fc.constantFrom(
    '',
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    "<?xml version='1.0' standalone='yes' ?><!-- c -->",
  );
  holds(
    fc.property(prolog, xmlDocument, fc.array(anyEdit, { maxLength: 2 }), (start, body, edits) => {
      const text = damage(start + body, edits);
      // The documented differences: saxes reads no DOCTYPE, and it lets half a surrogate pair pass.
      fc.pre(!text.includes('<!DOCTYPE') && text.isWellFormed());
      let theirs = true;
      const parser = new SaxesParser();
      parser.on('error', () => (theirs = false));
      parser.write(text).close();
      seen.add(theirs);
      expect(read(text, 'xml', GRAMMAR).problems.length === 0, text).toBe(theirs);
    }),
    5000,
  );
  expect(seen.size).toBe(2);
});

test('the limits are exact, and each is the only problem of its file', () => {
  const nested = (depth) =>
    inSystem(`<description>${'<b>'.repeat(depth - 3)}${'</b>'.repeat(depth - 3)}</description>`);
  expect(problemsOf(nested(256))).toEqual([]);
  expect(problemsOf(nested(257))).toEqual(['limit-exceeded <']);
  const repeated = (times) =>
    `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(1000)}">]>${inSystem(`<description>${'&e;'.repeat(times)}</description>`)}`;
  expect(problemsOf(repeated(1000))).toEqual([]);
  expect(problemsOf(repeated(1001))).toEqual(['limit-exceeded &']);
  expect(problemsOf(`<!DOCTYPE a [<!ENTITY e "&e;">]>${inSystem('<description>&e;</description>')}`)).toEqual([
    'xml-syntax &e;',
  ]);
});
