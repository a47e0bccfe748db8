import { printable } from '../output/streams';
import { fromRepository } from '../input/paths';

function encoded(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

/** One of GitHub Actions' workflow commands, which becomes an annotation on a pull request. */
export function annotation(
  level: 'error' | 'warning' | 'notice',
  file: string,
  properties: string,
  message: string,
): string {
  return `::${level} file=${encoded(fromRepository(file)).replace(/[:,]/g, encodeURIComponent)},${properties}::${encoded(message)}\n`;
}
