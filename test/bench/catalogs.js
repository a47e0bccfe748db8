import fs from 'node:fs';
import path from 'node:path';

const APIS_PER_SYSTEM = 10;
const AREAS = ['studies', 'research', 'finance', 'people', 'campus', 'library', 'identity', 'web', 'lønn', 'archive'];

/** Twenty systems share a parent. */
export function systemName(index) {
  const group = Math.floor(index / 20);
  return `${AREAS[group % AREAS.length]}${Math.floor(group / AREAS.length) || ''}.sys${index}`;
}

/** Mostly within its own group, and one of the first few systems, as real catalogs have hubs. */
function usesOf(index, count) {
  const targets = [
    `${systemName(index - (index % 20) + ((index + 7) % Math.min(20, count - index + (index % 20))))}/api1`,
    `${systemName((index * 7919 + 13) % Math.min(count, 60))}/api2`,
  ];
  return targets.map((ref) => `<uses ref="${ref}">What it needs from there</uses>`);
}

function synopsis(system, api) {
  return `<synopsis>
  <httpservice action="https://example.org/${system}/${api}/{id}">
    <param name="id" type="integer">The record's number</param>
    <param name="view" type="enum(short,full)" default="short"/>
    <httpresponse content-type="text/xml"/>
    <httpresponse code="404" label="no such record"/>
  </httpservice>
</synopsis>`;
}

const prose = (index, count) =>
  `Gives one record. See apidoc:${systemName((index + 1) % count)}/api0. It is rebuilt every night, and answers for the last ten years.`;
const apis = Array.from({ length: APIS_PER_SYSTEM }, (_, number) => `api${number}`);

export function xmlSystem(index, count) {
  const name = systemName(index);
  const api = (refname) => `    <api refname="${refname}">
      <abstract>looks up a record</abstract>
${synopsis(name, refname).replace(/^/gm, '      ')}
      <description>${prose(index, count)}</description>
    </api>\n`;
  return `  <system refname="${name}">\n    <abstract>system number ${index}</abstract>\n    ${usesOf(index, count).join('\n    ')}\n${apis.map(api).join('')}  </system>\n`;
}

export function markdownSystem(index, count) {
  const name = systemName(index);
  const api = (refname) =>
    `## ${refname} -- looks up a record\n\n${synopsis(name, refname)}\n\n${prose(index, count)}\n\n`;
  return `# ${name} -- system number ${index}\n\n${usesOf(index, count).join('\n')}\n\n${apis.map(api).join('')}`;
}

const wrap = (systems) => `<?xml version="1.0" encoding="UTF-8"?>\n<apidoc>\n${systems}</apidoc>\n`;

/** One document of about so many characters. */
export function largeDocument(form, size) {
  const system = form === 'xml' ? xmlSystem : markdownSystem;
  const count = Math.ceil(size / system(100, 200).length);
  const text = Array.from({ length: count }, (_, index) => system(index, count)).join('');
  return form === 'xml' ? wrap(text) : text;
}

/** Writes `count` files into folders of a hundred, and gives their paths. */
export function writeFiles(folder, count, nameOf, contentOf) {
  return Array.from({ length: count }, (_, index) => {
    const file = path.join(folder, `part${Math.floor(index / 100)}`, nameOf(index));
    if (index % 100 === 0) fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contentOf(index));
    return file;
  });
}

/** One system with ten APIs in each file. */
export function writeCatalog(folder, count) {
  return writeFiles(
    folder,
    count,
    (index) => `sys${index}.xml`,
    (index) => wrap(xmlSystem(index, count)),
  );
}

const DENSE_SYNOPSES = [
  (system, api) => `<httpservice method="GET" action="https://${system}.example.org/${api}/{id}">
<httpheader name="Accept">application/json</httpheader>
<param name="id" type="integer">The record's number</param>
<param name="view" type="enum(short,full)" default="short">How much to tell</param>
<httpresponse content-type="application/json"><content><![CDATA[{ "id": 7, "title": "..." }]]></content></httpresponse>
<httpresponse code="404" label="no such record"/>
</httpservice>`,
  (system, api) => `<file host="files.example.org" path="/${system}/${api}.csv"><csv-file separator=";">
<column name="id" type="integer">The key</column>
<column name="sted">A place, such as Årstad</column>
</csv-file></file>`,
  (system, api) => `<dbview database="${system}" viewname="v_${api}">
<column name="id" type="integer">The key</column>
<column name="since" type="date">When it began</column>
</dbview>`,
];

/** What a dense system says, in either form. */
function denseParts(index, count) {
  const far = (step) => `${systemName((index * 11 + step * 37 + 3) % count)}/api${(index + step) % APIS_PER_SYSTEM}`;
  return {
    relations: `<class name="core"/>\n${[1, 2, 3].map((step) => `<uses ref="${far(step)}">each night</uses>`).join('\n')}`,
    synopsisOf: (number) =>
      `<synopsis>\n${DENSE_SYNOPSES[Math.max(0, (number % 5) - 2)](`sys${index}`, `api${number}`)}\n</synopsis>`,
    proseOf: (number) => `Gives **one** record. It comes from apidoc:${far(number)} each night, and stays a year.`,
  };
}

function denseXmlSystem(index, count) {
  const { relations, synopsisOf, proseOf } = denseParts(index, count);
  const api = (refname, number) =>
    `<api refname="${refname}">\n<abstract>record ${number}</abstract>\n${synopsisOf(number)}\n<description>${proseOf(number)}</description>\n</api>\n`;
  return `<system refname="${systemName(index)}" cmdb="${index}">
<abstract>system ${index}</abstract>
${relations}
<description>${proseOf(0)}</description>
${apis.map(api).join('')}</system>\n`;
}

export function denseMarkdownSystem(index, count) {
  const { relations, synopsisOf, proseOf } = denseParts(index, count);
  const api = (refname, number) =>
    `## ${refname} -- record ${number}\n\n${synopsisOf(number)}\n\n${proseOf(number)}\n\n`;
  return `# ${systemName(index)}[${index}] -- system ${index}\n\n${relations}\n\n${proseOf(0)}\n\n${apis.map(api).join('')}`;
}

/** The same number of systems and APIs, with more tags to a byte, all kinds of synopsis, and references to far parts. */
export function writeDenseCatalog(folder, count) {
  return writeFiles(
    folder,
    count,
    (index) => `sys${index}.xml`,
    (index) => wrap(denseXmlSystem(index, count)),
  );
}

/** The dense catalog, with every other file in Markdown. */
export function writeMixedCatalog(folder, count) {
  return writeFiles(
    folder,
    count,
    (index) => `sys${index}.${index % 2 ? 'md' : 'xml'}`,
    (index) => (index % 2 ? denseMarkdownSystem(index, count) : wrap(denseXmlSystem(index, count))),
  );
}

/** Markdown and XML of other kinds, about as large as the catalog's files. */
export function writeOtherFiles(folder, count) {
  const readme = (index) =>
    `# Project ${index}\n\n${'## A section\n\nSome words about it, with `code` and a [link](https://example.org/).\n\n'.repeat(80)}`;
  const pom = (index) =>
    `<?xml version="1.0"?>\n<project id="${index}">\n${'  <dependency><groupId>org.example</groupId><version>1.0</version></dependency>\n'.repeat(80)}</project>\n`;
  return writeFiles(
    folder,
    count,
    (index) => `file${index}.${index % 2 ? 'md' : 'xml'}`,
    (index) => (index % 2 ? readme : pom)(index),
  );
}
