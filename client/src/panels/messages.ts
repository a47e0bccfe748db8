/** What the extension and its pages say to each other. */
import type { Answer } from '../../../server/src/shared/calls/answer';
import type { HttpRequest } from '../../../server/src/shared/calls/request';
import type { SystemGraph } from '../../../server/src/shared/map/graph';
import type { Preview, Sample } from '../../../server/src/shared/protocol';

/** The line of the editor's cursor, and whether the page should bring it into view. */
export interface Cursor {
  line: number;
  scrolls: boolean;
}

export type ToPreview =
  | ({ type: 'render'; uri: string; whyNoCalls?: string; cursor?: Cursor } & Preview)
  | ({ type: 'cursor' } & Cursor)
  | { type: 'notice'; text: string }
  /** `line` may have a fraction. */
  | { type: 'scroll'; line: number }
  | { type: 'answer'; id: number; answer?: Answer; failure?: string };

export type FromPreview =
  | { type: 'ready' }
  | { type: 'scrolled' | 'reveal'; line: number }
  | { type: 'open'; href: string }
  | { type: 'copy'; text: string }
  | { type: 'send'; id: number; request: HttpRequest }
  | { type: 'cancel'; id: number }
  | { type: 'saveAnswer'; id: number; name: string }
  | { type: 'sample'; line: number; action: string; sample: Sample };

export interface ToMap {
  catalog: string;
  graph: SystemGraph;
  focus?: string;
}

export type FromMap = { type: 'ready' } | { type: 'open'; system: string } | { type: 'save'; svg: string };

/** A link to another page of the site was followed. */
export interface FromSite {
  href: string;
}
