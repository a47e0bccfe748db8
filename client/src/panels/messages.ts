/** What the extension and its pages say to each other. */
import type { Answer } from '../../../server/src/calls/answer';
import type { HttpRequest } from '../../../server/src/calls/request';
import type { Preview } from '../../../server/src/protocol';
import type { SystemGraph } from '../../../server/src/render/map/view';

export type ToPreview =
  | ({ type: 'render'; uri: string; trusted: boolean; line?: number } & Preview)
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
  | { type: 'cancel'; id: number };

export interface ToMap {
  catalog: string;
  graph: SystemGraph;
}

export type FromMap = { type: 'ready' } | { type: 'open'; system: string } | { type: 'save'; svg: string };
