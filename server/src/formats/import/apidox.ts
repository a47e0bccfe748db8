import { dedent, fenced } from '../../model/text';
import type { Api, Apidoc, Param, System } from '../../model/types';
import { htmlBlock } from '../../syntax/markdown/contain';
import { counted } from '../../syntax/problem';
import { codeSpan, escapeMarkdown } from '../../syntax/prose/escape';
import { withLf } from '../../syntax/tree';
import { ConversionError, type Notes } from '../outcome';
import { apidoxFolderOf, CONFIG_FILES, type Folder } from './apidox-folder';
import * as draft from './drafting';
import { type Foreign, readForeignXml } from './foreign-xml';
import type { Importer } from './importer';

/** What a folder inherits from the folders above it. */
interface Inherited {
  readonly base: string;
  readonly errors: ReadonlyMap<string, { description: string; category: string }>;
}

/** The files that describe no method, including their names in Apidox's older layout. */
const SETTINGS = [...CONFIG_FILES, 'errors.xml', 'errorcodes.xml', 'index.xml'];
const TYPES = new Map(
  Object.entries({
    string: 'string',
    int: 'integer',
    integer: 'integer',
    long: 'integer',
    float: 'number',
    double: 'number',
    number: 'number',
    date: 'date',
    boolean: 'enum(true,false)',
    bool: 'enum(true,false)',
  }),
);

function isYes(value: string | undefined): boolean {
  return /^(?:y|yes|true|1)$/i.test(value?.trim() ?? '');
}

class ApidoxReader {
  hidden = 0;
  private readonly documents: Foreign[] = [];
  private readonly names = new draft.Names('system');

  constructor(private readonly notes: Notes) {}

  finish(): void {
    for (const document of this.documents) document.noteUnread(this.notes);
    if (this.hidden > 0) this.notes.add(`left out ${counted(this.hidden, 'hidden method')}`);
  }

  /** A folder as a system, and the folders in it as its subsystems. */
  read(folder: Folder, parent: string | undefined, outer: Inherited): System[] {
    const config = this.root(folder, 'config.xml', 'config') ?? this.root(folder, 'api_config.xml', 'config');
    const errorList = this.root(folder, 'errors.xml', 'errors') ?? this.root(folder, 'errorcodes.xml', 'errorcodes');
    const title = config?.attribute('title');
    const version = config?.attribute('version');
    const own =
      parent === undefined ? draft.slug(title ?? folder.name) : `${parent}.${folder.name.replaceAll('.', '-')}`;
    const refname = this.names.take(own, 'api');
    const inherited = {
      base: config ? baseOf(config) : outer.base,
      errors: new Map([...outer.errors, ...errorsOf(errorList)]),
    };

    const methods = new Map(
      [...folder.files.keys()]
        .filter((name) => !SETTINGS.includes(name))
        .map((name) => [name.slice(0, -'.xml'.length), name]),
    );
    const folders = new Map(folder.folders.map((inner) => [inner.name, inner]));
    const order = this.orderOf(folder, new Set([...methods.keys(), ...folders.keys()]));
    const apiNames = new draft.Names('api');
    const apis = order.flatMap((name) => {
      const method = methods.has(name) ? this.root(folder, methods.get(name)!, 'method') : undefined;
      if (!method || !isYes(method.attribute('hidden')))
        return method ? [this.apiOf(method, apiNames.take(name, 'method'), `${folder.name}/${name}`, inherited)] : [];
      this.hidden++;
      method.dismiss();
      return [];
    });
    const subsystems = order.flatMap((name) =>
      folders.has(name) ? this.read(folders.get(name)!, refname, inherited) : [],
    );
    if (apis.length + subsystems.length === 0 && parent !== undefined) return [];

    const errors = errorList ? errorTable([...inherited.errors.keys()], inherited) : '';
    const facts = [
      version && `Version ${escapeMarkdown(version)}.`,
      config && inherited.base && `The base URL is ${codeSpan(inherited.base)}.`,
    ];
    const description = draft.paragraphs(facts.filter(Boolean).join(' '), errors);
    return [
      draft.system(
        refname,
        title ?? (parent === undefined ? folder.name : `The ${folder.name} endpoint`),
        description,
        apis,
      ),
      ...subsystems,
    ];
  }

  private root(folder: Folder, file: string, name: string): Foreign | undefined {
    const text = folder.files.get(file)?.();
    if (text === undefined) return undefined;
    const document = readForeignXml(text, `${folder.path}/${file}`, this.notes);
    const root = document.children(name).at(0);
    if (root) this.documents.push(document);
    else this.notes.add(`left out ${folder.path}/${file}, whose root is not <${name}>`);
    return root;
  }

  /** Sorts names as `index.xml` lists them, with the rest after them by name. */
  private orderOf(folder: Folder, present: ReadonlySet<string>): string[] {
    const listed = (this.root(folder, 'index.xml', 'index')?.children('order') ?? []).map(
      (order) => order.attribute('name')?.replace(/\.xml$/, '') ?? '',
    );
    for (const name of listed)
      if (!present.has(name)) this.notes.addLocated(`${folder.path}/index.xml names "${name}", which is not there`);
    return [...new Set([...listed.filter((name) => present.has(name)), ...[...present].sort()])];
  }

  private apiOf(method: Foreign, refname: string, defaultUri: string, inherited: Inherited): Api {
    const uri = (method.attribute('uri') ?? defaultUri).trim();
    const action = /^https?:\/\//i.test(uri) ? uri : `${inherited.base.replace(/\/+$/, '')}/${uri.replace(/^\/+/, '')}`;
    const params = new Map<string, Param>();
    for (const param of method.children('param').map(paramOf)) {
      if (param.name === '' || params.has(param.name))
        this.notes.add(`${refname}: left out a param that ${param.name ? `repeats "${param.name}"` : 'has no name'}`);
      else params.set(param.name, param);
    }
    const codes = [method, ...method.children('errors')]
      .flatMap((parent) => parent.children('error'))
      .map((error) => error.attribute('code')?.trim() ?? '');
    for (const code of codes)
      if (!inherited.errors.has(code)) this.notes.add(`${refname}: the error code "${code}" is not in errors.xml`);

    const summary = method.attribute('description') ?? '';
    const { abstract, isAll } = draft.firstSentence(summary);
    const information = withLf(method.textOf('information')).trim();
    const sample = (title: string, parent: Foreign | undefined, name: string): string => {
      const text = dedent(withLf(parent?.textOf(name) ?? ''));
      return (
        text && draft.paragraphs(title, fenced(text, /^[[{]/.test(text) ? 'json' : text.startsWith('<') ? 'xml' : ''))
      );
    };
    const response = method.children('response').at(0);
    const description = draft.paragraphs(
      isYes(method.attribute('deprecated')) && '**Deprecated.**',
      !isAll && draft.plainText(summary),
      /<\/?[a-z][^>]*>|&\w+;/i.test(information)
        ? draft.foreignMarkdown(htmlBlock(information))
        : draft.plainText(information),
      errorTable(codes, inherited),
    );
    const service = draft.service(method.attribute('type')?.trim() || 'GET', action, { params: [...params.values()] });
    return draft.api(
      refname,
      abstract,
      [service],
      description,
      draft.paragraphs(
        sample('', method, 'example'),
        sample('On success:', response, 'success'),
        sample('On an error:', response, 'error'),
      ),
    );
  }
}

function baseOf(config: Foreign): string {
  const uri = config.attribute('uri')?.trim() ?? '';
  const scheme =
    /[a-z]+/i.exec(config.attribute('scheme') ?? '')?.[0] ?? (isYes(config.attribute('secure')) ? 'https' : 'http');
  return uri === '' || uri.includes('://') ? uri : `${scheme}://${uri}`;
}

function errorsOf(root: Foreign | undefined): [string, { description: string; category: string }][] {
  return (root ? [root, ...root.children('category')] : []).flatMap((parent) => {
    const category = parent === root ? '' : (parent.attribute('name') ?? '');
    return parent
      .children('error')
      .map((error): [string, { description: string; category: string }] => [
        error.attribute('code')?.trim() ?? '',
        { description: error.attribute('description') ?? error.text(), category },
      ]);
  });
}

/** Apidox's error codes are not HTTP statuses, so they become a table and not responses. */
function errorTable(codes: readonly string[], { errors }: Inherited): string {
  const rows = codes.map((code) =>
    [code, errors.get(code)?.category ?? '', errors.get(code)?.description ?? ''].map(escapeMarkdown),
  );
  return draft.titled('Error codes', draft.table(['Code', 'Category', 'Meaning'], rows));
}

function paramOf(param: Foreign): Param {
  const stated = param.attribute('type')?.trim() ?? 'string';
  const options = param.children('option').map((option) => ({
    value: option.attribute('value') ?? '',
    meaning: option.attribute('description')?.trim().replace(/\.$/, ''),
  }));
  const enumerated = draft.enumOf(options.map(({ value }) => value));
  const type = enumerated ?? TYPES.get(stated.toLowerCase());
  const required = isYes(param.attribute('required'));
  const [value, preset] = [
    param.attribute('value') || param.attribute('defaultValue') || undefined,
    param.attribute('default') || undefined,
  ];
  const example = required || preset !== undefined ? value : undefined;
  const meanings = options
    .filter(({ meaning }) => meaning || !enumerated)
    .map((option) => `"${option.value}"${option.meaning ? `: ${option.meaning}` : ''}`);
  return draft.param(
    param.attribute('name')?.trim().normalize() ?? '',
    type ?? 'string',
    required,
    preset ?? (required ? undefined : value),
    [
      param.attribute('description'),
      !type && options.length === 0 && `Type: ${stated}`,
      meanings.join('; '),
      example && `Example: ${example}`,
    ],
  );
}

function readApidox(folder: Folder, notes: Notes): Apidoc {
  // In an installation of Apidox, the description is in the folder `api`.
  const top = CONFIG_FILES.some((name) => folder.files.has(name))
    ? folder
    : (folder.folders.find(({ name }) => name === 'api') ?? folder);
  const reader = new ApidoxReader(notes);
  const systems = reader.read(top, undefined, { base: '', errors: new Map() });
  const hasMethods = reader.hidden > 0 || systems.some(({ apis }) => apis.length > 0);
  if (!hasMethods)
    throw new ConversionError(
      `${folder.path}: this is no Apidox folder, as no XML file in it has a <method> root. To convert another format, name one file.`,
    );
  reader.finish();
  return { systems };
}

export const apidox: Importer = {
  recognises: (_, root) => root === 'config' || root === 'method',
  read: (source, notes) => readApidox(apidoxFolderOf(source), notes),
};
