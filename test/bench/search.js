/** The time from a query in a built site's search box until its results are on the page. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { needSystemPackages } from '../../scripts/setup.js';
import { launchBrowser } from '../support/browser.js';

/** A name, words that every page has, a slip, and a folded letter. */
const QUERIES = ['sys4321', 'record night', 'rebiult', 'lonn api3', 'a'];

/** Runs in the page. */
function timeQuery(query) {
  const { document, Event, MutationObserver } = globalThis;
  const [input, results] = ['.search input', '.results'].map((selector) => document.querySelector(selector));
  const began = performance.now();
  return new Promise((resolve, reject) => {
    new MutationObserver(() =>
      results.querySelector('a') ? resolve(performance.now() - began) : reject(new Error(`No result for ${query}.`)),
    ).observe(results, { childList: true });
    input.value = query;
    input.dispatchEvent(new Event('input'));
  });
}

/** The first query loads the index. */
export async function searchTimes(site) {
  needSystemPackages(['chromium']);
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path.join(site, 'index.html')).href);
  const times = [];
  for (const query of QUERIES) times.push(await page.evaluate(timeQuery, query));
  await browser.close();
  return { first: times[0], slowest: Math.max(...times.slice(1)) };
}
