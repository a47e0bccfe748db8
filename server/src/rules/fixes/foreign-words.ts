import { isTypoOf, nearestWord } from '../../model/nearest';

/** For each of the format's words, the words that mean the same in OpenAPI, HTML, WADL, SQL and the like. */
type ForeignWords = Readonly<Record<string, string>>;

export const ELEMENT_WORDS: ForeignWords = {
  system: 'service application app component',
  api: 'endpoint operation resource route interface function',
  abstract: 'summary title brief purpose refpurpose',
  description: 'desc doc docs documentation details notes remarks',
  examples: 'example sample samples usage',
  class: 'tag category',
  uses: 'use depends dependson dependency requires consumes',
  link: 'a url see seealso externaldocs',
  httpservice: 'service webservice endpoint operation request httprequest http rest form get post put patch delete',
  param: 'parameter arg argument input field queryparam pathparam',
  httpresponse: 'response return returns result reply',
  httpheader: 'header',
  content: 'body requestbody responsebody payload example examples sample representation',
  dbtable: 'table',
  dbview: 'view',
  column: 'col field property',
  command: 'cmd cli shell',
  'csv-file': 'csv',
  'xml-file': 'xml',
};

export const ATTRIBUTE_WORDS: ForeignWords = {
  refname: 'name id operationid',
  name: 'id key refname',
  ref: 'href name refname system target to reference',
  href: 'url uri src ref to',
  role: 'rel',
  dataflow: 'direction flow',
  action: 'url uri href path endpoint route address',
  method: 'verb httpmethod',
  'content-type': 'type content mediatype mimetype mime',
  code: 'status statuscode httpstatus',
  message: 'reason statustext',
  label: 'description summary title name',
  type: 'datatype',
  default: 'defaultvalue',
  host: 'hostname server',
  path: 'name filename filepath location',
  charset: 'encoding',
  separator: 'delimiter sep',
  eol: 'newline lineterminator',
  escape: 'quote quotechar',
  schema: 'xsd schemalocation',
  database: 'db dbname',
  viewname: 'name table tablename view',
};

/** `in` and `out` are left out, since the dataflow they mean depends on which system's view is taken. */
export const VALUE_WORDS: ForeignWords = {
  true: 'yes y 1 on optional',
  false: 'no n 0 off required',
  markdown: 'md commonmark gfm text/markdown',
  xhtml: 'html html5 text/html',
  pull: 'read get fetch download',
  push: 'write send post put upload',
  both: 'bidirectional twoway readwrite inout pushpull pullpush',
};

export const TYPE_WORDS: ForeignWords = {
  integer: 'int long short int8 int16 int32 int64 uint bigint smallint',
  number: 'float double decimal real numeric num',
  string: 'str text varchar char uuid guid email url uri password',
  'enum(true,false)': 'boolean bool',
};

export const METHOD_WORDS: ForeignWords = { DELETE: 'del' };

/** The word that was probably meant. An unlikely guess is still suggested, but its fix is not preferred. */
export interface Guess {
  readonly word: string;
  readonly isLikely: boolean;
}

function plain(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}

/** Guesses the intended candidate: first ignoring case and separators, then by synonym, then by nearest spelling. */
export function guessWord(written: string, candidates: Iterable<string>, foreign: ForeignWords): Guess | undefined {
  const words = [...candidates];
  const key = plain(written);
  const known =
    words.find((word) => plain(word) === key) ??
    words.find((word) => Object.hasOwn(foreign, word) && ` ${foreign[word]} `.includes(` ${key} `));
  if (known) return { word: known, isLikely: true };
  const word = nearestWord(written.trim(), words);
  return word === undefined ? undefined : { word, isLikely: isTypoOf(written, word) };
}
