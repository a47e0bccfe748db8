import { contentTypeOf } from '../../model/derived';
import { mediaType } from '../../model/http';
import type { Header, HttpService, Response } from '../../model/types';

export interface Answer {
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly Header[];
  readonly body: string;
  /** The size or time limit was reached, so the body is incomplete. */
  readonly truncated: boolean;
  /** Why the body is not what the server meant to send. */
  readonly fault?: string;
  readonly milliseconds: number;
}

export function headerOf(answer: Pick<Answer, 'headers'>, name: string): string | undefined {
  return answer.headers.find((header) => header.name.toLowerCase() === name)?.value;
}

function nameOf(response: Response): string {
  return `${response.code} ${response.message}`.trim() + (response.label ? ` (${response.label})` : '');
}

function admits(documented: string, type: string): boolean {
  const range = mediaType(documented);
  return range === '*/*' || (range.endsWith('/*') && type.startsWith(range.slice(0, -1)));
}

/** Says which documented response matches an answer, by status code and then by media type. */
export function describeMatch(service: HttpService, answer: Answer): { matches: boolean; text: string } {
  const type = mediaType(headerOf(answer, 'content-type') ?? '');
  const sameCode = service.responses.filter(({ code }) => code === answer.status);
  const sameType = sameCode.filter((response) => mediaType(contentTypeOf(response) ?? '?') === type);
  const found =
    sameType.length > 0 ? sameType : sameCode.filter((response) => admits(contentTypeOf(response) ?? '*/*', type));
  if (found.length > 0)
    return { matches: true, text: `Matches the documented response ${found.map(nameOf).join(' or ')}.` };
  const documented = sameCode.map(contentTypeOf).join(' or ');
  const why =
    sameCode.length > 0
      ? `: ${answer.status} is documented as ${documented}, and this is ${type || 'of no stated type'}`
      : '';
  return { matches: false, text: `Matches no documented response${why}.` };
}
