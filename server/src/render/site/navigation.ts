import { compareNames, parentName } from '../../model/names';
import type { Api } from '../../model/types';
import { type Content, h, Html } from '../../shared/html';
import type { Page } from '../page';
import { breakable } from '../sections';

/** Each page in a list shows the list, so without a limit the site would grow quadratically. */
const MAX_LISTED = 30;
const KINDS = { file: 'File', dbtable: 'Table', dbview: 'View', command: 'Cmd', funcsynopsis: 'Func', other: '' };

/** The part of a long list that is around one item, and how many are left out. */
function windowOf<Item>(items: readonly Item[], current: number): [Item[], number] {
  const start = Math.max(0, Math.min(current - MAX_LISTED / 2, items.length - MAX_LISTED));
  return [items.slice(start, start + MAX_LISTED), Math.max(0, items.length - MAX_LISTED)];
}

function tagOf({ synopsis: [first] }: Api): Content {
  const isHttp = first?.kind === 'httpservice';
  return h`<span class="kind" data-tone="${isHttp ? first.method : first?.kind}">${first && (isHttp ? first.method : KINDS[first.kind])}</span>`;
}

/** Lists a system's parents, APIs and subsystems. `current` is the index of this page's API, or -1. */
export function sideNavigation(
  page: Page,
  system: string,
  apis: readonly Api[],
  subsystems: readonly string[],
  current: number,
): Html {
  const link = (href: string | undefined, label: Content, isCurrent: boolean = false): Content =>
    href !== undefined && h`<li><a href="${href}"${isCurrent && h` aria-current="page"`}>${label}</a></li>`;
  const list = (title: string, id: string, items: Content[], more: number): Content =>
    items.length > 0 &&
    h`<p class="label">${title}</p><ul>${items}${more > 0 && link(`${page.href({ system })}#${id}`, `All ${items.length + more}…`)}</ul>`;
  const parents: Content[] = [];
  for (let name = parentName(system); name !== undefined; name = parentName(name))
    parents.unshift(link(page.href({ system: name }), breakable(name)));
  const [[near, moreApis], [below, moreSystems]] = [
    windowOf(apis, current),
    windowOf(subsystems.toSorted(compareNames), 0),
  ];
  return h`<nav class="side" aria-label="This system"><ul class="parents">${parents}${link(page.href({ system }), breakable(system), current < 0)}</ul>${[
    list(
      'APIs',
      '~apis',
      near.map((api) =>
        link(
          page.href({ system, api: api.refname }),
          h`${tagOf(api)}<span>${breakable(api.refname)}</span>`,
          api === apis[current],
        ),
      ),
      moreApis,
    ),
    list(
      'Subsystems',
      '~subsystems',
      below.map((name) => link(page.href({ system: name }), name.slice(system.length + 1))),
      moreSystems,
    ),
  ]}</nav>`;
}

const OUTLINED = { headings: 4, characters: 3000 };

/** Gives our headings ids, and makes an outline for a long page. Authors' text is already escaped or sanitised. */
export function withOutline({ markup }: Html): { content: Html; outline: Content } {
  const entries: Content[] = [];
  const content = markup.replace(
    /<h([23])((?: [^>]*)?)>(.*?)<\/h\1>/gs,
    (whole, level: string, attributes: string, inner: string) => {
      const text = inner.replace(/<[^>]*>/g, '');
      const own = / id="([^"]*)"/.exec(attributes)?.[1];
      // The ids of authors' headings never have "~", so these cannot clash.
      const id = own ?? (attributes === ' class="label"' ? `~${text.toLowerCase().replace(/\W+/g, '-')}` : undefined);
      if (id && text.trim() !== '')
        entries.push(h`<li class="level-${level}"><a href="#${new Html(id)}">${new Html(text)}</a></li>`);
      return id === own ? whole : `<h${level}${attributes} id="${id}">${inner}</h${level}>`;
    },
  );
  const isLong =
    entries.length >= OUTLINED.headings ||
    (entries.length > 1 && markup.replace(/<[^>]*>/g, '').length > OUTLINED.characters);
  return {
    content: new Html(content),
    outline:
      isLong &&
      h`<nav class="outline" aria-label="On this page"><p class="label">On this page</p><ul>${entries}</ul></nav>`,
  };
}
