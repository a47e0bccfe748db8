import type { Grammar } from '../syntax/tree';

export interface AttributeSpec {
  readonly help: string;
  readonly required?: true;
  readonly default?: string;
  /** The default in words, where it depends on something else. */
  readonly derived?: string;
  /** The only values allowed, each with its meaning. */
  readonly values?: Readonly<Record<string, string>>;
  /** What completion offers, where the list is open. */
  readonly suggest?:
    | 'reference'
    | 'href'
    | 'type'
    | 'method'
    | 'status'
    | 'content-type'
    | 'enctype'
    | 'header'
    | 'class'
    | 'database'
    | 'placeholder'
    | 'charset';
}

export interface ElementSpec {
  readonly help: string;
  /** `prose` is text or XHTML, with references. Neither `prose`, `xhtml` nor `docbook` has its vocabulary checked. */
  readonly holds: 'elements' | 'nothing' | 'text' | 'prose' | 'xhtml' | 'docbook';
  readonly attributes: Readonly<Record<string, AttributeSpec>> | 'any';
  /** In the order in which they are written by convention. The format leaves the order free. */
  readonly children?: Readonly<Record<string, 'one' | 'optional' | 'many'>>;
  /** True if the element may hold only one child in all, of any of the listed kinds. */
  readonly choice?: true;
}

const DATAFLOW = {
  pull: 'Data goes from the provider to the user.',
  push: 'Data goes from the user to the provider.',
  both: 'Data goes both ways.',
};

const PROSE_ATTRIBUTES = {
  format: {
    help: 'The markup language of the text.',
    derived: 'xhtml where there are child elements, otherwise markdown',
    values: { markdown: 'Markdown. Put any HTML inside a CDATA section.', xhtml: 'XHTML elements mixed with text.' },
  },
};

const relation = (noun: string): ElementSpec => ({
  help: `A database ${noun} that other systems may use.`,
  holds: 'elements',
  attributes: {
    database: { help: `The database that holds the ${noun}.`, suggest: 'database' },
    viewname: { help: `The name of the ${noun}.`, derived: "the API's refname" },
  },
  children: { column: 'many' },
});

/** The whole vocabulary. Validation, completion, hover, defaults, the XSD and the format's reference all read it. */
const TABLE: Readonly<Record<string, ElementSpec>> = {
  apidoc: {
    help: 'The root of a document. It holds systems.',
    holds: 'elements',
    attributes: {},
    children: { system: 'many' },
  },
  system: {
    help: 'A system: what it is, what it uses and which APIs it offers.',
    holds: 'elements',
    attributes: {
      refname: { help: 'Its name, unique in the catalog. `a.b` is a subsystem of `a`.', required: true },
      cmdb: { help: 'Its identifier in the configuration database.' },
    },
    children: { abstract: 'one', class: 'many', uses: 'many', link: 'many', description: 'optional', api: 'many' },
  },
  abstract: { help: 'What the system or API is for, in one line.', holds: 'text', attributes: {} },
  class: {
    help: 'A category of the system. `server` and `client` follow from what it offers and uses.',
    holds: 'nothing',
    attributes: { name: { help: 'The category, as one word.', required: true, suggest: 'class' } },
  },
  uses: {
    help: 'A dependency on another system, or on one of its APIs. The text says what for.',
    holds: 'text',
    attributes: {
      ref: { help: 'What is used: `system` or `system/api`.', required: true, suggest: 'reference' },
      dataflow: {
        help: 'Which way the data mainly goes.',
        derived: "the API's dataflow, or both for a whole system",
        values: DATAFLOW,
      },
    },
  },
  link: {
    help: 'A page or an apidoc entry that belongs with the system. The text is its label.',
    holds: 'text',
    attributes: {
      href: { help: 'A URL, or `apidoc:` and a reference.', required: true, suggest: 'href' },
      role: { help: 'What the target is to this system.' },
    },
  },
  description: {
    help: 'The system or API at length, in Markdown or XHTML.',
    holds: 'prose',
    attributes: PROSE_ATTRIBUTES,
  },
  api: {
    help: 'One way to exchange data with the system.',
    holds: 'elements',
    attributes: {
      refname: { help: 'Its name, unique in the system. Dots and slashes are ordinary characters.', required: true },
      dataflow: { help: 'Which way the data mainly goes.', default: 'pull', values: DATAFLOW },
    },
    children: { abstract: 'one', synopsis: 'optional', description: 'optional', examples: 'optional' },
  },
  examples: { help: 'The API in use, in Markdown or XHTML.', holds: 'prose', attributes: PROSE_ATTRIBUTES },
  synopsis: {
    help: 'How the API is reached, in structured form.',
    holds: 'elements',
    attributes: {},
    children: {
      httpservice: 'many',
      file: 'many',
      dbtable: 'many',
      dbview: 'many',
      command: 'many',
      funcsynopsis: 'many',
    },
  },
  httpservice: {
    help: 'An HTTP endpoint, described much like an HTML form.',
    holds: 'elements',
    attributes: {
      action: { help: 'The URL, with `{name}` where a param goes.', required: true },
      method: { help: 'The HTTP method.', default: 'GET', suggest: 'method' },
      enctype: {
        help: 'How a POST encodes its params in the body.',
        default: 'application/x-www-form-urlencoded',
        suggest: 'enctype',
      },
      'content-type': { help: "The media type of the request's body.", suggest: 'content-type' },
    },
    children: { httpheader: 'many', content: 'optional', param: 'many', httpresponse: 'many' },
  },
  param: {
    help: 'A parameter. It fills its placeholder in the action; without one it goes in the body of a POST, or else in the query.',
    holds: 'text',
    attributes: {
      name: { help: 'Its name, unique in the service.', required: true, suggest: 'placeholder' },
      type: { help: 'The kind of value, or `enum(a,b)` for a fixed list.', default: 'string', suggest: 'type' },
      default: { help: 'What leaving it out amounts to. It makes the param optional.' },
      optional: {
        help: 'Whether a caller may leave it out.',
        derived: 'true where there is a default, otherwise false',
        values: { true: 'It may be left out.', false: 'It must be given.' },
      },
    },
  },
  httpresponse: {
    help: 'One kind of answer that the service gives.',
    holds: 'elements',
    attributes: {
      code: { help: 'The HTTP status code.', default: '200', suggest: 'status' },
      message: { help: 'The text of the status line.', derived: "the code's standard phrase" },
      'content-type': { help: "The media type of the answer's body.", suggest: 'content-type' },
      label: { help: 'A few words that tell this answer from the others.' },
    },
    children: { httpheader: 'many', content: 'optional' },
  },
  httpheader: {
    help: 'A header that matters in the request or the response. The text is its value.',
    holds: 'text',
    attributes: { name: { help: "The header's name.", required: true, suggest: 'header' } },
  },
  content: {
    help: 'A short sample that shows the shape of the data. Put markup inside a CDATA section.',
    holds: 'text',
    attributes: {},
  },
  file: {
    help: 'Data that is exchanged as a file.',
    holds: 'elements',
    attributes: {
      host: { help: 'The machine that holds the file.', default: 'localhost' },
      path: { help: "The file's path, absolute or relative.", derived: "the API's refname" },
      'content-type': {
        help: "The file's media type, without parameters.",
        derived: 'text/csv with a csv-file, text/xml with an xml-file, otherwise text/plain',
        suggest: 'content-type',
      },
      charset: { help: "The file's character encoding.", default: 'UTF-8', suggest: 'charset' },
    },
    children: { content: 'optional', 'csv-file': 'optional', 'xml-file': 'optional' },
    choice: true,
  },
  'csv-file': {
    help: 'The layout of a file with separated values.',
    holds: 'elements',
    attributes: {
      separator: { help: 'What stands between two fields.', default: ',' },
      eol: { help: 'What ends a record, written with backslashes.', default: '\\n' },
      escape: { help: 'What quotes a field that holds the separator.', default: '"' },
    },
    children: { column: 'many' },
  },
  'xml-file': {
    help: 'The layout of an XML file, described in XHTML.',
    holds: 'xhtml',
    attributes: { schema: { help: "Where the file's schema is found." } },
  },
  dbtable: relation('table'),
  dbview: relation('view'),
  column: {
    help: 'A column of a table, a view or a CSV file. The text says what it holds.',
    holds: 'text',
    attributes: {
      name: { help: "The column's name.", required: true },
      type: { help: 'Its type, in any words.', default: 'string', suggest: 'type' },
    },
  },
  command: { help: 'A command line that other systems may run.', holds: 'text', attributes: {} },
  funcsynopsis: {
    help: "A function's prototype, in DocBook's `funcprototype` markup.",
    holds: 'docbook',
    attributes: 'any',
  },
};

/** A row of the table, arranged for look-up by names that authors wrote. */
export interface ElementType extends Omit<ElementSpec, 'attributes' | 'children'> {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, AttributeSpec>;
  readonly anyAttribute: boolean;
  readonly required: readonly string[];
  /** The children that may stand only once. */
  readonly singles: readonly string[];
  readonly children: ReadonlyMap<string, 'one' | 'optional' | 'many'>;
}

export const SCHEMA: ReadonlyMap<string, ElementType> = new Map(
  Object.entries(TABLE).map(([name, spec]) => {
    const attributes = spec.attributes === 'any' ? [] : Object.entries(spec.attributes);
    const children = Object.entries(spec.children ?? {});
    const type: ElementType = {
      name,
      help: spec.help,
      holds: spec.holds,
      choice: spec.choice,
      attributes: new Map(attributes),
      anyAttribute: spec.attributes === 'any',
      required: attributes.filter(([, attribute]) => attribute.required).map(([key]) => key),
      children: new Map(children),
      singles: children.filter(([, count]) => count !== 'many').map(([child]) => child),
    };
    return [name, type];
  }),
);

export const GRAMMAR: Grammar = {
  knows: (name) => SCHEMA.has(name),
  allows: (parent, child) => SCHEMA.get(parent)?.children.has(child) ?? false,
  holdsOnlyElements: (name) => SCHEMA.get(name)?.holds === 'elements',
};

export function defaultOf(element: string, attribute: string): string | undefined {
  return SCHEMA.get(element)?.attributes.get(attribute)?.default;
}

export function parentsOf(name: string): string[] {
  return [...SCHEMA.values()].filter((type) => type.children.has(name)).map((type) => type.name);
}

/** XML's own attributes, which may stand anywhere. */
export function isXmlAttribute(name: string): boolean {
  return /^(?:xmlns(?::|$)|xsi:|xml:)/.test(name);
}

export const PREDEFINED_CLASSES: Readonly<Record<string, string>> = {
  client: 'It uses other systems. This follows from <uses>.',
  server: 'It has APIs, or is used. This follows by itself.',
  external: 'It is run outside the organisation.',
};
