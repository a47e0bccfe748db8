/** Holds the SQL reader to real databases: what it finds in their dumps must be what their catalogs say. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { postgresFolder } from '../../scripts/setup';
import { readSql } from '../../server/src/formats/import/sql/reader';
import { holds } from '../support/arbitraries';
import { scripts } from '../support/schemas';

const run = (command, args, input, options) =>
  execFileSync(command, args, { input, encoding: 'utf8', stdio: 'pipe', ...options });

/** `rows` are the catalog's: a table, whether it is a view, a column, its type and its comment. */
function expectSame(text, rows) {
  const { tables, cutShort, remarks } = readSql([{ name: 'dump.sql', text }]);
  const ours = tables
    .filter(({ isHidden }) => !isHidden)
    .flatMap(({ name, kind, columns }) =>
      columns.map((column) => [name, kind === 'dbview', column.name, column.type, column.comment ?? null]),
    );
  const byTable = (list) => list.toSorted(([a], [b]) => Number(a > b) - Number(a < b));
  const theirs = byTable(rows);
  // A view's computed column states no type, and SQLite's catalog has none for a cast.
  const stated = byTable(ours).map((row, index) =>
    row.with(3, row[1] && (row[3] === undefined || theirs[index]?.[3] === '') ? theirs[index]?.[3] : (row[3] ?? '')),
  );
  expect([stated, cutShort, remarks]).toEqual([theirs, undefined, []]);
}

test("SQLite's dumps", () => {
  const catalog = `SELECT json_group_array(json_array(m.name, json(iif(m.type = 'view', 'true', 'false')), c.name, c.type, NULL))
    FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type IN ('table', 'view');`;
  holds(
    fc.property(scripts('sqlite'), (script) => {
      const [dump, rows] = run('sqlite3', ['-bail'], `${script}.dump\n.print ====\n${catalog}`).split('====\n');
      expectSame(dump, JSON.parse(rows));
    }),
    100,
  );
});

let folder;
/** PostgreSQL refuses to run as root, so it then runs as the user that its package made. */
const asServer = (command, ...args) => {
  const [uid, gid] = process.getuid() === 0 ? ['-u', '-g'].map((flag) => Number(run('id', [flag, 'postgres']))) : [];
  return run(path.join(postgresFolder(), command), args, '', { uid, gid, cwd: folder });
};
const client = (command, args, input) =>
  run(path.join(postgresFolder(), command), ['-h', folder, '-U', 'test', ...args, 'postgres'], input, {
    env: { PGCLIENTENCODING: 'UTF8' },
  });

beforeAll(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-pg-'));
  fs.chmodSync(folder, 0o777);
  asServer('initdb', '-D', 'data', '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  // It listens on a socket in the folder, and on no port.
  asServer('pg_ctl', '-D', 'data', '-l', 'log', '-w', '-o', `-F -h '' -k ${folder}`, 'start');
});

afterAll(() => {
  asServer('pg_ctl', '-D', 'data', '-m', 'immediate', 'stop');
  fs.rmSync(folder, { recursive: true });
});

test("PostgreSQL's dumps, and the scripts that they were made by", () => {
  const catalog = `SELECT json_agg(json_build_array(c.relname, c.relkind <> 'r', a.attname, format_type(a.atttypid, a.atttypmod), col_description(c.oid, a.attnum)) ORDER BY a.attnum)
    FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
    WHERE c.relnamespace = 'public'::regnamespace AND c.relkind IN ('r', 'v', 'm') AND a.attnum > 0 AND NOT a.attisdropped;`;
  holds(
    fc.property(
      scripts('postgresql'),
      fc.constantFrom([], ['--schema-only'], ['--clean', '--inserts'], ['--quote-all-identifiers']),
      (script, flags) => {
        const rows = JSON.parse(
          client(
            'psql',
            ['-qAtX', '-v', 'ON_ERROR_STOP=1'],
            `DROP SCHEMA public CASCADE; CREATE SCHEMA public;\n${script}${catalog}`,
          ),
        );
        expectSame(client('pg_dump', flags), rows);
        expectSame(script, rows);
      },
    ),
    40,
  );
});
