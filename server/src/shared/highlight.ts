import hljs from 'highlight.js/lib/core';
import bash from 'highlight.js/lib/languages/bash';
import c from 'highlight.js/lib/languages/c';
import http from 'highlight.js/lib/languages/http';
import javascript from 'highlight.js/lib/languages/javascript';
import json from 'highlight.js/lib/languages/json';
import python from 'highlight.js/lib/languages/python';
import sql from 'highlight.js/lib/languages/sql';
import xml from 'highlight.js/lib/languages/xml';
import yaml from 'highlight.js/lib/languages/yaml';
import { mediaType } from '../model/http';
import { escapeHtml, h, Html } from './html';

for (const [name, language] of Object.entries({ bash, c, http, javascript, json, python, sql, xml, yaml }))
  hljs.registerLanguage(name, language);

/** Longer samples are not highlighted, since some grammars take quadratic time. */
const MAX_HIGHLIGHTED = 10_000;

export function highlight(text: string, language: string | undefined, limit: number = MAX_HIGHLIGHTED): string {
  if (!language || text.length > limit || !hljs.getLanguage(language)) return escapeHtml(text);
  return hljs.highlight(text, { language, ignoreIllegals: true }).value;
}

export function languageOf(contentType: string | undefined): string | undefined {
  return /(json|xml|html|yaml|javascript|sql)$/.exec(mediaType(contentType ?? ''))?.[1];
}

export function sample(text: string | undefined, language: string | undefined): Html | undefined {
  return text ? h`<pre><code>${new Html(highlight(text, language))}</code></pre>` : undefined;
}
