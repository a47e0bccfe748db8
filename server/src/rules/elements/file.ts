import { addAttribute, setValue } from '../../syntax/edits';
import { Element } from '../../syntax/tree';
import { checkable, type Report } from '../rule';

export function checkFile(file: Element, report: Report): void {
  const type = checkable(file, 'content-type');
  if (!type?.value.includes(';')) return;
  const message = "A file's content-type takes no parameters. Give the encoding in the charset attribute.";
  report('invalid-value', type.valueSpan, message, (tree) => {
    const edits = [setValue(tree, type, type.value.split(';')[0].trim())];
    const charset = /;\s*charset\s*=\s*"?([^\s;"]+)/i.exec(type.value)?.[1];
    const stated = file.value('charset');
    const parameters = type.value.split(';').filter((part, index) => index > 0 && part.trim() !== '');
    const isKept = charset !== undefined && (stated ?? charset).toLowerCase() === charset.toLowerCase();
    const unlikely = parameters.length > (isKept ? 1 : 0);
    if (!charset || stated !== undefined) return [{ title: 'Remove the parameters', edits, unlikely }];
    edits.push(addAttribute(file, 'charset', charset));
    return [{ title: `Move ${charset} to the charset attribute`, edits, unlikely }];
  });
}
