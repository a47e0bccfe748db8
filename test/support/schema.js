import { SCHEMA } from '../../server/src/model/schema';

/** The attributes that the rules would not let hold just any word. */
const RESTRICTED = {
  'system@cmdb': '4711',
  'uses@ref': 'telltale-neighbour',
  'link@href': 'https://telltale.example/',
  'httpservice@method': 'PROPFIND',
  'httpservice@enctype': 'multipart/form-data',
  'httpservice@content-type': 'application/telltale',
  'httpresponse@code': '451',
  'httpresponse@content-type': 'application/telltale',
  'file@content-type': 'application/telltale',
  'param@type': 'semester',
};

/** Valid values for an attribute: all of them where the table lists them, or else one that is no default. */
export function valuesOf(element, attribute) {
  const { values } = SCHEMA.get(element).attributes.get(attribute);
  return values ? Object.keys(values) : [RESTRICTED[`${element}@${attribute}`] ?? 'telltale'];
}

function pathsFrom(path) {
  return [path, ...[...SCHEMA.get(path.at(-1)).children.keys()].flatMap((child) => pathsFrom([...path, child]))];
}

/** Each place where an element may stand, as the names from the root down to it. */
export const PATHS = pathsFrom(['apidoc']);

/**
 * Each place where an author can write a value. Its name is `parent/element@attribute`, or `parent/element text`.
 * An element has one in each of its parents, since each parent has its own code to read, write and show it.
 */
export const SLOTS = PATHS.flatMap((path) => {
  const { attributes, holds } = SCHEMA.get(path.at(-1));
  const place = path.slice(-2).join('/');
  return [
    ...[...attributes.keys()].map((attribute) => ({ name: `${place}@${attribute}`, path, attribute })),
    ...(holds === 'elements' || holds === 'nothing' ? [] : [{ name: `${place} text`, path }]),
  ];
});
