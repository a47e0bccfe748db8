import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc, codesIn } from '../support/cli';
import { folderWith, listFiles, write } from '../support/fixture';

const answer = (name) =>
  `responses: {200: {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/${name}"}}}}}`;
const SHOP = `openapi: 3.0.3
info: {title: Shop, version: "1"}
components: {schemas: {Pet: {properties: {id: {$ref: "#/components/schemas/Id"}}}, Id: {properties: {n: {type: integer}}}}}
paths:
  /ping: {get: {operationId: ping, ${answer('Id')}}}
  /pets: {get: {operationId: pets, tags: [Pets], description: "See [orders](#operation/orders).", ${answer('Pet')}}}
  /orders: {get: {operationId: orders, tags: [Orders, Pets], ${answer('Id')}}}
`;

test.each(['md', 'xml'])('a split import in %s has a valid file for each tag, and an update keeps it so', (form) => {
  const folder = folderWith({ 'shop.yaml': SHOP });
  const read = (name) => fs.readFileSync(path.join(folder, `docs/${name}.${form}`), 'utf8');
  const split = () => apidoc(folder, 'convert', 'shop.yaml', '--to', form, '--split', '-o', 'docs');
  expect(split()).toMatchObject({ status: 0, stderr: 'Wrote 3 files into docs.\n' });
  expect(listFiles(path.join(folder, 'docs')).sort()).toEqual(
    ['shop', 'shop.orders', 'shop.pets'].map((name) => `${name}.${form}`).sort(),
  );
  expect(codesIn(folder)).toEqual([]);
  expect(read('shop.pets')).toContain('[orders](apidoc:shop.orders/orders)');
  expect(read('shop.pets')).toContain(`[Id](shop.${form}#id)`);
  expect(apidoc(folder, 'update', 'shop', 'shop.yaml', '--check').status).toBe(0);

  const more = `  /cats: {get: {operationId: cats, tags: [Pets], ${answer('Id')}}}\n`;
  write(folder, { 'shop.yaml': SHOP.replace('See', 'Look at') + more });
  expect(apidoc(folder, 'update', 'shop', 'shop.yaml', '--add', '*').status).toBe(0);
  const updated = read('shop.pets');
  expect(updated).toMatch(/Look at \[orders[^]*\/cats/);
  expect(codesIn(folder)).toEqual([]);

  // A second tag now uses the schema, so it moves to the main file.
  write(folder, {
    'shop.yaml': `${SHOP.replace('See', 'Look at')}${more}  /p: {get: {tags: [Orders], ${answer('Pet')}}}\n`,
  });
  expect(apidoc(folder, 'update', 'shop', 'shop.yaml').status).toBe(0);
  expect(codesIn(folder)).toEqual([]);
  const last = read('shop.pets');
  expect(split().status).not.toBe(0);
  expect(read('shop.pets')).toBe(last);
});
