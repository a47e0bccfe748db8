import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { catalogRows } from '../../server/src/features/catalog-tree';
import { definitionAt } from '../../server/src/features/definition';
import { hierarchyRootAt, usedBy, uses } from '../../server/src/features/call-hierarchy';
import { hoverAt } from '../../server/src/features/hover';
import { lensesOf, userNames, usersOf } from '../../server/src/features/code-lenses';
import { findSymbols, outlineOf } from '../../server/src/features/outline';
import { foldsOf } from '../../server/src/features/folding';
import { linksOf } from '../../server/src/features/document-links';
import { selectionsAt } from '../../server/src/features/selection-ranges';
import { highlightsAt, referencesAt } from '../../server/src/features/references';
import { closingTagAt } from '../../server/src/features/typing/closing-tag';
import { hintsIn } from '../../server/src/features/inlay-hints';
import { linkedNamesAt } from '../../server/src/features/linked-editing';
import { load, open, textAt } from '../support/catalog';
import { exampleFiles, inApi, inBothForms, inService, inSystem } from '../support/fixture';

const HR = '# hr -- staff records\n## person -- one person\n<synopsis>\n<httpservice action="/p/{id}"/>\n</synopsis>\n';
const withHr = (text) => open({ 'hr.md': HR, [text.startsWith('#') ? 'a.md' : 'a.xml']: text });
const ask = (feature, context) => feature(context, context.offset);
const place = (location) => `${location.document.id} ${textAt(location)}`;

describe('hover', () => {
  const service =
    '<httpservice action="/{årstall}"><param name="årstall" type="enum(a,b)" default="a">Which year</param></httpservice>';
  test.each([service.replace('{års', '{år|s'), service.replace('"års', '"å|rs')].flatMap(inBothForms))(
    'on a param or its placeholder',
    (text) => {
      expect(ask(hoverAt, open(text)).markdown).toBe(
        '**årstall**: `enum` · optional · in the URL\n\nWhich year\n\nValues: `a`, `b`\n\nDefault: `a`',
      );
    },
  );

  test('on a reference', () => {
    expect(ask(hoverAt, withHr(inSystem('<uses ref="hr/pe|rson" dataflow="push"/>'))).markdown).toBe(
      '**hr/person** — one person\n\n```text\nGET /p/{id}\n```\n\nDataflow: `push`. Data goes from the user to the provider.\n\nUsed by `a`',
    );
  });

  test('on an element or an attribute', () => {
    expect(ask(hoverAt, open(inService('<httpres|ponse/>'))).markdown).toContain('`code` = `200`');
    expect(ask(hoverAt, open(inService('<httpresponse co|de="404"/>'))).markdown).toBe(
      '**code**\n\nThe HTTP status code.\n\nDefault: `200`',
    );
    expect(ask(hoverAt, open(inApi('<description><li|nk/></description>')))).toBeUndefined();
  });

  test("an author's text stays text", () => {
    const { markdown } = ask(
      hoverAt,
      open(
        inService('<param name="p|" default="`](x)">[run](command:x) ![i](http://h/i) &lt;b> *a* www.h.org</param>'),
      ),
    );
    expect(new MarkdownIt({ html: true }).render(markdown).match(/<\w+/g)).toEqual([
      '<p',
      '<strong',
      '<code',
      '<p',
      '<p',
      '<code',
    ]);
  });
});

describe('definition', () => {
  test.each([
    inSystem('<uses ref="hr/p|erson"/>'),
    inSystem('<link href="api|doc:hr/person"/>'),
    inSystem('<description><a href="apidoc:hr/pers%6Fn|"/></description>'),
    '# a -- x\nSee apidoc:h|r/person.',
    '# a -- x\n[t](apidoc:h|r/person)',
    '# a -- x\n<apidoc:h|r/person>',
    '# a -- x\n\n[t]: apidoc:h|r/person',
  ])('from %j', (text) => {
    expect(ask(definitionAt, withHr(text)).targets.map(place)).toEqual(['hr.md person']);
  });

  test.each(inBothForms('<httpservice action="/?a&amp;{i|d}"><param name="x"/><param name="id"/></httpservice>'))(
    'from a placeholder to its param',
    (text) => {
      const [{ document, span }] = ask(definitionAt, open(text)).targets;
      expect(document.text.slice(span.start - 6, span.end)).toBe('name="id');
    },
  );
});

describe('references', () => {
  const files = {
    'a.xml': inSystem('<uses ref="hr/person"/><uses ref="hr"/>'),
    'b.md': '# b -- x\napidoc:hr/person `apidoc:hr`',
  };

  test('of an API, and of a system with its APIs', () => {
    expect(ask(referencesAt, open({ ...files, 'hr.md': HR.replace('## p', '## p|') })).map(place)).toEqual([
      'hr.md person',
      'a.xml hr/person',
      'b.md hr/person',
    ]);
    expect(ask(referencesAt, open({ ...files, 'hr.md': HR.replace('# h', '# h|') })).map(place)).toEqual([
      'hr.md hr',
      'a.xml hr/person',
      'a.xml hr',
      'b.md hr/person',
    ]);
  });

  test('of a param stay in its service', () => {
    const found = ask(
      highlightsAt,
      open(
        inBothForms('<httpservice action="/{a}/{a}"><param name="a|"/></httpservice><httpservice action="/{a}"/>')[1],
      ),
    );
    expect(found.map(({ isDeclaration }) => isDeclaration)).toEqual([false, false, true]);
  });

  test('a lens counts the systems that use, and stays while a name is being typed', () => {
    const context = open({ ...files, 'hr.md': `${HR}## |` });
    expect(lensesOf(context).map(({ address }) => userNames(usersOf(context, address)))).toEqual([['a'], ['a'], []]);
  });

  test('the hierarchy goes both ways, and ends at a cycle', () => {
    const context = open('# a| -- x\n<uses ref="b/p"/>\n# b -- x\n<uses ref="a"/>\n## p -- y');
    const names = (steps) => steps.map(({ target }) => target.api?.name ?? target.system.head.name);
    expect(ask(hierarchyRootAt, context).system.head.name).toBe('a');
    expect(names(uses(context.catalog, { system: 'a' }, []))).toEqual(['p']);
    expect(names(usedBy(context.catalog, { system: 'b' }, ['a']))).toEqual(['a']);
    expect(usedBy(context.catalog, { system: 'a' }, ['a', 'b'])).toEqual([]);
  });
});

describe('finding the way', () => {
  const names = (items) => items.map(({ name, children }) => (children.length > 0 ? [name, names(children)] : name));

  test('the outline, but not where the editor has one', () => {
    const [xml, markdown] = inBothForms('<httpservice action="/x"><param name="p"/></httpservice>').map(load);
    for (const context of [xml, markdown])
      expect(names(outlineOf(context, false))).toEqual([['a', [['b', [['GET /x', ['p']]]]]]]);
    expect([outlineOf(xml, true).length, outlineOf(markdown, true).length]).toEqual([1, 0]);
  });

  test('workspace symbols', () => {
    expect(findSymbols([load(exampleFiles()).catalog], 'Results').map(({ name }) => name)).toEqual([
      'studies.records/results',
    ]);
  });

  test('folding', () => {
    const lines = (known) => foldsOf(load(HR), known).map(({ startLine, endLine }) => `${startLine}-${endLine}`);
    expect([lines(true), lines(false)]).toEqual([['2-3'], ['0-4', '1-4', '2-3']]);
  });

  test('selection ranges', () => {
    const context = open(inService('<param name="p|q"/>'));
    expect(
      ask(selectionsAt, context)
        .slice(0, 3)
        .map((span) => textAt({ ...context, span })),
    ).toEqual(['pq', 'name="pq"', '<param name="pq"/>']);
  });

  test('links, for the references that lead somewhere', () => {
    const context = withHr('# a -- x\n<uses ref="hr"/>\napidoc:hr/person apidoc:nope');
    expect(linksOf(context).map(({ span }) => textAt({ ...context, span }))).toEqual(['hr', 'apidoc:hr/person']);
  });

  test('the catalog as a tree', () => {
    const { catalog } = load(exampleFiles());
    const labels = (kind, name) => catalogRows(catalog, kind && { kind, name }).map(({ label }) => label);
    expect(labels()).toEqual(['directory', 'hr', 'library', 'lønn', 'portal', 'rooms', 'studies']);
    expect(labels('group', 'studies')).toEqual(['exams', 'records']);
    expect(labels('system', 'library')).toEqual(['loans', 'Uses', 'Used by']);
    expect([labels('uses', 'library'), labels('usedBy', 'library'), labels('api', 'hr/staff.csv')]).toEqual([
      ['directory/person'],
      ['portal'],
      ['directory'],
    ]);
  });
});

describe('typing', () => {
  test.each([
    [inApi('<description>|'), '$0</description>'],
    [inApi('<description>|</description>'), undefined],
    [inApi('<description><b><b>|</b></description>'), '$0</b>'],
    [inApi('<synopsis/>|'), undefined],
    [inService('<param name="a>|"/>'), undefined],
    [inService('<param name="a>|'), undefined],
    [inApi('<description>a >|</description>'), undefined],
    [inApi('<description>a</|'), 'description>'],
    [inApi('<!-- <a>| -->'), undefined],
    ['# a -- x\n## b -- y\n<synopsis>|\n', '\n\t$0\n</synopsis>'],
    ['# a -- x\n\nSome <b>|', undefined],
  ])('%j is closed with %j', (text, snippet) => {
    expect(ask(closingTagAt, open(text))).toBe(snippet);
  });

  test.each(inBothForms('<command>x</comm|and>'))('a pair of tags is linked', (text) => {
    const context = open(text);
    expect(ask(linkedNamesAt, context).map(({ start, end }) => context.document.text.slice(start - 1, end))).toEqual([
      '<command',
      '/command',
    ]);
  });

  test('hints show what is not written', () => {
    const context = withHr(
      inService('<httpresponse/><httpresponse code="404"/><httpresponse message="m"/>').replace(
        '<api ',
        '<uses ref="hr"/><uses ref="hr/person"/><uses ref="a" dataflow="push"/><api ',
      ),
    );
    expect(hintsIn(context, { start: 0, end: Infinity }).map(({ label }) => label)).toEqual([
      'both',
      'pull',
      '200 OK',
      'Not Found',
    ]);
  });
});
