import { expect, test } from 'vitest';
import { rename } from '../../server/src/features/rename';
import { changed, modelOf, open, problemsOf } from '../support/catalog';
import { inBothForms, inService, inSystem } from '../support/fixture';

function renamed(fixture, name) {
  const context = open(fixture);
  return changed(context, rename(context, context.offset, name));
}

test('a system takes its subsystems and every reference along, and nothing else', () => {
  const files = (hr, cursor = '') => ({
    'hr.md': `# ${hr}${cursor}[1] -- the hr system\r\n## p -- y\r\n# ${hr}.ws -- x\r\n# hrx -- x\r\n`,
    'a.xml': inSystem(
      `<uses ref="apidoc:${hr}/p"/><uses ref='${hr}.ws'/><uses ref="hrx"/><link href="apidoc:${hr}/%70"/><description><code>apidoc:hr</code> apidoc:${hr}.</description>`,
    ),
    'b.md': `# b -- x\n[hr](apidoc:${hr}.ws) \`apidoc:hr\`\n\n    apidoc:hr\n`,
    'README.md': '# hr -- a readme\n',
  });
  expect(renamed(files('hr', '|'), 'lønn')).toEqual(files('lønn'));
});

test('in a reference, the side of the slash says what is renamed', () => {
  const text = (reference) => `# a -- x\n<uses ref="${reference}"/>\n# hr -- x\n## p -- y`;
  expect(Object.values(renamed(text('h|r/p'), 'n'))).toEqual(['# a -- x\n<uses ref="n/p"/>\n# n -- x\n## p -- y']);
  expect(Object.values(renamed(text('hr/p|'), 'n'))).toEqual(['# a -- x\n<uses ref="hr/n"/>\n# hr -- x\n## n -- y']);
});

test.each(inBothForms('<file/><dbview database="d"/><dbtable viewname="t"/>'))(
  'what defaulted to the old name is written out',
  (text) => {
    const [after] = Object.values(renamed(text.replace(/(## |api refname=")b/, '$1|b'), 'c'));
    const [api] = modelOf(after).systems[0].apis;
    expect([api.refname, api.synopsis]).toEqual(['c', modelOf(text).systems[0].apis[0].synopsis]);
  },
);

test('a name that cannot stand bare is written as each place needs it', () => {
  const after = renamed(
    {
      'hr.md': '# hr -- x\n## p| -- y\nSee apidoc:hr/p.',
      'a.xml': inSystem('<uses ref="hr/p"/><description>apidoc:hr/p</description>'),
      'b.xml': inSystem('<description><p>apidoc:hr/p</p></description>', 'b'),
    },
    'f(a&"b")',
  );
  expect(problemsOf(after)).toEqual([]);
  expect(after['hr.md']).toBe('# hr -- x\n## f(a&"b") -- y\nSee [hr/f(a\\&"b")](apidoc:hr/f%28a%26%22b%22%29).');
  expect(after['b.xml']).toContain('<a href="apidoc:hr/f%28a%26%22b%22%29">');
});

test('a generated copy is renamed with its source', () => {
  expect(renamed({ 'a.md': '# a|[1] -- x', 'a.xml': inSystem('') }, 'n')).toEqual({
    'a.md': '# n[1] -- x',
    'a.xml': inSystem('', 'n'),
  });
});

test('a param takes its placeholders along', () => {
  const service = (name, cursor = '') =>
    inBothForms(
      `<httpservice action="/id/{${name}${cursor}}?a&amp;{?idx,${name}*}"><param name="${name}">id</param></httpservice><httpservice action="/{id}"/>`,
    );
  expect(service('id', '|').flatMap((text) => Object.values(renamed(text, 'årstall')))).toEqual(service('årstall'));
});

test.each([
  ['# a| -- x', 'two words', '"two words" holds white space'],
  ['# a| -- x', 'apidoc:b', 'starts like a link'],
  [
    `<!DOCTYPE a [<!ENTITY t "See apidoc:a now">]>${inSystem('<description>&t;</description>', 'a|')}`,
    'b',
    'comes from an entity',
  ],
  [inSystem('<description>apidoc:a<![CDATA[b]]></description>', 'ab|'), 'c', 'split by CDATA'],
  [
    `<!DOCTYPE a [<!ENTITY u "/{p}">]>${inBothForms('<httpservice action="&u;"><param name="p|"/></httpservice>')[0]}`,
    'q',
    'comes from an entity',
  ],
  [{ 'a.md': '# a[1] -- x', 'README.md': '# a| -- y' }, 'b', 'defined in another file'],
  ['# a| -- x', 'a/b', '"a/b" holds a "/"'],
  ['# a| -- x', 'b[1]', '"b[1]" cannot stand'],
  ['# a| -- x\n# b -- x', 'b', 'already a system named "b"'],
  ['# a| -- x\n# a.x -- x\n# b.x -- x', 'b', 'already a system named "b.x"'],
  ['# a -- x\n## p| -- x\n## q -- x', 'q', 'already has an API named "q"'],
  ['# a -- x\napidoc:no|pe', 'q', '"nope" is not defined'],
  [inService('<param name="p|"/><param name="q"/>'), 'q', 'already has a param named "q"'],
  [inBothForms('<httpservice action="/{p|}"/>')[0], 'a,b', '"a,b" cannot stand in a placeholder'],
])('%j refuses %j', (text, name, message) => {
  expect(() => renamed(text, name)).toThrow(message);
});

test('a README that nothing refers to is neither renamed nor in the way', () => {
  const readmes = { 'x/README.md': '# a.tools -- y', 'y/README.md': '# b -- y' };
  expect(renamed({ 'a.md': '# a|[1] -- x', ...readmes }, 'b')).toEqual({ 'a.md': '# b[1] -- x', ...readmes });
});

test("no link is put inside a link's label", () => {
  expect(Object.values(renamed('# a -- x\n## p| -- y\n[apidoc:a/p](apidoc:a/p)', 'b+c'))).toEqual([
    '# a -- x\n## b+c -- y\n[a/b+c](apidoc:a/b+c)',
  ]);
});

test.each(['|## b -- y', '#|# b -- y', '## b -|- y', '## b -- |y', '## b -- y|'])('%s renames the API', (heading) => {
  const text = (line, name) => `# a -- x\n<uses ref="a/${name}"/>\n${line}\ntext`;
  expect(Object.values(renamed(text(heading, 'b'), 'c'))).toEqual([text('## c -- y', 'c')]);
});

test('a rename can start anywhere in the start tag or the heading of a system', () => {
  expect(Object.values(renamed(inSystem('').replace('<system', '<sys|tem'), 'c'))).toEqual([inSystem('', 'c')]);
  expect(Object.values(renamed('# a[1|] -- x\n## b -- y', 'c'))).toEqual(['# c[1] -- x\n## b -- y']);
  expect(() => renamed('# a -- x\n## -- y|', 'c')).toThrow('no name yet');
});

const threePings = (names, links) =>
  `${names.map((name, index) => `# s${index} -- x\n## ${name} -- up\n`).join('')}${links.map((link) => `[a](#${link})`).join(' ')}\n`;

test.each([
  [
    ['ping|', 'ping', 'ping'],
    'pong',
    ['ping----up', 'ping----up-1', 'ping----up-2'],
    ['pong----up', 'ping----up', 'ping----up-1'],
  ],
  [
    ['pong|', 'ping', 'ping'],
    'ping',
    ['pong----up', 'ping----up', 'PING----up-1'],
    ['ping----up', 'ping----up-1', 'ping----up-2'],
  ],
  [
    ['ping', 'ping', 'pong|'],
    'ping',
    ['PING----up', 'user-content-pong----up'],
    ['PING----up', 'user-content-ping----up-2'],
  ],
])('links keep their targets among equal headings: %j to %s', (names, name, before, after) => {
  const newNames = names.map((each) => (each.endsWith('|') ? name : each));
  expect(Object.values(renamed(threePings(names, before), name))).toEqual([threePings(newNames, after)]);
});

test('links to prose headings keep their targets in a rename, from either form', () => {
  const files = (name, equal, first, second) => ({
    'a.md': `# a[1] -- x\n## ${name} -- up\n### ping -- up\n### See apidoc:a/${name.replace('|', '')}\n### See aping\n### See apidoc:a/ping2\n`,
    'b.xml': inSystem(
      `<link href="a.md?x=1&amp;y#${equal}"/><description><a href="a.md#${first}">1</a><a href="a.md#${second}">2</a></description>`,
      'b',
    ),
  });
  expect(renamed(files('ping|', 'ping----up-1', 'see-apidocaping', 'see-apidocaping2'), 'ping2')).toEqual(
    files('ping2', 'ping----up', 'see-apidocaping2', 'see-apidocaping2-1'),
  );
});

test('links keep their targets among equal APIs in XML', () => {
  const system = (name, api) =>
    `<system refname="${name}"><abstract>x</abstract><api refname="${api}"><abstract>up</abstract></api></system>`;
  const files = (api, anchor) => ({
    'a.xml': `<apidoc>${system('a', api)}${system('b', 'ping')}</apidoc>`,
    'c.md': `# c[1] -- x\n[b](a.xml#${anchor})`,
  });
  expect(renamed(files('ping|', 'ping----up-1'), 'pong')).toEqual(files('pong', 'ping----up'));
});

test('a link to a page of the site follows the names in it', () => {
  const files = (system, api) => ({
    'a.md': `# ${system}[1] -- x\n## ${api} -- y\n[a](${api.replace('|', '')}.html)`,
    'b.md': `# b[1] -- x\n[a](../${system}/${api}.html#x) [b](system/${system}.html)`.replaceAll('|', ''),
  });
  expect(renamed(files('hr|', 'pay'), 'staff')).toEqual(files('staff', 'pay'));
  expect(renamed(files('hr', 'pay|'), 'slip')).toEqual(files('hr', 'slip'));
});
