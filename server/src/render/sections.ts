import { ownersOf } from '../catalog/config';
import type { SystemSummary } from '../catalog/summary';
import { isDeprecated, type Mention, usesOf } from '../catalog/targets';
import { DEPRECATED_CLASS } from '../model/deprecation';
import { compareNames, formatReference } from '../model/names';
import { SCHEMA } from '../model/schema';
import { collapse } from '../model/text';
import type { Api, Dataflow, Link, System } from '../model/types';
import { type Content, h, type Html, joined } from '../shared/html';
import type { Element } from '../syntax/tree';
import { apiList } from './api-list';
import { heading, type Page, referenceLink, source, table, target } from './page';
import { linkTo, renderProse } from './prose';
import { renderSynopsis } from './synopsis';

function flow(dataflow: Dataflow | undefined): Content {
  const meanings = SCHEMA.get('api')!.attributes.get('dataflow')!.values!;
  return dataflow && h`<span class="badge" data-flow="${dataflow}" title="${meanings[dataflow]}">${dataflow}</span>`;
}

const DEPRECATED = h`<span class="badge deprecated">deprecated</span> `;

function section(level: number, title: string, body: Content): Content {
  return body && h`${heading(level, title, 'label')}${body}`;
}

/** A long name may break after its dots, slashes and underscores. */
export function breakable(name: string): Content {
  return name.split(/(?<=[./_])/).map((part, index) => h`${index > 0 && h`<wbr>`}${part}`);
}

function usedBy(page: Page, users: readonly Mention[], level: number, withApi: boolean): Content {
  const rows = users
    .toSorted((a, b) => compareNames(a.system.head.name, b.system.head.name))
    .map(({ system, reference }) => ({
      cells: [
        referenceLink(page, { system: system.head.name }),
        withApi &&
          (reference.api === undefined
            ? h`<span class="muted">the whole system</span>`
            : referenceLink(page, reference, reference.api)),
        flow(page.catalog.dataflowOf(reference)),
        reference.text,
      ],
    }));
  return section(level, 'Used by', table('relations', ['System', 'Uses', 'Dataflow', 'For'], rows));
}

function cmdbOf({ catalog }: Page, cmdb: string | undefined): Content {
  if (cmdb === undefined) return undefined;
  const url = catalog.config.cmdbUrl?.replaceAll('{cmdb}', encodeURIComponent(cmdb.toWellFormed()));
  return url ? h`<a class="badge" href="${url}">CMDB ${cmdb}</a>` : h`<span class="badge">CMDB ${cmdb}</span>`;
}

/** Whom to ask. An email address or a web address becomes a link, and all else stays text. */
function ownersLine({ catalog }: Page, system: string): Content {
  const owners = ownersOf(catalog.config, system).map((owner) => {
    const href = /^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$/.test(owner)
      ? `mailto:${owner}`
      : /^https?:\/\/\S+$/.test(owner) && owner;
    return href ? h`<a href="${href}">${owner}</a>` : h`<span>${owner}</span>`;
  });
  return owners.length > 0 && h`<p class="owners"><span class="muted">Owned by</span> ${joined(owners, h` · `)}</p>`;
}

function linkItem(page: Page, { href, role, text }: Link, element: Element): Html {
  const { tagName, attribs } = linkTo(page, href);
  const label = text || href;
  const link =
    tagName === 'a' ? h`<a href="${attribs.href}">${label}</a>` : h`<span class="${attribs.class}">${label}</span>`;
  return h`<li${target(page, element.start)}>${link}${role && h` <span class="muted">${role}</span>`}</li>`;
}

/** A description with more letters than this would push the list of APIs off the first screen, so it follows the list. */
const MAX_INTRODUCTION = 1200;
const isLong = (prose: Content): boolean => h`${prose}`.markup.replace(/<[^>]*>|\s/g, '').length > MAX_INTRODUCTION;

export interface SystemParts {
  readonly system: System;
  readonly summary: SystemSummary;
  readonly element: Element;
  readonly users: readonly Mention[];
  readonly map: Content;
  /** The names directly below this one. */
  readonly subsystems: readonly string[];
}

/** Renders a system's page. It lists the APIs, but `renderApi` renders each of them. */
export function renderSystem(
  page: Page,
  { system, summary, element, users, map, subsystems }: SystemParts,
  level: number,
): Html {
  const { catalog } = page;
  const classes = catalog
    .classesOf(summary, users.length > 0)
    .filter((name) => name !== DEPRECATED_CLASS)
    .map((name) => h`<span class="badge">${name}</span> `);
  const uses = usesOf(summary.head).map((reference) => ({
    cells: [referenceLink(page, reference), flow(catalog.dataflowOf(reference, page.document)), reference.text],
    attributes: target(page, reference.span.start),
  }));
  const links = element.elements('link');
  const firstClass = element.child('class');
  const description = renderProse(page, system.description, element.child('description'), level + 1);
  const apis = section(level + 1, 'APIs', apiList(page, summary, element, level + 2));
  const parts = subsystems.map((name) => ({
    cells: [
      referenceLink(page, { system: name }),
      collapse(catalog.resolve({ system: name })?.system.head.abstract ?? ''),
    ],
  }));
  return h`<header${source(page, element)}>${heading(level, breakable(system.refname || '(no system)'), 'name')}${
    system.abstract && h`<p class="abstract">${system.abstract}</p>`
  }<p class="badges"${firstClass && target(page, firstClass.start)}>${summary.head.deprecated && DEPRECATED}${classes}${cmdbOf(page, system.cmdb)}</p>${ownersLine(page, system.refname)}</header>${[
    apis && isLong(description) ? [apis, section(level + 1, 'Description', description)] : [description, apis],
    map,
    section(level + 1, 'Uses', table('relations', ['System or API', 'Dataflow', 'For'], uses)),
    usedBy(page, users, level + 1, true),
    section(level + 1, 'Subsystems', table('contents', ['System', 'Abstract'], parts)),
    section(
      level + 1,
      'Links',
      system.links.length > 0 && h`<ul>${system.links.map((link, index) => linkItem(page, link, links[index]))}</ul>`,
    ),
  ]}`;
}

export function renderApi(
  page: Page,
  owner: string,
  api: Api,
  element: Element,
  users: readonly Mention[],
  level: number,
): Html {
  const deprecated = isDeprecated(page.catalog.resolve({ system: owner, api: api.refname }, page.document));
  const synopses = element.child('synopsis')?.elements();
  const name = h`${owner && h`<span class="owner">${breakable(formatReference({ system: owner, api: '' }))}</span><wbr>`}${breakable(api.refname || '(no name)')}`;
  return h`<header${source(page, element)}><div class="title">${heading(level, name, 'name')}${deprecated && DEPRECATED}${flow(api.dataflow)}</div>${
    api.abstract && h`<p class="abstract">${api.abstract}</p>`
  }${ownersLine(page, owner)}</header>${[
    api.synopsis.map((synopsis, index) => renderSynopsis(page, synopsis, synopses?.[index], level + 1)),
    renderProse(page, api.description, element.child('description'), level + 1),
    api.examples && [
      heading(level + 1, 'Examples', 'label', page.ids.next({ kind: 'heading', text: 'Examples' })),
      renderProse(page, api.examples, element.child('examples'), level + 2),
    ],
    usedBy(page, users, level + 1, false),
  ]}`;
}
