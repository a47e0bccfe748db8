import type { Code } from './syntax/problem';

export type Severity = 'error' | 'warning' | 'info' | 'hint';
export type Level = Severity | 'off';
export const LEVELS: readonly Level[] = ['error', 'warning', 'info', 'hint', 'off'];

interface RuleInfo {
  readonly level: Severity;
  readonly when: string;
  /** True if the problem leaves some of the text out of the model. A conversion then stops. */
  readonly losesContent?: true;
}

const error = (when: string): RuleInfo => ({ level: 'error', when });
const loss = (when: string): RuleInfo => ({ level: 'error', when, losesContent: true });
const warning = (when: string): RuleInfo => ({ level: 'warning', when });

/** Every rule, with its default level. The rules' reference and the configuration's schema are made from this. */
export const RULES: Readonly<Record<Code, RuleInfo>> = {
  'xml-syntax': loss('The XML is not well-formed.'),
  'unknown-element': loss('The format has no such element.'),
  'misplaced-element': loss('A known element stands in the wrong parent.'),
  'duplicate-element': loss('A second element stands where at most one may.'),
  'markup-in-text': loss('Child elements stand where only text may, or under `format="markdown"`.'),
  'missing-attribute': error('A required attribute is absent or empty.'),
  'invalid-value': loss('A dataflow, optional, format, status code, name, enum or file type is not valid.'),
  'invalid-action': error('An action has unbalanced braces or an empty placeholder.'),
  'content-type-twice': error('A request or response gives Content-Type more than once.'),
  'required-with-default': error('A param has `optional="false"` and a default.'),
  'unresolved-ref': error('A reference names no system or API of the catalog.'),
  'duplicate-system': error('The catalog defines a system more than once.'),
  'duplicate-api': error('A system defines an API more than once.'),
  'duplicate-param': error('A service declares a param more than once.'),
  'malformed-heading': loss('A `#` or `##` heading is not `refname -- abstract`.'),
  'api-without-system': loss('A `##` heading comes before any `#` heading.'),
  'unreadable-file': loss('A file cannot be read or decoded, or the editor decoded it wrongly.'),
  'limit-exceeded': loss('A file is past one of the limits.'),
  'invalid-config': error('Something in `.apidocrc.json` cannot be used. The rest of it still applies.'),
  'internal-error': loss('A check failed through a fault of ours. The other checks still ran.'),
  'missing-abstract': warning('A system or an API has no abstract, or an empty one.'),
  'unknown-attribute': warning('The element has no such attribute.'),
  'unknown-synopsis': warning('A synopsis holds an element that the format does not define.'),
  'empty-synopsis': warning('A synopsis holds no element.'),
  'unknown-type': warning("A param's type is none of the format's."),
  'unknown-method': warning('A method is not a registered HTTP method.'),
  'default-mismatch': warning("A default is no value of the param's type."),
  'enctype-ignored': warning('`enctype` is given, but the method is not POST.'),
  'duplicate-uses': warning('A system uses the same thing twice.'),
  'duplicate-column': warning('Two columns have the same name.'),
  'unread-entity': warning('An entity is external, or holds markup, and stays as written.'),
  'unexpected-text': warning('Text stands where only elements may.'),
  'ignored-markup': warning('In Markdown, a tag stands where it does not count, or is in the wrong letter case.'),
  'ignored-heading': warning('In Markdown, a heading is underlined, and so starts nothing.'),
  'ignored-text': warning('In Markdown, text stands before the first heading.'),
  'indented-markup': warning('In Markdown, a heading or a tag is indented, and so is read as code or text.'),
  'merge-conflict': {
    ...warning("Git's conflict markers stand outside code. Where they break XML, that is an `xml-syntax` error."),
    losesContent: true,
  },
  'invisible-character': warning(
    "A name, a reference or Markdown's markup holds a zero-width character, a soft hyphen, a direction mark or an unusual space.",
  ),
  'unclosed-fence': warning('A code fence runs to the end of its text.'),
  'dead-link': warning('A relative link or image names no file, or an anchor names no heading.'),
  'undeclared-placeholder': { level: 'hint', when: 'A placeholder has no param.' },
  'deprecated-ref': { level: 'hint', when: 'A `uses` names a deprecated system or API.' },
};

export function isCode(text: string): text is Code {
  return Object.hasOwn(RULES, text);
}
