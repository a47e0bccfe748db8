import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries';
import { modelOf, problemsOf } from '../support/catalog';
import { imported, update } from '../support/update';

const inApi = (synopsis, name = 'staff') =>
  `# hr -- People\n\n## ${name} -- All\n\n<synopsis>\n${synopsis}\n</synopsis>\n\nMy words.\n`;
const view = (columns, attributes = '') => inApi(`<dbview${attributes}>${columns}</dbview>`);
const table = (columns) => ({ 'hr.sql': `CREATE TABLE staff (${columns});` });

describe('from SQL', () => {
  test('a column that a view gives under a new name keeps its text', () => {
    const columns = (a, b) => view(`<column name="${a}">A</column><column name="${b}">B</column>`);
    const sql = 'CREATE TABLE t (a text, b text); CREATE VIEW staff AS SELECT a AS x, t.b y FROM t;';
    expect(update(columns('a', 'b'), { 'hr.sql': sql }).text).toBe(columns('x', 'y'));
  });

  test('an added API leaves the spaces at the end of the last line where they are', () => {
    const before = '# hr -- People\n\nMy words.  \n';
    expect(update(before, table('a int'), { add: ['*'] }).text).toContain(`${before}\n## staff`);
  });

  test('facts follow the source, and words, comments and layout stay', () => {
    const before = view(`
	<!-- the key -->
	<column type='integer' name='ID'>Never reused</column> <!-- ask Personnel -->
	<column name="gone" type="date">Was the last day</column>
	<column name="name"/>
	<column name="pay" type="integer">Per year</column>
`);
    const sql = `CREATE TABLE hr."Staff" (name varchar(40), pay numeric(9,2), id number(10), a date, b int); COMMENT ON COLUMN staff.name IS 'A & B';`;
    expect(update(before, { 'hr.sql': sql })).toEqual({
      text: view(`
	<column name="name">A &amp; B</column>
	<column name="pay" type="numeric(9,2)">Per year</column>
	<!-- the key -->
	<column type='integer' name='ID'>Never reused</column> <!-- ask Personnel -->
	<column name="a" type="date"/>
	<column name="b" type="int"/>
`),
      notes: ['note: The column "gone" is gone. Its text was: "Was the last day"'],
    });
  });

  test.each([
    ['string', 'uuid', 'string'],
    ['string', 'date', 'date'],
    ['number', 'bigint', 'number'],
    ['integer', 'int[]', 'int[]'],
    ['semester', 'char(5)', 'semester'],
    ['varchar(9)', 'character varying(9)', 'varchar(9)'],
    ['varchar(9)', 'varchar(10)', 'varchar(10)'],
    ['date', 'AS (1)', 'date'],
  ])('the type %s, where the source has %s, becomes %s', (written, stated, expected) => {
    const column = (type) => view(`<column name="a" type="${type}"/>`);
    expect(update(column(written), table(`a ${stated}`)).text).toBe(column(expected));
  });

  test("a renamed column keeps its text, by the source's word or by a guess that is told", () => {
    const before = view('<column name="a" type="int">A</column><column name="b" type="int">B</column>');
    const renamed = update(
      before,
      table('a int, b int); ALTER TABLE staff RENAME a TO c; ALTER TABLE staff ADD COLUMN a date DEFAULT (1'),
    );
    expect(renamed).toEqual({
      text: before.replace('"a"', '"c"').replace('</dbview>', '<column name="a" type="date"/>$&'),
      notes: [],
    });
    expect(update(before, table('a int, c int'))).toEqual({
      text: before.replace('"b"', '"c"'),
      notes: ['note: Guessed that the column "b" is now called "c", and kept its text.'],
    });
    expect(update(before, table('a int, c date')).notes).toEqual(['note: The column "b" is gone. Its text was: "B"']);
  });

  test.each([
    ['CREATE TABLE other (a int);', /^todo: "view staff" is not in hr\.sql/],
    ['CREATE TABLE staff (a int); ALTER TABLE staff RENAME TO people;', /^todo: .* It was renamed to "people"/],
    [
      'CREATE TABLE a.staff (x int); CREATE TABLE b.staff (x int);',
      /^error: "view staff" could be "a\.staff" in hr\.sql or "b\.staff"/,
    ],
    ['CREATE TABLE staff (x int); ALTER TABLE staff FROB;', /^error: It is not updated\. hr\.sql:1: /],
    ['CREATE TABLE staff (x int); CREATE TABLE b (', /^error: hr\.sql:1: .* cut short/],
    ['-- nothing', /^error: hr\.sql: it creates no table/],
  ])('%s changes nothing', (sql, note) => {
    const before = view('<column name="a"/>');
    expect(update(before, { 'hr.sql': sql })).toMatchObject({
      text: before,
      notes: expect.arrayContaining([expect.stringMatching(note)]),
    });
  });

  test('an API is found by its address, and one that is kept by hand is left alone', () => {
    const before = inApi('<dbtable viewname=\'"B".staff\'/>', 'a');
    const sources = { 'hr.sql': 'CREATE TABLE a.staff (x int); CREATE TABLE b.staff (y int); CREATE TABLE a (z int);' };
    expect(update(before, sources).text).toContain('name="y"');
    expect(update(before, table('x int'), { keep: ['A*'] })).toEqual({ text: before, notes: [] });
  });

  test.each([
    '# hr -- People\n',
    '<apidoc>\n\t<system refname="hr">\n\t\t<abstract>People</abstract>\n\t</system>\n</apidoc>\n',
  ])('only what "add" matches is added, to %j', (before) => {
    const sql = `CREATE TABLE t (a int); CREATE VIEW v_1 AS SELECT a FROM t; COMMENT ON VIEW v_1 IS 'One.\n\nMore <here>.';`;
    const { text, notes } = update(before, { 'hr.sql': sql }, { add: ['V_*'] });
    expect([modelOf(text).systems[0].apis, problemsOf(text)]).toEqual([
      modelOf(imported('hr.sql', sql, 'xml')).systems[0].apis.slice(1),
      [],
    ]);
    expect(notes).toEqual([
      `note: hr.sql has 1 table or view that the catalog does not list: t. To add some, name them in the source's "add" in .apidocrc.json.`,
    ]);
  });

  test("after any edit of the source, the facts are a fresh import's, all else is as it was, and a second run does nothing", () => {
    const column = fc.tuple(fc.constantFrom(...'abcdefg'), fc.constantFrom('date', 'numeric(3,1)', 'blob'));
    const columns = fc.uniqueArray(column, { minLength: 1, selector: ([name]) => name });
    const sqlOf = (list) =>
      `CREATE TABLE first (x date); CREATE TABLE staff (${list.map((each) => each.join(' '))}); CREATE TABLE last (x date);`;
    holds(
      fc.property(
        columns,
        columns,
        fc.constantFrom('md', 'xml'),
        fc.constantFrom('\n', '\r\n'),
        (before, after, form, eol) => {
          const written = imported('hr.sql', sqlOf(before), form)
            .replace(/<column name="([a-g])"([^>]*)\/>/g, '<column name="$1"$2>About $1</column>')
            .replaceAll('\n', eol);
          expect(update(written, { 'hr.sql': sqlOf(before) })).toEqual({ text: written, notes: [] });
          const { text, notes } = update(written, { 'hr.sql': sqlOf(after) });
          const facts = (each) =>
            modelOf(each).systems[0].apis[1].synopsis[0].columns.map(({ name, type }) => [name, type]);
          expect(facts(text)).toEqual(after);
          for (const [name] of before) expect(text + notes.join()).toContain(`About ${name}`);
          const outside = (each) => each.replace(/\r?\n *<column name="[a-g]".*/g, '');
          expect([outside(text), text.replaceAll(eol, '')]).toEqual([
            outside(written),
            expect.not.stringMatching(/[\r\n]/),
          ]);
          expect(update(text, { 'hr.sql': sqlOf(after) })).toEqual({ text, notes: [] });
        },
      ),
      150,
    );
  });
});

describe('from CSV', () => {
  const file = (columns, layout = '', attributes = '') =>
    inApi(`<file path="/out/Staff.csv"${attributes}><csv-file${layout}>${columns}</csv-file></file>`);
  const COLUMNS = '<column name="Nr" type="date">Key</column><column name="who">Name</column>';

  test('the layout and the columns follow the file, and a guess replaces nothing', () => {
    const before = file(COLUMNS, '', ' charset="ISO-8859-1"');
    const latin1 = Buffer.from('who;nr;lønn\r\nZelda;1;2\r\n', 'latin1');
    expect(update(before, { 'staff.csv': latin1 })).toEqual({
      text: file(
        '<column name="who">Name</column><column name="Nr" type="date">Key</column><column name="lønn" type="integer"/>',
        ' separator=";" eol="\\r\\n"',
        ' charset="ISO-8859-1"',
      ),
      notes: ['todo: In staff.csv, no value of the column "Nr" fits its type, date. Correct the type.'],
    });
  });

  test.each([
    ['Nr,wh', /^error: .*cut short/],
    ['502 Bad Gateway\n', /^error: .*cut short/],
    ['<html>\n<p>Sorry, no</p>\n', /^error: .*no table/],
    ['{"error": 1, "text": "no"}\n', /^error: .*no table/],
    ['x,2020-01-01,Zelda\ny,2020-01-02,Yngve\n', /^todo: .*shifted/],
  ])('%j changes nothing', (text, note) => {
    expect(update(file(COLUMNS), { 'staff.csv': text })).toEqual({
      text: file(COLUMNS),
      notes: [expect.stringMatching(note)],
    });
  });

  test('the guesses about an added file are told', () => {
    expect(update('# hr -- People\n', { 'a.csv': 'id,id\n1,2\n' }, { add: ['*'] }).notes).toEqual([
      expect.stringContaining('guessed that the separator'),
      expect.stringContaining('two columns have the same name'),
    ]);
  });

  test('without a header, columns match by position and no value is told', () => {
    expect(update(file(COLUMNS), { 'staff.csv': '2020-01-01,Zelda,Quux\n2020-01-02,Yngve,Quux\n' })).toEqual({
      text: file(`${COLUMNS}<column name="column3"/>`),
      notes: [],
    });
  });

  test('a first row that shares no name is used only if it is said to be a header', () => {
    const sources = { 'staff.csv': 'Zelda,Quux\n1,2\n' };
    expect(update(file(COLUMNS), sources)).toEqual({
      text: file(COLUMNS),
      notes: [expect.stringMatching(/^todo: (?!.*Zelda).*--header/)],
    });
    expect(update(file(COLUMNS), sources, { header: true }).text).toContain('"Zelda"');
  });

  test.each(['id;name\r\n1;Å\r\n', 'Ada\tOslo\nBo\tBergen\n', 'id\n1'])(
    'an import of %j is unchanged by its own source',
    (text) => {
      const own = imported('a.csv', text, 'xml');
      expect(update(own, { 'a.csv': text })).toEqual({ text: own, notes: [] });
    },
  );
});
