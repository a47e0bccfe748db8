import { systemElements } from '../model/build';
import { STATUS_PHRASES } from '../model/http';
import { referenceOfUses } from '../model/references';
import type { Element, Span } from '../syntax/tree';
import type { Context } from './common/context';

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

/** The derived values that the text does not show: a `uses`' dataflow, and a status code's phrase. */
export function hintsIn({ catalog, document }: Context, span: Span): Hint[] {
  const hints: Hint[] = [];
  const overlaps = (element: Element): boolean => element.start <= span.end && span.start <= element.end;
  const visit = (element: Element): void => {
    if (element.name === 'uses' && !element.broken && !element.attribute('dataflow')) {
      const reference = referenceOfUses(element);
      const dataflow = reference && catalog.resolve(reference, document) && catalog.dataflowOf(reference, document);
      const tooltip = reference?.api === undefined ? 'The dataflow of a whole system' : "The API's dataflow";
      if (dataflow) hints.push({ offset: element.attribute('ref')!.end, label: dataflow, tooltip });
    } else if (element.name === 'httpresponse' && !element.broken && !element.attribute('message')) {
      const code = element.attribute('code');
      const phrase = STATUS_PHRASES.get(Number(code?.value ?? 200));
      if (phrase)
        hints.push({
          offset: (code ?? element.nameSpan).end,
          label: code ? phrase : `200 ${phrase}`,
          tooltip: 'The status line',
        });
    } else if (['system', 'api', 'synopsis', 'httpservice'].includes(element.name))
      element.elements().filter(overlaps).forEach(visit);
  };
  systemElements(document.tree).filter(overlaps).forEach(visit);
  return hints;
}
