import { type AttributeSpec, type ElementType, SCHEMA } from '../../model/schema';
import { DECLARATION, leaf, type XmlLines, parent } from '../xml-lines';

const MANY = { minOccurs: '0', maxOccurs: 'unbounded' };

function documentation(text: string): XmlLines {
  return parent('xs:annotation', {}, [leaf('xs:documentation', {}, text)]);
}

function child(name: string): XmlLines {
  return leaf('xs:element', { name, type: name });
}

/**
 * Allows children in any order, with each of `singles` at most once. Most tools know only XSD 1.0, in which we must
 * list every order of the singles, with the repeatable children between them.
 */
function anyOrder(type: ElementType, singles: readonly string[]): XmlLines {
  const many = [...type.children].filter(([, count]) => count === 'many').map(([name]) => child(name));
  const required = singles.some((name) => type.children.get(name) === 'one');
  const branches = singles.map((name) => {
    const rest = type.choice ? [] : singles.filter((other) => other !== name);
    return rest.length + many.length === 0
      ? child(name)
      : parent('xs:sequence', {}, [child(name), anyOrder(type, rest)]);
  });
  return parent('xs:sequence', {}, [
    many.length > 0 && parent('xs:choice', MANY, many),
    branches.length > 0 && parent('xs:choice', { minOccurs: required ? undefined : '0' }, branches),
  ]);
}

function attribute([name, spec]: [string, AttributeSpec]): XmlLines {
  const facets = spec.values
    ? Object.keys(spec.values).map((value) => leaf('xs:enumeration', { value }))
    : spec.required
      ? [leaf('xs:minLength', { value: '1' })]
      : [];
  const type =
    facets.length > 0 && parent('xs:simpleType', {}, [parent('xs:restriction', { base: 'xs:string' }, facets)]);
  return parent(
    'xs:attribute',
    { name, type: type ? undefined : 'xs:string', use: spec.required && 'required', default: spec.default },
    [documentation(spec.help), type],
  );
}

function complexType(type: ElementType): XmlLines {
  const { name, holds, singles } = type;
  const unchecked = holds === 'prose' || holds === 'xhtml' || holds === 'docbook';
  // An empty type would refuse even the white space between two tags.
  return parent('xs:complexType', { name, mixed: holds === 'elements' ? undefined : 'true' }, [
    documentation(type.help),
    holds === 'elements' && anyOrder(type, singles),
    unchecked && parent('xs:sequence', {}, [leaf('xs:any', { processContents: 'skip', ...MANY })]),
    ...[...type.attributes].map(attribute),
    leaf('xs:anyAttribute', {
      namespace: type.anyAttribute ? undefined : 'http://www.w3.org/XML/1998/namespace',
      processContents: 'skip',
    }),
  ]);
}

/** The schema table as an XML Schema, for other tools. */
export function writeXsd(): string {
  const schema = parent('xs:schema', { 'xmlns:xs': 'http://www.w3.org/2001/XMLSchema' }, [
    child('apidoc'),
    ...[...SCHEMA.values()].map(complexType),
  ]);
  return [DECLARATION, ...schema, ''].join('\n');
}
