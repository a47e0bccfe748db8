import { contentTypeOf } from '../../model/derived';
import { mediaType } from '../../model/http';
import type { Header, HttpService, Response } from '../../model/types';

export interface Answer {
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly Header[];
  readonly body: string;
  /** The cap on size or on time was reached, and the body is only its beginning. */
  readonly truncated: boolean;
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

/** Which documented response an answer is, by its code and then its media type, in words. */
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
