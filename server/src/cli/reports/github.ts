import { fromRepository } from '../input/paths';
import { printable } from '../output/streams';

/** GitHub's runner cuts an annotation off at 4,096 characters, in the middle of a word. */
const MAX_MESSAGE = 4000;

function shortened(message: string): string {
  return message.length > MAX_MESSAGE ? `${message.slice(0, MAX_MESSAGE - 2).toWellFormed()} …` : message;
}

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
  return `::${level} file=${encoded(fromRepository(file)).replace(/[:,]/g, encodeURIComponent)},${properties}::${encoded(shortened(message))}\n`;
}
