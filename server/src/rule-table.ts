export type Severity = 'error' | 'warning' | 'info' | 'hint';
export type Level = Severity | 'off';
export const LEVELS: readonly Level[] = ['error', 'warning', 'info', 'hint', 'off'];

/** All that the other features need to know of a rule. None of them keeps a list of codes. */
interface Traits {
  /** The default. A new rule is a warning at most, so that it fails nobody's build. */
  readonly level: Severity;
  /** What `convert` does: it `stops` if content would be lost, and `remarks` if only text that counts for nothing is. */
  readonly convert: 'stops' | 'remarks' | 'proceeds';
  /** True if the problem may hide a system, an API or a part of one. `diff` then compares the file only in part. */
  readonly hidesContent: boolean;
  /** True if the problem is usual while an author is still typing. Break marks wait until it is gone. */
  readonly isHalfTyped: boolean;
  /** Editors strike such text through. */
  readonly isDeprecation?: true;
}

/** Every rule. docs/rules.md and the configuration's schema are made from this. */
export const RULES = defineRules({
  'xml-syntax': {
    when: 'The XML is not well-formed.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'unknown-element': {
    when: 'The format has no such element.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'misplaced-element': {
    when: 'A known element stands in the wrong parent.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'duplicate-element': {
    when: 'A second element stands where at most one may.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'markup-in-text': {
    when: 'Child elements stand where only text may, or under `format="markdown"`.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'missing-attribute': {
    when: 'A required attribute is absent or empty.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'invalid-value': {
    when: 'A dataflow, optional, format, status code, name, enum or file type is not valid.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'invalid-action': {
    when: 'An action has unbalanced braces or an empty placeholder.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'content-type-twice': {
    when: 'A request or response gives Content-Type more than once.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'required-with-default': {
    when: 'A param has `optional="false"` and a default.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unresolved-ref': {
    when: 'A reference names no system or API of the catalog.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'duplicate-system': {
    when: 'The catalog defines a system more than once.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'duplicate-api': {
    when: 'A system defines an API more than once.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: true, isHalfTyped: true },
  },
  'duplicate-param': {
    when: 'A service declares a param more than once.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'malformed-heading': {
    when: 'A `#` or `##` heading is not `refname -- abstract`.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'api-without-system': {
    when: 'A `##` heading comes before any `#` heading.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'unreadable-file': {
    when: 'A file cannot be read or decoded, or the editor decoded it wrongly.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'limit-exceeded': {
    when: 'A file is past one of the limits.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'invalid-config': {
    when: 'Something in `.apidocrc.json` cannot be used. The rest of it still applies.',
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'internal-error': {
    when: 'A check failed through a fault of ours. The other checks still ran.',
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'missing-abstract': {
    when: 'A system or an API has no abstract, or an empty one.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'unknown-attribute': {
    when: 'The element has no such attribute.',
    traits: { level: 'warning', convert: 'remarks', hidesContent: false, isHalfTyped: true },
  },
  'unknown-synopsis': {
    when: 'A synopsis holds an element that the format does not define.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unknown-name-in-config': {
    when: 'A key of `owners`, or a `ref` of `sources`, in `.apidocrc.json` names nothing in the catalog.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'empty-synopsis': {
    when: 'A synopsis holds no element.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'unknown-type': {
    when: "A param's type is none of the format's.",
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unknown-method': {
    when: 'A method is not a registered HTTP method.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'default-mismatch': {
    when: "A default is no value of the param's type.",
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'enctype-ignored': {
    when: '`enctype` is given, but the method is not POST.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'duplicate-uses': {
    when: 'A system uses the same thing twice.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'duplicate-column': {
    when: 'Two columns have the same name.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unread-entity': {
    when: 'An entity is external, or holds markup, and stays as written.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unexpected-text': {
    when: 'Text stands where only elements may.',
    traits: { level: 'warning', convert: 'remarks', hidesContent: false, isHalfTyped: true },
  },
  'ignored-markup': {
    when: 'In Markdown, a tag stands where it does not count, or is in the wrong letter case.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'ignored-heading': {
    when: 'In Markdown, a heading is underlined, and so starts nothing.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'ignored-text': {
    when: 'In Markdown, text stands before the first heading.',
    traits: { level: 'warning', convert: 'remarks', hidesContent: false, isHalfTyped: false },
  },
  'indented-markup': {
    when: 'In Markdown, a heading or a tag is indented, and so is read as code or text.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'merge-conflict': {
    when: "Git's conflict markers stand outside code. Where they break XML, that is an `xml-syntax` error.",
    traits: { level: 'warning', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'invisible-character': {
    when: "A name, a reference or Markdown's markup holds a zero-width character, a soft hyphen, a direction mark or an unusual space.",
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unclosed-fence': {
    when: 'A code fence runs to the end of its text.',
    traits: { level: 'warning', convert: 'remarks', hidesContent: true, isHalfTyped: true },
  },
  'dead-link': {
    when: 'A relative link or image names no file, or an anchor names no heading.',
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'undeclared-placeholder': {
    when: 'A placeholder has no param.',
    traits: { level: 'hint', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'deprecated-ref': {
    when: 'A `uses` names a deprecated system or API.',
    traits: { level: 'hint', convert: 'proceeds', hidesContent: false, isHalfTyped: false, isDeprecation: true },
  },
});

/** A public interface: programs and configurations name these. */
export type Code = keyof typeof RULES;

interface RuleInfo {
  /** One sentence for the docs. */
  readonly when: string;
  readonly traits: Traits;
}

/** Checks each row, and keeps the codes as a type. */
function defineRules<Key extends string>(rules: Record<Key, RuleInfo>): Readonly<Record<Key, RuleInfo>> {
  return rules;
}

export function isCode(text: string): text is Code {
  return Object.hasOwn(RULES, text);
}
