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

/** Every rule. `apidoc explain`, docs/rules.md and the configuration's schema are made from this. */
export const RULES = defineRules({
  'xml-syntax': {
    when: 'The XML is not well-formed.',
    advice: 'Close each tag, and put quotes around each value. Write `&amp;` for `&`, and `&lt;` for `<`.',
    example: {
      in: 'synopsis',
      wrong: '<command>export && send</command>',
      right: '<command>export &amp;&amp; send</command>',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'unknown-element': {
    when: 'The format has no such element.',
    advice: 'It may be a typo, or a word from another format. Completion lists the elements that can stand here.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice action="https://h.example/staff">\n  <response code="404"/>\n</httpservice>',
      right: '<httpservice action="https://h.example/staff">\n  <httpresponse code="404"/>\n</httpservice>',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'misplaced-element': {
    when: 'A known element stands in the wrong parent.',
    advice: 'Move it into the element that the message names.',
    example: {
      in: 'synopsis',
      wrong: '<file path="staff.csv">\n  <column name="id"/>\n</file>',
      right: '<file path="staff.csv">\n  <csv-file><column name="id"/></csv-file>\n</file>',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'duplicate-element': {
    when: 'A second element stands where at most one may.',
    advice: 'Join the two, or remove one.',
    example: {
      in: 'xml',
      wrong:
        '<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n    <description>One.</description>\n    <description>Two.</description>\n  </system>\n</apidoc>',
      right:
        '<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n    <description>One. Two.</description>\n  </system>\n</apidoc>',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'markup-in-text': {
    when: 'Child elements stand where only text may, or under `format="markdown"`.',
    advice: 'If the markup is a sample, put it in a CDATA section.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice action="https://h.example/staff">\n  <content><person/></content>\n</httpservice>',
      right:
        '<httpservice action="https://h.example/staff">\n  <content><![CDATA[<person/>]]></content>\n</httpservice>',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'missing-attribute': {
    when: 'A required attribute is absent or empty.',
    advice: 'Add the attribute that the message names.',
    example: {
      in: 'synopsis',
      wrong: '<dbview>\n  <column type="date"/>\n</dbview>',
      right: '<dbview>\n  <column name="born" type="date"/>\n</dbview>',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'invalid-value': {
    when: 'A dataflow, optional, format, status code, name, enum or file type is not valid.',
    advice: 'The message says which values are allowed.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice action="https://h.example/staff">\n  <param name="unit" optional="maybe"/>\n</httpservice>',
      right: '<httpservice action="https://h.example/staff">\n  <param name="unit" optional="true"/>\n</httpservice>',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'invalid-action': {
    when: 'An action has unbalanced braces or an empty placeholder.',
    advice: 'Write each placeholder as `{name}`.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice action="https://h.example/{id">\n  <param name="id"/>\n</httpservice>',
      right: '<httpservice action="https://h.example/{id}">\n  <param name="id"/>\n</httpservice>',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'content-type-twice': {
    when: 'A request or response gives Content-Type more than once.',
    advice: 'Use either the attribute or the header.',
    example: {
      in: 'synopsis',
      wrong:
        '<httpservice action="https://h.example/staff" content-type="text/csv">\n  <httpheader name="Content-Type">text/xml</httpheader>\n</httpservice>',
      right: '<httpservice action="https://h.example/staff" content-type="text/csv"/>',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'required-with-default': {
    when: 'A param has `optional="false"` and a default.',
    advice: 'A default says what happens when a caller leaves the param out. So remove one of the two.',
    example: {
      in: 'synopsis',
      wrong:
        '<httpservice action="https://h.example/staff">\n  <param name="page" optional="false" default="1"/>\n</httpservice>',
      right: '<httpservice action="https://h.example/staff">\n  <param name="page" default="1"/>\n</httpservice>',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unresolved-ref': {
    when: 'A reference names no system or API of the catalog.',
    advice: 'Check the spelling and the letter case. The file that defines the name must be in the same catalog.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n<uses ref="payrol"/>\n\n# payroll -- pays salaries',
      right: '# hr -- staff records\n\n<uses ref="payroll"/>\n\n# payroll -- pays salaries',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'duplicate-system': {
    when: 'The catalog defines a system more than once.',
    advice: 'A system lives in one file. To spread it over several, make subsystems.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n# hr -- leave and holidays',
      right: '# hr -- staff records\n\n# hr.leave -- leave and holidays',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'duplicate-api': {
    when: 'A system defines an API more than once.',
    advice: 'Give each API a name of its own, or put both ways to reach it in one synopsis.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n## staff -- all who work here\n\n## staff -- those who have left',
      right: '# hr -- staff records\n\n## staff -- all who work here\n\n## former-staff -- those who have left',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: true, isHalfTyped: true },
  },
  'duplicate-param': {
    when: 'A service declares a param more than once.',
    advice: 'Declare it once. If it can be given several times, say so in its text.',
    example: {
      in: 'synopsis',
      wrong:
        '<httpservice action="https://h.example/staff">\n  <param name="unit"/>\n  <param name="unit"/>\n</httpservice>',
      right:
        '<httpservice action="https://h.example/staff">\n  <param name="unit">May be repeated</param>\n</httpservice>',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'malformed-heading': {
    when: 'A `#` or `##` heading is not `refname -- abstract`.',
    advice: '`#` starts a system, and `##` an API. For a heading within your text, use `###`.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n## Background',
      right: '# hr -- staff records\n\n### Background',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'api-without-system': {
    when: 'A `##` heading comes before any `#` heading.',
    advice: 'Start the file with the heading of the system that offers the API.',
    example: {
      in: 'markdown',
      wrong: '## staff -- all who work here',
      right: '# hr -- staff records\n\n## staff -- all who work here',
    },
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'unreadable-file': {
    when: 'A file cannot be read or decoded, or the editor decoded it wrongly.',
    advice:
      'Check that you may read the file. If its letters look wrong in the editor, take the quick fix, which reopens it in its own encoding.',
    example: undefined,
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'limit-exceeded': {
    when: 'A file is past one of the limits.',
    advice: 'The message names the limit. Split the file, for example into subsystems.',
    example: undefined,
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'invalid-config': {
    when: 'Something in `.apidocrc.json` cannot be used. The rest of it still applies.',
    advice: 'The message names the key, and says what it takes.',
    example: {
      in: 'configuration',
      wrong: '{ "rules": { "dead-link": "never" } }',
      right: '{ "rules": { "dead-link": "off" } }',
    },
    traits: { level: 'error', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'internal-error': {
    when: 'A check failed through a fault of ours. The other checks still ran.',
    advice: 'Your document may be fine. Please report the message, with the file if you can share it.',
    example: undefined,
    traits: { level: 'error', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'missing-abstract': {
    when: 'A system or an API has no abstract, or an empty one.',
    advice: 'Say in one line what it is for. Lists, hovers and search show that line.',
    example: {
      in: 'xml',
      wrong: '<apidoc>\n  <system refname="hr"/>\n</apidoc>',
      right: '<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n  </system>\n</apidoc>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'unknown-attribute': {
    when: 'The element has no such attribute.',
    advice: 'It has no effect. Correct its name, or move what it says into the text.',
    example: {
      in: 'synopsis',
      wrong:
        '<httpservice action="https://h.example/staff">\n  <param name="unit" description="Its number"/>\n</httpservice>',
      right: '<httpservice action="https://h.example/staff">\n  <param name="unit">Its number</param>\n</httpservice>',
    },
    traits: { level: 'warning', convert: 'remarks', hidesContent: false, isHalfTyped: true },
  },
  'unknown-synopsis': {
    when: 'A synopsis holds an element that the format does not define.',
    advice: 'It is shown as it is, and is not checked. Use one of the known kinds, or explain it in the description.',
    example: { in: 'synopsis', wrong: '<queue>staff-events</queue>', right: '<command>listen staff-events</command>' },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unknown-name-in-config': {
    when: 'A key of `owners`, or a `ref` of `sources`, in `.apidocrc.json` names nothing in the catalog.',
    advice: 'The system may have been renamed or removed. Correct the name, or remove the entry.',
    example: {
      in: 'configuration',
      wrong: '{ "owners": { "hrr": ["hr@example.org"] } }',
      right: '{ "owners": { "hr": ["hr@example.org"] } }',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'empty-synopsis': {
    when: 'A synopsis holds no element.',
    advice: 'Say in it how the API is reached, or remove it.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n## staff -- all who work here\n\n<synopsis>\n</synopsis>',
      right: '# hr -- staff records\n\n## staff -- all who work here\n\n<synopsis>\n  <dbview/>\n</synopsis>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'unknown-type': {
    when: "A param's type is none of the format's.",
    advice: 'The types are `string`, `number`, `integer`, `date`, `year`, `month`, `semester` and `enum(a,b)`.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice action="https://h.example/staff">\n  <param name="active" type="boolean"/>\n</httpservice>',
      right:
        '<httpservice action="https://h.example/staff">\n  <param name="active" type="enum(true,false)"/>\n</httpservice>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unknown-method': {
    when: 'A method is not a registered HTTP method.',
    advice: 'Check its spelling.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice method="PSOT" action="https://h.example/staff"/>',
      right: '<httpservice method="POST" action="https://h.example/staff"/>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'default-mismatch': {
    when: "A default is no value of the param's type.",
    advice: 'Correct the default, or the type.',
    example: {
      in: 'synopsis',
      wrong:
        '<httpservice action="https://h.example/staff">\n  <param name="view" type="enum(short,full)" default="long"/>\n</httpservice>',
      right:
        '<httpservice action="https://h.example/staff">\n  <param name="view" type="enum(short,full)" default="full"/>\n</httpservice>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'enctype-ignored': {
    when: '`enctype` is given, but the method is not POST.',
    advice: 'For another method, give the type of the body as `content-type`.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice method="PUT" action="https://h.example/staff" enctype="text/plain"/>',
      right: '<httpservice method="PUT" action="https://h.example/staff" content-type="text/plain"/>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'duplicate-uses': {
    when: 'A system uses the same thing twice.',
    advice: 'Keep one, and give both reasons in its text.',
    example: {
      in: 'markdown',
      wrong:
        '# hr -- staff records\n\n<uses ref="payroll">Pay</uses>\n<uses ref="payroll">Tax</uses>\n\n# payroll -- pays salaries',
      right: '# hr -- staff records\n\n<uses ref="payroll">Pay and tax</uses>\n\n# payroll -- pays salaries',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'duplicate-column': {
    when: 'Two columns have the same name.',
    advice: 'Rename one, or remove it.',
    example: {
      in: 'synopsis',
      wrong: '<dbview>\n  <column name="id"/>\n  <column name="id"/>\n</dbview>',
      right: '<dbview>\n  <column name="id"/>\n  <column name="unit_id"/>\n</dbview>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unread-entity': {
    when: 'An entity is external, or holds markup, and stays as written.',
    advice: 'No file or URL that a document names is ever opened. Write the text in the document itself.',
    example: {
      in: 'xml',
      wrong:
        '<!DOCTYPE apidoc [<!ENTITY about SYSTEM "about.txt">]>\n<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n    <description>&about;</description>\n  </system>\n</apidoc>',
      right:
        '<!DOCTYPE apidoc [<!ENTITY about "Kept by Personnel.">]>\n<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n    <description>&about;</description>\n  </system>\n</apidoc>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unexpected-text': {
    when: 'Text stands where only elements may.',
    advice: 'No page shows that text. Move it into a description, or into an element that holds text.',
    example: {
      in: 'xml',
      wrong:
        '<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n    Kept by Personnel.\n  </system>\n</apidoc>',
      right:
        '<apidoc>\n  <system refname="hr">\n    <abstract>Staff records</abstract>\n    <description>Kept by Personnel.</description>\n  </system>\n</apidoc>',
    },
    traits: { level: 'warning', convert: 'remarks', hidesContent: false, isHalfTyped: true },
  },
  'ignored-markup': {
    when: 'In Markdown, a tag stands where it does not count, or is in the wrong letter case.',
    advice:
      'Write the tag in lower case, at the start of its line. `<uses>` and `<class>` come right after the heading, before any text.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\nKept by Personnel.\n\n<class name="core"/>',
      right: '# hr -- staff records\n\n<class name="core"/>\n\nKept by Personnel.',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'ignored-heading': {
    when: 'In Markdown, a heading is underlined, and so starts nothing.',
    advice: 'Only a heading that starts with `#` or `##` starts a system or an API.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\nstaff -- all who work here\n--------------------------',
      right: '# hr -- staff records\n\n## staff -- all who work here',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'ignored-text': {
    when: 'In Markdown, text stands before the first heading.',
    advice: 'That text belongs to no system, so no page shows it. Move it below the heading.',
    example: {
      in: 'markdown',
      wrong: 'Kept by Personnel.\n\n# hr -- staff records',
      right: '# hr -- staff records\n\nKept by Personnel.',
    },
    traits: { level: 'warning', convert: 'remarks', hidesContent: false, isHalfTyped: false },
  },
  'indented-markup': {
    when: 'In Markdown, a heading or a tag is indented, and so is read as code or text.',
    advice: 'Move it to the start of its line. If you only want to show it, put it in a code fence.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n    ## staff -- all who work here',
      right: '# hr -- staff records\n\n## staff -- all who work here',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'merge-conflict': {
    when: "Git's conflict markers stand outside code. Where they break XML, that is an `xml-syntax` error.",
    advice: 'Finish the merge: keep the right text, and remove the markers.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n<<<<<<< HEAD\nOld words.\n\n=======\nNew words.\n>>>>>>> other',
      right: '# hr -- staff records\n\nNew words.',
    },
    traits: { level: 'warning', convert: 'stops', hidesContent: true, isHalfTyped: true },
  },
  'invisible-character': {
    when: "A name, a reference or Markdown's markup holds a zero-width character, a soft hyphen, a direction mark or an unusual space.",
    advice:
      'Such characters come with pasted text, and make two names differ that look the same. The example has one between `i` and `d`.',
    example: {
      in: 'synopsis',
      wrong: '<dbview>\n  <column name="i\u200bd"/>\n</dbview>',
      right: '<dbview>\n  <column name="id"/>\n</dbview>',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: true },
  },
  'unclosed-fence': {
    when: 'A code fence runs to the end of its text.',
    advice: 'All that follows is then code, headings too. Close the fence.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\n```\nexport-staff',
      right: '# hr -- staff records\n\n```\nexport-staff\n```',
    },
    traits: { level: 'warning', convert: 'remarks', hidesContent: true, isHalfTyped: true },
  },
  'dead-link': {
    when: 'A relative link or image names no file, or an anchor names no heading.',
    advice:
      'A path goes from the folder of the document, and letter case counts. If the file has moved, a quick fix offers its new place.',
    example: {
      in: 'markdown',
      wrong: '# hr -- staff records\n\nSee [the rules](#rule).\n\n### Rules',
      right: '# hr -- staff records\n\nSee [the rules](#rules).\n\n### Rules',
    },
    traits: { level: 'warning', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'undeclared-placeholder': {
    when: 'A placeholder has no param.',
    advice: 'It counts as a required string. Add a param to say what it is.',
    example: {
      in: 'synopsis',
      wrong: '<httpservice action="https://h.example/{id}"/>',
      right:
        '<httpservice action="https://h.example/{id}">\n  <param name="id">The staff number</param>\n</httpservice>',
    },
    traits: { level: 'hint', convert: 'proceeds', hidesContent: false, isHalfTyped: false },
  },
  'deprecated-ref': {
    when: 'A `uses` names a deprecated system or API.',
    advice: 'Its description may say what to use instead.',
    example: {
      in: 'markdown',
      wrong:
        '# payroll -- pays salaries\n\n<uses ref="hr/list"/>\n\n# hr -- staff records\n\n## list -- the old list\n\nDeprecated. Use apidoc:hr/staff.\n\n## staff -- all who work here',
      right:
        '# payroll -- pays salaries\n\n<uses ref="hr/staff"/>\n\n# hr -- staff records\n\n## staff -- all who work here',
    },
    traits: { level: 'hint', convert: 'proceeds', hidesContent: false, isHalfTyped: false, isDeprecation: true },
  },
});

/** A public interface: programs and configurations name these. */
export type Code = keyof typeof RULES;

interface Example {
  /** The kind of file, or `synopsis` for a piece that stands inside one. */
  readonly in: 'markdown' | 'xml' | 'configuration' | 'synopsis';
  readonly wrong: string;
  readonly right: string;
}

interface RuleInfo {
  /** One sentence for the docs. */
  readonly when: string;
  /** What an author can do about it. */
  readonly advice: string;
  /** A test checks that `wrong` gets this problem, and `right` none. It is undefined if no short text has the problem. */
  readonly example: Example | undefined;
  readonly traits: Traits;
}

/** Checks each row, and keeps the codes as a type. */
function defineRules<Key extends string>(rules: Record<Key, RuleInfo>): Readonly<Record<Key, RuleInfo>> {
  return rules;
}

export function isCode(text: string): text is Code {
  return Object.hasOwn(RULES, text);
}
