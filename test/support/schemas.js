/** Random database schemas, as the statements that make them. */
import fc from 'fast-check';

const NAMES = [
  'id',
  'name',
  'key',
  'check',
  'order',
  'Født dato',
  'a;b',
  "it's",
  'go',
  'index',
  'comment',
  'MixedCase',
  'rem',
  'x--y',
];
const TYPES = {
  sqlite: ['INTEGER', 'TEXT', 'VARCHAR(40)', 'NUMERIC(10,2)', 'DOUBLE PRECISION', 'UNSIGNED BIG INT', ''],
  postgresql: [
    'integer',
    'text',
    'character varying(40)',
    'numeric(10,2)',
    'double precision',
    'timestamp(3) with time zone',
    'integer[]',
  ],
};
const TEXTS = ["it's; -- no", 'C:\\', '$$ /* (', 'CREATE TABLE no (a int);'];

const name = (text) => (/^(?:id|name|key|go|comment|rem)$/.test(text) ? text : `"${text}"`);
const string = (text) => `'${text.replaceAll("'", "''")}'`;

/** Each statement is valid, given those before it. */
function statementsOf(dialect, random) {
  const pick = (items) => items[random.next().value % items.length];
  const chance = () => pick([true, false]);
  const isPostgres = dialect === 'postgresql';
  const statements = [];
  const definition = (column) =>
    `${name(column)} ${pick(TYPES[dialect])}${pick(['', ' NULL', ' DEFAULT NULL', ` CHECK (${string(pick(TEXTS))} <> '')`])}`;
  const tables = ['t1', 'Order Lines', 't3'].map((written) => {
    const columns = [...new Set([pick(NAMES), pick(NAMES), pick(NAMES), 'id'])];
    const free = () => pick(NAMES.filter((each) => !columns.includes(each)));
    const table = `"${written}"`;
    statements.push(
      `CREATE TABLE ${table} (\n${columns.map((each) => (each === 'id' ? `id ${TYPES[dialect][0]}` : definition(each))).join(',\n')},\nUNIQUE (id))`,
    );
    const [added, renamed] = [free(), columns[0] === 'id' ? undefined : free()];
    if (renamed && chance())
      statements.push(`ALTER TABLE ${table} RENAME COLUMN ${name(columns[0])} TO ${name((columns[0] = renamed))}`);
    else if (chance())
      statements.push(`ALTER TABLE ${table} ADD COLUMN ${definition(columns[columns.push(added) - 1])}`);
    const last = columns.at(-1);
    if (last !== 'id' && columns.length > 2 && chance())
      statements.push(`ALTER TABLE ${table} DROP COLUMN ${name(columns.pop())}`);
    statements.push(`INSERT INTO ${table} (id) VALUES (1)`);
    if (isPostgres) statements.push(`COMMENT ON COLUMN ${table}.${name(pick(columns))} IS ${string(pick(TEXTS))}`);
    return { table, columns };
  });
  const [a, b] = [pick(tables), pick(tables)];
  const queries = [
    `SELECT * FROM ${a.table}`,
    `SELECT x.*, ${string(pick(TEXTS))} AS words, y.id + 1 total FROM ${a.table} x LEFT JOIN ${b.table} AS y ON x.id = y.id`,
    `SELECT count(*), CASE WHEN id > 1 THEN 1 END AS big FROM ${a.table} GROUP BY id`,
    `WITH c AS (SELECT * FROM ${a.table}) SELECT ${a.columns.map(name).join(', ')} FROM c`,
    `SELECT * FROM (SELECT 1 AS one, id FROM ${a.table}) s JOIN ${b.table} USING (id)`,
    `SELECT id, CAST(id AS text) AS words FROM ${a.table} UNION SELECT id, CAST(1 AS text) FROM ${b.table}`,
  ];
  statements.push(
    `CREATE VIEW v1 AS ${pick(queries)}`,
    `CREATE VIEW "V 2" AS ${pick([...queries, 'SELECT * FROM v1'])}`,
    `CREATE VIEW v3 (n) AS SELECT id FROM ${a.table}`,
    `CREATE TABLE copied AS SELECT * FROM ${b.table}`,
    `ALTER TABLE copied RENAME TO kept`,
  );
  if (isPostgres)
    statements.push(
      `CREATE TABLE child (more text) INHERITS (${a.table})`,
      `CREATE MATERIALIZED VIEW m AS ${pick(queries)}`,
      `CREATE FUNCTION f() RETURNS text LANGUAGE sql AS $f$ SELECT ${string(pick(TEXTS))} $f$`,
    );
  else statements.push(`CREATE TRIGGER g AFTER INSERT ON ${a.table} BEGIN SELECT ${string(pick(TEXTS))}; END`);
  return statements;
}

export function scripts(dialect) {
  return fc.noShrink(fc.infiniteStream(fc.nat())).map((random) => `${statementsOf(dialect, random).join(';\n')};\n`);
}
