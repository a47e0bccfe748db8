import fc from 'fast-check';
import { SCHEMA } from '../../server/src/model/schema';
import { valuesOf } from './schema';

/** The same cases on every run. `SEED` and `RUNS` look further. */
export function holds(property, numRuns) {
  return fc.assert(property, {
    seed: Number(process.env.SEED ?? 20261220),
    numRuns: numRuns * Number(process.env.RUNS ?? 1),
  });
}

/** What opens and closes things, in either form. */
const PIECES = [
  ...[
    '<!--',
    '-->',
    '<![CDATA[',
    ']]>',
    '<?x ',
    '?>',
    '"',
    "'",
    '<',
    '>',
    '/>',
    '</',
    '&',
    '&amp;',
    '=',
    '{',
    '}',
    '`',
    '[',
    '](',
    ')',
    ' ',
    '\t',
    'x',
    'ø',
    '😀',
    '.',
    '/',
  ],
  ...[
    '\n',
    '\r\n',
    '\r',
    '\n\n',
    '\n```\n',
    '\n~~~\n',
    '\n---\n',
    '\n===\n',
    '\n- ',
    '\n> ',
    '\n    ',
    '#',
    '\n# ',
    '\n## ',
    ' -- ',
    '\n# new -- one\n',
    '\n## person -- again\n',
    '\n### Examples\n',
    '\n<pre>\n',
    '\n</pre>\n',
    '\n\n[a]: apidoc:hr\n\n',
    '\n\n[^a]: [b](#notes)\n\n',
    ' [a] [^a] [c](#examples-1) ',
    '\n### Notes\n',
  ],
  ...[
    '<api refname="n">',
    '</api>',
    '<system refname="hr">',
    '</system>',
    '</apidoc>',
    '<abstract>',
    '</abstract>',
    '<description>',
    '</description>',
    '<api refname="e"/>',
  ],
  ...[
    '\n<synopsis>\n',
    '\n</synopsis>\n',
    '</synopsis>',
    '\n<uses ref="hr"/>\n',
    '\n<uses ',
    '\n<class name="c">',
    '<param name="uid"',
    'apidoc:',
    'apidoc:hr/nope ',
    '<!DOCTYPE a [<!ENTITY e "v">]>',
    '&e;',
  ],
  ...['\n<<<<<<< HEAD\n', '\n||||||| base\n', '\n=======\n', '\n>>>>>>> topic\n'],
  ...['\u200b', '\u00a0', '\n\u200b## hidden -- one\n', '\n###\u00a0Examples\n', '\n\u00a0<synopsis>\n'],
  ...['\n<Synopsis>\n', '\n</Synopsis>\n', '\n<USES ref="hr">'],
  ...['“', '”', '="', '&oslash;', '<li>', '<br>', '<token>', '<response status=1>', ' required', '<?xml ?>'],
];

/** An edit for a text of any length. */
export const anyEdit = fc.record({
  place: fc.noBias(fc.nat(100_000)),
  snap: fc.constantFrom('', '', '\n', '<', '>', '#', '"'),
  remove: fc.oneof(fc.constant(0), fc.nat(4), fc.nat(300)),
  text: fc.array(fc.constantFrom(...PIECES), { maxLength: 2 }).map((pieces) => pieces.join('')),
});

/** Where it falls in a text: often right at a piece of markup, which is where readers go wrong. */
export function placeEdit({ place, snap, remove, text: inserted }, text) {
  const from = place % (text.length + 1);
  const start = Math.max(from, text.indexOf(snap, from));
  return { start, end: Math.min(text.length, start + remove), text: inserted };
}

export function damage(text, edits) {
  return edits.reduce((current, edit) => {
    const { start, end, text: inserted } = placeEdit(edit, current);
    return current.slice(0, start) + inserted + current.slice(end);
  }, text);
}

const some = (item, maxLength, separator = '') => fc.array(item, { maxLength }).map((items) => items.join(separator));
const name = fc.constantFrom('a', 'b.c', 'lønn', 'x_y', 'n-1');
const words = fc
  .array(fc.constantFrom('one', 'Å', '&amp;', '&lt;b>', '"q"', '--', '#', '*x*', ']]', '😀'), {
    minLength: 1,
    maxLength: 3,
  })
  .map((all) => all.join(' '));
const gap = fc.constantFrom('', ' ', '\n', '\n\n\n   ', '\t', '\n  <!-- why -->\n', '<!-- c -->');
const sample = fc.constantFrom(
  'one line',
  '\n   two\n     lines\n  ',
  '<![CDATA[<a>\n  <b/>\n</a>]]>',
  'a &lt; b',
  '\n\tcol\tumn\n\t\tmore\n',
  'hang\n      ing',
  '\n# no -- heading\n',
  '',
);
const element = (tag, attributes, content) =>
  fc
    .tuple(attributes, content, fc.constantFrom('', ' ', '\n'))
    .map(
      ([written, inner, space]) =>
        `<${tag}${written.replace(' ', space ? `${space} ` : ' ')}${space}>${inner}</${tag}>`,
    );
const children = (...kinds) =>
  fc
    .tuple(
      some(
        fc.tuple(gap, fc.oneof(...kinds)).map((pair) => pair.join('')),
        3,
      ),
      gap,
    )
    .map((pair) => pair.join(''));
const one = (...choices) => fc.constantFrom(...choices);

/** The required attributes of an element, and most of the others that the schema table gives it. */
function attributesOf(tag) {
  const written = [...SCHEMA.get(tag).attributes].map(([key, { required }]) => {
    const attribute = (/name$/.test(key) ? name : one(...valuesOf(tag, key))).map((value) => ` ${key}="${value}"`);
    return required ? attribute : fc.option(attribute, { nil: '', freq: 3 });
  });
  return fc.tuple(...written).map((all) => all.join(''));
}

/** An element with all that the schema table lets it hold. The generators below add what is awkward to read. */
function fromTable(tag) {
  const { holds: kind, children: allowed, choice } = SCHEMA.get(tag);
  const inner = [...allowed].map(([child, count]) =>
    count === 'one' || choice ? fromTable(child) : fc.option(fromTable(child), { nil: '' }),
  );
  const spaced = inner.map((child) => fc.tuple(gap, child).map((pair) => pair.join('')));
  const elements = choice ? fc.oneof(...spaced) : fc.tuple(...spaced).map((all) => all.join(''));
  return element(tag, attributesOf(tag), kind === 'elements' || kind === 'nothing' ? elements : words);
}

const column = element(
  'column',
  name.map((each) => ` name = "${each}"`),
  words,
);

const synopsisPart = fc.oneof(
  element(
    'httpservice',
    one(' action="/a/{id}?x=1&amp;y={å}"', ' action=\'https://h/\' method="post" enctype="text/plain"'),
    children(
      element(
        'param',
        fc
          .tuple(name, one('', ' type="enum(a, b)"', ' default=""', ' optional="true"'))
          .map(([each, rest]) => ` name="${each}"${rest}`),
        words,
      ),
      element('httpheader', one(' name="Accept"'), words),
      element(
        'httpresponse',
        one('', ' code="404" label="a &quot;b&quot;"', ' message="Fine"'),
        element('content', one(''), sample),
      ),
    ),
  ),
  element(
    'file',
    one('', ' path="/p" charset="latin1"'),
    fc.oneof(
      element('content', one(''), sample),
      element('csv-file', one('', ' separator="&#9;"'), children(column)),
      one('<xml-file><p>a <b>b</b> <i>c</i></p></xml-file>'),
    ),
  ),
  element('dbview', one('', ' database="d"'), children(column)),
  element('command', one(''), sample),
  one(
    '<funcsynopsis><funcprototype><funcdef>int <function>f</function></funcdef><void/></funcprototype></funcsynopsis>',
    '<queue  depth="3"> q </queue>',
  ),
  { weight: 2, arbitrary: fc.oneof(...[...SCHEMA.get('synopsis').children.keys()].map(fromTable)) },
);
const synopsis = children(synopsisPart).map((inner) => `<synopsis>${inner}\n</synopsis>`);

const markdownText = some(
  one(
    'Prose & more <b>HTML</b>.',
    'See apidoc:a/b.',
    '    indented code\n      more',
    '```\n# not -- a heading\n<uses ref="x"/>\n```',
    '- item\n\n      code in it',
    '### Title',
    'hard  \nbreak',
    '> quote ]]> end',
    '<!-- note\n## not -- one\n-->',
    '\ttabbed',
  ),
  3,
  '\n\n',
);

const unique = (item, minLength) =>
  fc.uniqueArray(fc.tuple(name, item), { selector: ([key]) => key, minLength, maxLength: 3 });

/** A document in the Markdown form that converts without loss. */
export const markdownDocument = unique(
  fc.tuple(
    one('', '[7]'),
    words,
    some(
      fc.oneof(
        one(
          '<class name="c"/>\n',
          '<uses ref="a/b" dataflow="push">For &amp; it</uses>\n',
          '<uses\n  ref="apidoc:lønn"/>\n',
        ),
        fc.oneof(fromTable('class'), fromTable('uses')).map((tag) => `${tag}\n`),
      ),
      2,
    ),
    markdownText,
    unique(fc.tuple(markdownText, fc.option(synopsis, { nil: '' }), markdownText, markdownText), 0),
  ),
  1,
).map((systems) =>
  systems
    .flatMap(([refname, [cmdb, abstract, head, text, apis]]) => [
      `# ${refname}${cmdb} -- ${abstract}.`,
      head,
      text,
      ...apis.flatMap(([api, [before, xml, after, examples]]) => [
        `## ${api} -- an API`,
        before,
        xml,
        after,
        examples && `### Examples\n\n${examples}`,
      ]),
    ])
    .filter(Boolean)
    .join('\n\n'),
);

/** A well-formed document in the XML form, laid out anyhow. */
export const xmlDocument = children(
  {
    weight: 3,
    arbitrary: element(
      'system',
      name.map((each) => ` refname="${each}"`),
      children(
        element('abstract', one(''), words),
        one(
          '<uses ref="a" />',
          '<description>\n      Text\n\n          code\n </description>',
          '<description><p>a <b>b</b>\n <i>c</i></p></description>',
          '<?tool x?>',
        ),
        element(
          'api',
          name.map((each) => ` refname="${each}"`),
          children(synopsis, element('examples', one(''), sample)),
        ),
      ),
    ),
  },
  fromTable('system'),
).map((inner) => `<apidoc>${inner}</apidoc>`);
