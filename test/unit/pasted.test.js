import { expect, test } from 'vitest';
import { applyEdits } from '../../server/src/syntax/edits';
import { columnsOfPasted } from '../../server/src/update/pasted';
import { open } from '../support/catalog';

const FORMS = [
  (synopsis) => `# a -- x\n\n## b -- y\n\n<synopsis>\n${synopsis}\n</synopsis>\n\nWords.\n`,
  (synopsis) =>
    `<apidoc><system refname="a"><api refname="b">\n<synopsis>\n${synopsis}\n</synopsis></api></system></apidoc>`,
];

function fixed(text) {
  const { document, offset } = open(text, '¦');
  const fix = columnsOfPasted(document, offset);
  return fix && applyEdits(document.text, fix.edits);
}

test.each([
  [
    '  <file>\n    <csv-file>id;"R & D"\n1;Zelda¦</csv-file>\n  </file>',
    '  <file>\n    <csv-file separator=";">\n      <column name="id" type="integer"/>\n      <column name="R &amp; D"/>\n    </csv-file>\n  </file>',
  ],
  [
    '  <file>\n    <csv-file>\n¦Fruit\tColour\n</csv-file></file>',
    '  <file>\n    <csv-file>\n      <column name="Fruit"/>\n      <column name="Colour"/>\n    </csv-file></file>',
  ],
  [
    "CREATE VIEW v AS\nSELECT a, b::int AS c FROM t WHERE a <> 1 AND a < b & 1;\nCOMMENT ON COLUMN v.a IS 'A';\n¦",
    '  <dbview viewname="v">\n    <column name="a">A</column>\n    <column name="c" type="int"/>\n  </dbview>',
  ],
  [
    '  <dbtable database="d">create ¦table t (a date)</dbtable>',
    '  <dbtable database="d">\n    <column name="a" type="date"/>\n  </dbtable>',
  ],
])('%s becomes columns', (pasted, expected) => {
  for (const form of FORMS) expect(fixed(form(pasted))).toBe(form(expected));
});

test.each([
  '<command>create table ¦t (a int)</command>',
  'some ¦words',
  '<file><csv-file><column name="a">b;¦c</column></csv-file></file>',
])('%s is left alone', (text) => void expect(fixed(FORMS[0](text))).toBeUndefined());
