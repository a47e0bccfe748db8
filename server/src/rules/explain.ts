import { fenced } from '../model/text';
import { type Code, RULES } from '../rule-table';

const PLACES = {
  markdown: { words: 'in a Markdown file', language: 'markdown' },
  xml: { words: 'in an XML file', language: 'xml' },
  synopsis: { words: 'in a synopsis', language: 'xml' },
  configuration: { words: 'in `.apidocrc.json`', language: 'json' },
};

/** What a rule means, with a wrong and a right example, as Markdown without a title. */
export function explanationOf(code: Code): string {
  const { when, advice, example } = RULES[code];
  if (!example) return `${when} ${advice}`;
  const { words, language } = PLACES[example.in];
  return [
    `${when} ${advice}`,
    `Wrong, ${words}:`,
    fenced(example.wrong, language),
    'Right:',
    fenced(example.right, language),
  ].join('\n\n');
}

/** The same as a page of its own, for the editor and the command line. */
export function pageAbout(code: Code): string {
  const level = `Its level is "${RULES[code].traits.level}". To change that, or to turn the rule off, name it in \`.apidocrc.json\`:`;
  return `${[`# ${code}`, explanationOf(code), level, fenced(`{ "rules": { "${code}": "off" } }`, 'json')].join('\n\n')}\n`;
}
