/** Generators of Markdown as people write it. Every word and every reference in one text is different. */
import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);
const joined = (item, separator, maxLength) =>
  fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(separator));

/** `WORD` and `NAME` become `word1`, `name2` and so on. `HIDDEN` is a word that no page shows. */
export function numbered(text) {
  let count = 0;
  return text.replace(/WORD|NAME|HIDDEN/g, (kind) => `${kind.toLowerCase()}${++count}`);
}

const ATOMS = [
  ...['WORD', 'WORD', 'WORD.', 'WORD_WORD', 'WORD,', '(WORD)', '\\*WORD', 'WORD &amp; WORD', '`WORD`', '`` ` WORD ``'],
  ...[
    'apidoc:NAME',
    'apidoc:NAME/a_b',
    'apidoc:NAME/a\\_b',
    'apidoc:NAME.',
    '(apidoc:NAME)',
    '`apidoc:NAME`',
    'apidoc\\:NAME',
  ],
  ...[
    '<apidoc:NAME>',
    'https://h.example/apidoc:NAME',
    '<https://h.example/a_b>',
    '<code>apidoc:NAME</code>',
    '<WORD>',
  ],
  ...[
    '<abbr title="apidoc:HIDDEN">WORD</abbr>',
    '<a href="apidoc:NAME">WORD</a>',
    '![apidoc:NAME](https://h.example/a.png)',
  ],
  ...[
    '[WORD](apidoc:NAME)',
    '[WORD](<apidoc:NAME> "apidoc:HIDDEN")',
    '[WORD](https://h.example "apidoc:HIDDEN")',
    '[WORD](#top)',
  ],
  ...['[WORD][one]', '[two]', '[WORD][none]', 'WORD[^a]', 'WORD[^b]', 'WORD <!-- apidoc:HIDDEN --> WORD'],
];
const words = joined(pick(...ATOMS), ' ', 3);
const inline = joined(
  fc.oneof(
    words,
    fc.tuple(pick('*', '_', '**', '__', '~~'), words).map(([mark, text]) => mark + text + mark),
  ),
  ' ',
  3,
);

const indented = (first, rest, text) =>
  first + text.replace(/\n(?=.)/g, `\n${rest}`).replace(/\n(?=\n)/g, `\n${rest.trimEnd()}`);

const { block } = fc.letrec((tie) => {
  const inner = joined(tie('block'), '\n\n', 2);
  return {
    block: fc.oneof(
      { maxDepth: 3 },
      joined(inline, '\n', 2),
      fc.tuple(pick('### ', '#### '), inline).map((parts) => parts.join('')),
      pick(
        '```sh\n# WORD apidoc:NAME\n\nWORD\n```',
        '~~~\n```\nWORD\n~~~',
        'WORD\n\n    WORD apidoc:NAME',
        '***',
        '<pre>\n# WORD\n\napidoc:NAME\n</pre>',
        '<details open>\n<summary>WORD apidoc:NAME</summary>\n\nWORD\n\n</details>',
        '<div>\nWORD apidoc:NAME <h4>WORD</h4>\n</div>',
        '<!-- HIDDEN\n\n### apidoc:HIDDEN -->',
        '- [x] WORD\n- [ ] WORD apidoc:NAME',
        '> [!NOTE]\n> WORD apidoc:NAME',
      ),
      fc.tuple(inline, inline).map(([a, b]) => `| WORD | WORD |\n| --- | :-: |\n| ${a} | ${b} |`),
      fc
        .tuple(pick('- ', '* ', '1. '), inner)
        .map(
          ([mark, text]) =>
            indented(`${mark}WORD\n\n`, '', '') + indented(' '.repeat(mark.length), ' '.repeat(mark.length), text),
        ),
      inner.map((text) => indented('> ', '> ', text)),
    ),
  };
});

/** Sound Markdown, which uses the labels of `DEFINITIONS`. */
export const prose = joined(block, '\n\n', 3);

export const DEFINITIONS =
  '[one]: https://h.example/1 "One"\n[two]: apidoc:a\n\n[^a]: A note, [two].\n\n[^b]: Another\n    note.[^a]';

/** Marks in any order, sound or not. */
export const soup = joined(
  pick(
    ...[
      ' WORD ',
      'WORD',
      ' apidoc:NAME',
      'apidoc:NAME',
      'apidoc:NAME/_b_',
      ' ',
      '\\',
      '.',
      '*',
      '**',
      '_',
      '__',
      '~~',
      '`',
      '``',
      '"',
      '|',
    ],
    ...[
      '[',
      '](',
      ']',
      ')',
      '(',
      '](apidoc:NAME)',
      '![a](',
      '<',
      '>',
      '<b>',
      '</b>',
      '<code>',
      '</code>',
      '<a href="apidoc:NAME">a</a>',
    ],
    ...[
      '\n',
      '\n',
      '\n\n',
      '\n- ',
      '\n1. ',
      '\n> ',
      '\n  ',
      '\n    ',
      '\n\t',
      '\n### ',
      '\n# ',
      '\n```\n',
      '\n~~~\n',
      '\n---\n',
      '\n===\n',
    ],
    ...[
      '\n<div>\n',
      '\n</div>\n',
      '\n<pre>\nWORD\n\n# WORD\n</pre>\n',
      '\n\nWORD|WORD\n-|-\n',
      '<!-- HIDDEN -->',
      '\n\n[^a]: ',
      '\n\n[d]: apidoc:NAME\n\n',
    ],
  ),
  '',
  16,
);
