/** Follows every attribute and every text of the schema table into each output, so that none is dropped in silence. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { writeMarkdown } from '../../server/src/formats/export/markdown';
import { writeXml } from '../../server/src/formats/export/xml';
import { Notes } from '../../server/src/formats/outcome';
import { GRAMMAR, SCHEMA } from '../../server/src/model/schema';
import { renderPreview } from '../../server/src/render/preview';
import { read } from '../../server/src/syntax/read';
import { descendants, textOf } from '../../server/src/syntax/tree';
import { markdownDocument, xmlDocument } from '../support/arbitraries';
import { diagnosticsOf, load, modelOf } from '../support/catalog';
import { inSystem } from '../support/fixture';
import { graphviz } from '../support/graphviz';
import { PATHS, SLOTS, valuesOf } from '../support/schema';

const cache = new WeakMap();

/** What the Markdown form cannot hold. This is the whole list of exemptions, and one that is not needed fails. */
const NOT_IN_MARKDOWN = {
  'system/link@href': 'The form has no <link>, so a conversion stops or reports the loss.',
  'system/link@role': 'The form has no <link>.',
  'system/link text': 'The form has no <link>.',
  'system/api@dataflow': 'A heading has no place for it, so a conversion stops or reports the loss.',
  'system/description@format': 'All prose is Markdown there. XHTML goes over as a block of HTML.',
  'api/description@format': 'All prose is Markdown there.',
  'api/examples@format': 'All prose is Markdown there.',
};

/** What else the element needs for an attribute to have an effect. */
const COMPANIONS = {
  'httpservice@enctype': { attributes: { method: 'POST' }, content: '<param name="p"/>' },
  'description@format': { content: '*stars*' },
  'examples@format': { content: '*stars*' },
};

/** A required attribute that is not under test holds its element's name, or else one of these. */
const FILLERS = { ref: 'neighbour', href: 'https://h.example/' };

/** The document with the systems that its `uses` may name. It comes last, and so is the one that `load` gives. */
const catalogWith = (xml) => ({
  'n.xml': inSystem('', FILLERS.ref),
  't.xml': inSystem('', valuesOf('uses', 'ref')[0]),
  'a.xml': xml,
});

/** The smallest valid element that holds the rest of the path, with the value in its slot at the end. */
function elementAlong([name, ...rest], attribute, value) {
  const { required, children } = SCHEMA.get(name);
  const attributes = Object.fromEntries(required.map((each) => [each, FILLERS[each] ?? name]));
  let content = [...children]
    .filter(([child, count]) => count === 'one' && child !== rest[0])
    .map(([child]) => `<${child}>words</${child}>`)
    .join('');
  if (rest.length > 0) content += elementAlong(rest, attribute, value);
  else if (attribute) {
    const companion = COMPANIONS[`${name}@${attribute}`];
    Object.assign(attributes, companion?.attributes, { [attribute]: value });
    content += companion?.content ?? '';
  } else content += value;
  const written = Object.entries(attributes).map(([key, each]) => ` ${key}="${each}"`);
  return `<${name}${written.join('')}>${content}</${name}>`;
}

const converted = (format) => (xml) =>
  convertApidoc(xml, 'xml', 'a.xml', false, { format, date: new Date(0) }, new Notes());

/** Only what a reader sees counts. The attribute behind "Try it" holds the whole service, and the map has names too. */
function pageText(xml) {
  const { catalog, document } = load(catalogWith(xml));
  const blocks = renderPreview(catalog, document, { graphviz, cache });
  return blocks.map(({ html }) => html.replace(/<svg[^]*?<\/svg>|<[^>]*>/g, '')).join('');
}

/** Each output, named with the file to mend if a value is missing from it. */
const OUTPUTS = {
  'the model (model/build.ts)': converted('json'),
  'the page (render/)': pageText,
  'DocBook (formats/export/manual.ts)': converted('docbook'),
  'man (formats/export/manual.ts)': (xml) => converted('man')(xml).replaceAll('\\-', '-'),
};

/** The writers get the model alone, and so cannot copy a synopsis as it was written. */
const MARKDOWN_WRITER = 'the Markdown writer (formats/export/markdown.ts)';
const WRITERS = {
  'the XML writer (formats/export/xml.ts)': (model) => ({ 'a.apidoc.xml': writeXml(model) }),
  [MARKDOWN_WRITER]: (model) => ({ 'a.apidoc.md': writeMarkdown(model).text }),
};

test.each(SLOTS.map((slot) => [slot.name, slot]))('%s reaches every output', (name, { path, attribute }) => {
  const values = attribute ? valuesOf(path.at(-1), attribute) : ['telltale'];
  const documents = values.map((value) => elementAlong(path, attribute, value));
  const problems = documents.flatMap((xml) => diagnosticsOf(catalogWith(xml)).map(({ message }) => message));
  expect(problems, 'The document must be valid. See RESTRICTED in test/support/schema.js').toEqual([]);

  // A listed value such as "true" may be shown in other words, so there each must give an output of its own.
  const shows = (output) =>
    values.length > 1
      ? new Set(documents.map(output)).size === values.length
      : output(documents[0]).includes(values[0]);
  const keeps = (write) =>
    documents.map(modelOf).every((model) => JSON.stringify(modelOf(write(model))) === JSON.stringify(model));
  const droppedBy = [
    ...Object.keys(OUTPUTS).filter((output) => !shows(OUTPUTS[output])),
    ...Object.keys(WRITERS).filter((writer) => !keeps(WRITERS[writer])),
  ];
  expect(droppedBy, `These drop ${name}`).toEqual(name in NOT_IN_MARKDOWN ? [MARKDOWN_WRITER] : []);
});

test('every element is on the way to some value, and every exemption names one', () => {
  const reached = new Set(SLOTS.flatMap(({ path }) => path));
  expect([...SCHEMA.keys()].filter((name) => !reached.has(name))).toEqual([]);
  expect(Object.keys(NOT_IN_MARKDOWN).filter((name) => !SLOTS.some((slot) => slot.name === name))).toEqual([]);
});

describe('the generators of test/support/arbitraries.js', () => {
  const everything = [...PATHS.slice(1).map((path) => path.slice(-2).join('/')), ...SLOTS.map(({ name }) => name)];

  test.each([
    ['xml', xmlDocument, []],
    ['markdown', markdownDocument, ['system/link', ...Object.keys(NOT_IN_MARKDOWN)]],
  ])('write all that the %s form can hold', (form, documents, impossible) => {
    const seen = new Set();
    // The seed is fixed, since another may miss a rare value by chance. No property runs on fewer documents than this.
    for (const text of fc.sample(documents, { seed: 20261220, numRuns: 200 })) {
      for (const element of descendants(read(text, form, GRAMMAR).root)) {
        const place = `${element.parent.name}/${element.name}`;
        seen.add(place);
        for (const { name } of element.attributes) seen.add(`${place}@${name}`);
        if (textOf(element).trim() !== '') seen.add(`${place} text`);
      }
    }
    expect(everything.filter((name) => !seen.has(name)).sort()).toEqual(impossible.toSorted());
  });
});
