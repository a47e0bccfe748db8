/** Valid documents as the editor lays them out, with two spaces. A typist types all of one but its indentation. */
export const keysOf = (text) => text.replace(/^ +/gm, '');

export const SYNOPSES = [
  '<dbview database="p">\n  <column name="a"/>\n  <column name="b">The key</column>\n</dbview>',
  '<command>ls -l (all\nfiles)</command>',
  `<httpservice action="/a/{id}?x="\nmethod='POST'>\n  <param name="id"></param>\n  <httpresponse code="200">\n    <content><![CDATA[\n      {\n      "a": [1, "</b>"]\n      }\n    ]]></content>\n  </httpresponse>\n</httpservice>`,
  '<file path="a">\n  <!-- not <content> -->\n  <content><![CDATA[a < b]]></content>\n</file>',
  '<file path="a"><csv-file><column name="c">x</column></csv-file></file>',
];

const PROSE = {
  xml: [
    '<description>It\'s a 5" disk :(</description>',
    '<description>\n  <ul>\n    <li>a <ul><li>b</li></ul></li>\n    <li><b>c</b><br/>d<br></br></li>\n  </ul>\n</description>',
    '<description format="markdown">\n  See apidoc:library\n  and apidoc:hr/staff.csv\n</description>',
  ],
  markdown: [
    'It\'s a 5" disk :( and a < b',
    'Some <b>bold</b> (and\nmore) text',
    'See apidoc:library\nand apidoc:hr/staff.csv',
  ],
};

const indented = (text) => text.replace(/^(?=.)/gm, '  ');
const element = (tag, content) => `<${tag}>\n${indented(content)}\n</${tag.split(' ')[0]}>`;

/** `apis` has the numbers of a synopsis and of a piece of prose for each API. */
export function documentOf(form, name, apis) {
  const parts = apis.map(([synopsis, prose], index) => ({
    name: `api${index}`,
    synopsis: element('synopsis', SYNOPSES[synopsis]),
    prose: PROSE[form][prose],
  }));
  if (form === 'markdown')
    return [
      `# ${name} -- x`,
      '<uses ref="hr">Who works here</uses>',
      ...parts.flatMap((api) => [`## ${api.name} -- y`, api.synopsis, api.prose]),
    ].join('\n\n');
  const content = parts.map((api) =>
    element(`api refname="${api.name}"`, `<abstract>y</abstract>\n${api.synopsis}\n${api.prose}`),
  );
  return element('apidoc', element(`system refname="${name}"`, ['<abstract>x</abstract>', ...content].join('\n')));
}
