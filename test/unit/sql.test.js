import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asItRuns, inOrder } from '../../server/src/formats/import/sql/migrations';
import { readSql } from '../../server/src/formats/import/sql/reader';
import { fullNameOf } from '../../server/src/formats/import/sql/schema';
import { holds } from '../support/arbitraries';

const read = (text) => readSql([{ name: 'a.sql', text }]);
const noted = (comment) => (comment === undefined ? '' : ` «${comment}»`);
/** For example `t(a int, b)`. A view's name starts with `*`. */
const summaryOf = ({ tables }) =>
  tables
    .filter(({ isHidden }) => !isHidden)
    .map(
      (table) =>
        `${table.kind === 'dbview' ? '*' : ''}${fullNameOf(table)}${noted(table.comment)}(${table.columns.map(({ name, type, comment }) => [name, type].filter(Boolean).join(' ') + noted(comment)).join(', ')})`,
    )
    .join(' ');

const T = 'CREATE TABLE t (a int, b text);\n';
const SCRIPTS = [
  ["IF OBJECT_ID('Z') IS NULL CREATE TABLE Z (a int) ELSE ALTER TABLE Z ADD b int", 'Z(a int, b int)'],
  [`${T}BEGIN TRAN;\nALTER TABLE t ADD c int;\nIF @@ERROR <> 0 PRINT 'no';\nROLLBACK;`, 't(a int, b text, c int)'],
  [
    'create table "A b" (`x` numeric(10, 2) not null default 1, [y z] double precision, w timestamp(3) with time zone, v int[], u, primary key (x))',
    'A b(x numeric(10, 2), y z double precision, w timestamp(3) with time zone, v int[], u)',
  ],
  [
    'CREATE TABLE t (key varchar(9), check int, "unique" text, index date, KEY k (key), KEY date (a(5)), CHECK (a > 1), UNIQUE (a), CONSTRAINT c FOREIGN KEY (a) REFERENCES b);',
    't(key varchar(9), check int, unique text, index date)',
  ],
  [
    `${T}CREATE FUNCTION f() RETURNS int AS $x$ BEGIN CREATE TABLE no (a int); RETURN '$$'; END $x$ LANGUAGE plpgsql;
COPY t (a, b) FROM stdin;\n1\tit's; CREATE TABLE no (a int);\n\\.\n\\connect it's
COMMENT ON TABLE public.t IS 'C:\\'; COMMENT ON COLUMN t.a IS E'it\\'s';`,
    "t «C:\\»(a int «it's», b text)",
  ],
  [
    `# it's a comment\nCREATE TABLE t (a enum('x','y') CHARACTER SET utf8 COMMENT 'it\\'s', b int unsigned) ENGINE=InnoDB COMMENT='T';
INSERT INTO t VALUES ('\\'); DROP TABLE t; --', 1);
DELIMITER $$\nCREATE DEFINER=\`a\`@\`b\` PROCEDURE p() BEGIN DROP TABLE t; END$$\nDELIMITER ;
/*!50001 CREATE VIEW \`v\` AS SELECT 1 AS \`a\`*/; DROP VIEW IF EXISTS t; /*!50001 DROP VIEW IF EXISTS \`v\`*/;
/*!50001 CREATE ALGORITHM=UNDEFINED */ /*!50013 DEFINER=\`a\`@\`b\` SQL SECURITY DEFINER */
/*!50001 VIEW \`v\` AS select \`t\`.\`b\` AS \`c\`, count(0) from (\`t\` join \`t\` \`u\` on((1))) */;
ALTER TABLE t CHANGE b n bigint FIRST, ADD z date AFTER n, ADD INDEX i (z), DROP KEY i, MODIFY z time;`,
    "t «T»(n bigint, z time, a enum('x','y') «it's») *v(c int unsigned, count(0))",
  ],
  [
    `SET ANSI_NULLS ON\nGO\nIF OBJECT_ID(N'dbo.t') IS NOT NULL DROP TABLE dbo.t
CREATE TABLE [dbo].[t]([a] [nvarchar](max) NULL, b AS (a + 1), INDEX i NONCLUSTERED (a)) ON [PRIMARY]
ALTER TABLE t ADD c int, d int\nUPDATE t SET c = 1, d = 2\nALTER TABLE t WITH CHECK ADD CONSTRAINT k DEFAULT (0) FOR c
ALTER TABLE t DROP COLUMN c, b\nALTER TABLE t ALTER COLUMN d bigint NOT NULL\nGO
CREATE PROC p AS BEGIN DROP TABLE t; END\nGO\nCREATE OR ALTER VIEW hr.v WITH SCHEMABINDING AS SELECT TOP (5) n = d, a [A b] FROM dbo.t WITH (NOLOCK)\ngo
EXEC sp_rename 'dbo.t.d', 'e', 'COLUMN'\nEXEC sp_rename 't', 'u'
EXEC sys.sp_addextendedproperty @value=N'Å', @name=N'MS_Description', @level0type=N'SCHEMA', @level0name=N'dbo', @level1type=N'TABLE', @level1name=N'u'
EXECUTE [sys].[sp_addextendedproperty] N'MS_Description', N'E', N'SCHEMA', [dbo], N'TABLE', [u], N'COLUMN', [e];`,
    'u «Å»(a nvarchar(max), e bigint «E») *hr.v(n bigint, A b nvarchar(max))',
  ],
  [
    `SET ECHO OFF\nrem it's a remark\nPrompt don't\nCREATE TABLE t (a NUMBER(6) CONSTRAINT n NOT NULL,\nrem VARCHAR2(9 CHAR))\n/
CREATE OR REPLACE PROCEDURE p IS x NUMBER; BEGIN EXECUTE IMMEDIATE 'DROP TABLE t'; END;\n/
ALTER TABLE t ADD (c DATE, CONSTRAINT k PRIMARY KEY (a)) MODIFY (a NUMBER(9));\nALTER TABLE t DROP (rem);
COMMENT ON COLUMN t.c IS q'[it's]';\nGRANT\nCREATE VIEW TO x;
CREATE OR REPLACE FORCE EDITIONABLE VIEW "V" ("X", "Y") AS SELECT a, c + 1 FROM t WITH READ ONLY;`,
    "t(a NUMBER(9), c DATE «it's») *V(X NUMBER(9), Y)",
  ],
  [
    `${T}CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; DELETE FROM t; END; CREATE TABLE u (c);`,
    't(a int, b text) u(c)',
  ],
  [
    'CREATE VIEW v AS SELECT * FROM w; CREATE VIEW w AS SELECT x.*, 1 n FROM t x; CREATE TABLE t (a int)',
    '*v(a int, n) *w(a int, n) t(a int)',
  ],
  [
    `${T}CREATE VIEW v AS WITH c (k) AS (SELECT a FROM t) SELECT DISTINCT k, s.*, a::text AS x, CAST(a AS date) y, a IS DISTINCT FROM 1 AS z FROM c, (SELECT b FROM t) s;`,
    't(a int, b text) *v(k int, b text, x text, y date, z)',
  ],
  [
    `${T}CREATE VIEW v AS (SELECT a, b FROM t) UNION ALL (SELECT a, 1 FROM t) ORDER BY 1;`,
    't(a int, b text) *v(a int, b)',
  ],
  [
    `${T}CREATE TABLE u (c int) INHERITS (t); CREATE TABLE w AS SELECT b FROM u; ALTER TABLE t RENAME a TO z;`,
    't(z int, b text) u(z int, b text, c int) w(b text)',
  ],
  [
    `${T}CREATE VIEW v AS SELECT a FROM t; CREATE TEMP TABLE x (a int); DROP TABLE t CASCADE; CREATE TABLE s.t (c int);`,
    's.t(c int)',
  ],
  [
    `${T}CREATE TABLE IF NOT EXISTS T (z int); CREATE VIEW s.t AS SELECT a FROM public.t; RENAME TABLE t TO u;`,
    'u(a int, b text) *s.t(a int)',
  ],
  [
    `${T}DO $$ BEGIN ALTER TABLE t ADD CONSTRAINT c CHECK (a > 0); END $$; ALTER TABLE t_seq OWNER TO x;`,
    't(a int, b text)',
  ],
];

test.each(SCRIPTS)('%s', (script, expected) => {
  for (const text of [script, script.replaceAll('\n', '\r\n')]) {
    const schema = read(text);
    expect([summaryOf(schema), schema.remarks, schema.cutShort]).toEqual([expected, [], undefined]);
  }
});

test.each([
  ['ALTER TABLE t FROB a;', 't', 'a.sql:2: this statement about "t" is not understood: FROB is not known'],
  ['CREATE TABLE u (a int not null\n b text, c date);', 'u', 'a comma is missing before "b"'],
  ['ALTER TABLE t ADD COLUM q int;', 't', 'a word is misspelt'],
  ['CREATE TABEL u (a int);', 'u', 'a.sql:2: this statement is not understood: it looks like a misspelt CREATE TABLE'],
  ['ALTR TABLE t DROP b;', 't', 'a misspelt ALTER TABLE'],
  ['ALTER TABLE t DROP COLUMN z;', 't', 'it has no column "z"'],
  ['ALTER TABLE u ADD z int;', 'u', 'the source has not created it'],
  ['CREATE TABLE u (a int, b;', 'u', 'its list of columns is not closed'],
  ['CREATE VIEW v AS SELECT * FROM other;', 'v', 'a.sql:2: the columns of "v" cannot be known'],
  ['CREATE VIEW v AS SELECT a, b', 'v', 'its query has no FROM'],
  ['CREATE VIEW v AS SELECT a + 1 FROM t;', 'v', 'a column has no name'],
  [
    'DO $$ BEGIN IF true THEN ALTER TABLE t ADD c int; END IF; END $$;',
    't',
    'a.sql:2: a statement about "t" stands in a string',
  ],
  ["EXEC('CREATE VIEW v AS SELECT 1 AS a')", 'v', 'stands in a string'],
])('%s is reported, and puts %s in doubt', (statement, name, words) => {
  const { tables, remarks } = read(T + statement);
  expect([tables.filter(({ doubt }) => doubt).map((table) => table.name), remarks]).toEqual([
    [name],
    [expect.stringContaining(words)],
  ]);
});

test.each([
  `${T}INSERT INTO t VALUES (1, 'secret`,
  `${T}CREATE TABLE u (a int,`,
  `${T}/* and`,
  `${T}COPY t FROM stdin;\n1\tsecret\n`,
  `-- PostgreSQL database dump\n-- Dumped by pg_dump version 15\n${T}`,
])('%s is cut short', (text) => {
  expect(read(text).cutShort).toMatch(/^a\.sql:\d: (?!.*secret)/);
});

test('no cut or shuffled script makes the reader fail', () => {
  const pieces = SCRIPTS.flatMap(([script]) => script.split(/(?=[ \n(),;])/));
  const cut = fc
    .tuple(fc.constantFrom(...SCRIPTS), fc.nat(700), fc.nat(700))
    .map(([[script], a, b]) => script.slice(0, a) + script.slice(a + (b % 30)).slice(0, b));
  const shuffled = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((some) => some.join(''));
  const starts = fc.constantFrom(
    '',
    `${T}ALTER TABLE t`,
    `${T}CREATE VIEW v AS SELECT`,
    'CREATE TABLE t (',
    'EXEC sp_rename',
  );
  holds(
    fc.property(
      fc.oneof(
        cut,
        fc.tuple(starts, shuffled).map((parts) => parts.join('')),
      ),
      (text) => void expect(read(text).tables).toBeInstanceOf(Array),
    ),
    4000,
  );
  expect(read(`CREATE VIEW v AS ${'('.repeat(9999)}SELECT 1 a${')'.repeat(9999)}`).tables[0].doubt).toBeDefined();
});

test('migrations run in the order of their numbers, with R__ last and no undo script', () => {
  const run = ['base.sql', 'V1__a.sql', 'V1_1__b.sql', 'sub/V2__c.sql', 'V2.1__d.sql', 'V10__e.sql', 'R__a.sql'];
  expect(inOrder([...run, 'U2__c.sql'].reverse())).toEqual(run);
  expect(inOrder(['10_b.up.sql', '9_a.down.sql', '9_a.up.sql', '11_c/down.sql', '11_c/up.sql'])).toEqual([
    '9_a.up.sql',
    '10_b.up.sql',
    '11_c/up.sql',
  ]);
});

test.each(['-- +goose Down', '-- migrate:down', '-- !Downs', '# --- !Downs', '---- create above / drop below ----'])(
  'what follows %s undoes a migration, and is left out',
  (mark) => {
    const text = asItRuns(`# --- !Ups\n${T}ALTER TABLE \${schema}.t ADD c int;\n${mark}\nALTER TABLE t DROP c;`);
    expect(summaryOf(read(text))).toBe('t(a int, b text, c int)');
  },
);

test.each([
  ['BEGIN; ALTER TABLE t DROP b; ROLLBACK; ALTER TABLE t ADD c int;', 't(a int, b text, c int)'],
  ['BEGIN; ALTER TABLE t DROP b; SAVEPOINT s; DROP TABLE t; ROLLBACK TO s; COMMIT; ROLLBACK;', 't(a int)'],
])('in %s a statement is rolled back', (script, expected) => {
  const schema = read(T + script);
  expect([summaryOf(schema), schema.remarks]).toEqual([
    expected,
    ['a.sql:2: this statement is rolled back, so it is left out'],
  ]);
});
