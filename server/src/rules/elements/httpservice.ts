import { isStatusCode, METHODS, STATUS_PHRASES } from '../../model/http';
import { isTypoOf, NameIndex } from '../../model/nearest';
import { addAttribute, escapeAttribute, insertChild, remove, replace, replaceWith, setValue } from '../../syntax/edits';
import type { Edit, Fix } from '../../syntax/fix';
import { quote } from '../../syntax/problem';
import { type Attribute, type Element, textOf, type Tree } from '../../syntax/tree';
import { type Placeholder, readUriTemplate, type UriTemplate } from '../../syntax/uri-template';
import { attributeRemoval } from '../attributes';
import { guessWord, METHOD_WORDS } from '../fixes/foreign-words';
import { checkable, didYouMean, type Report } from '../rule';
import { checkUniqueNames } from '../unique-names';

export function checkHttpService(service: Element, report: Report): void {
  checkMethod(service, report);
  checkContentType(service, report);
  const declared = checkUniqueNames(service, 'param', 'duplicate-param', report);
  const action = checkable(service, 'action');
  if (!action) return;
  const template = readUriTemplate(action.value);
  for (const fault of template.faults) reportBrace(action, fault, report);
  for (const { placeholders } of template.expressions) {
    for (const placeholder of placeholders) {
      if (declared.size === declared.add(placeholder.name).size) continue;
      const message = `No param describes {${placeholder.name}}, so it counts as a required string. Declare it to say more.`;
      report('undeclared-placeholder', action.spanOf(placeholder.start, placeholder.end), message, (tree) =>
        declareParam(tree, service, action, placeholder, template),
      );
    }
  }
}

function declareParam(
  tree: Tree,
  service: Element,
  action: Attribute,
  { name, start, end }: Placeholder,
  template: UriTemplate,
): Fix[] {
  const last = service.elements().findLast((child) => child.name !== 'httpresponse');
  const declare = {
    title: `Declare the param ${quote(name)}`,
    edits: [insertChild(tree, service, [`<param name="${escapeAttribute(name)}"/>`], last)],
  };
  const placed = new Set(template.expressions.flatMap(({ placeholders }) => placeholders.map((other) => other.name)));
  const spare = service.elements('param').map((param) => param.value('name') ?? '');
  const meant = new NameIndex(spare.filter((other) => !placed.has(other))).nearest(name);
  if (!meant) return [declare];
  const rename = replaceWith(action.spanOf(start, end), escapeAttribute(meant));
  return isTypoOf(name, meant) ? [rename, declare] : [declare, rename];
}

function reportBrace(action: Attribute, fault: UriTemplate['faults'][number], report: Report): void {
  const span = action.spanOf(fault.start, fault.end);
  const message = {
    unclosed: 'This "{" is never closed. Add "}" after the name, or write "%7B" for the character.',
    unopened: 'This "}" closes nothing. Add "{" before the name, or write "%7D" for the character.',
    doubled: 'A placeholder has single braces. Write {name}.',
    empty: 'This placeholder lacks a name. Write {name}, or remove it.',
  }[fault.kind];
  report('invalid-action', span, message, () => {
    const drop = { title: 'Remove it', edits: [replace(span, '')], unlikely: fault.kind === 'empty' };
    if (fault.kind === 'doubled') {
      const edits = [
        replace(action.spanOf(fault.start, fault.start + 1), ''),
        replace(action.spanOf(fault.end - 1, fault.end), ''),
      ];
      return [{ title: 'Use single braces', edits }];
    }
    const after = /^[+#./;?&]?[\p{L}\p{N}\p{M}_-]+(?:,[\p{L}\p{N}\p{M}_-]+)*/u.exec(action.value.slice(fault.end))?.[0];
    const before = /[\p{L}\p{N}\p{M}_-]+$/u.exec(action.value.slice(Math.max(0, fault.start - 100), fault.start))?.[0];
    // A round or square bracket where the brace should be is taken for a mistyped brace.
    const brace = (index: number, length: number, text: string): Edit[] => [
      replace(action.spanOf(index, index + length), text),
    ];
    if (fault.kind === 'unclosed' && after) {
      const end = fault.end + after.length;
      return [
        { title: 'Close the placeholder', edits: brace(end, /[)\]]/.test(action.value.charAt(end)) ? 1 : 0, '}') },
        drop,
      ];
    }
    if (fault.kind === 'unopened' && before) {
      const start = fault.start - before.length;
      const length = /[([]/.test(action.value.charAt(start - 1)) ? 1 : 0;
      return [{ title: 'Open the placeholder', edits: brace(start - length, length, '{') }, drop];
    }
    return [drop];
  });
}

function checkMethod(service: Element, report: Report): void {
  const method = checkable(service, 'method');
  const name = method?.value.toUpperCase() ?? 'GET';
  if (method && !METHODS.includes(name)) {
    const meant = guessWord(name, METHODS, METHOD_WORDS);
    const message = `${quote(method.value)} is no registered HTTP method. ${didYouMean(meant?.word, 'Write GET, POST, PUT, PATCH or DELETE.')}`;
    return report('unknown-method', method.valueSpan, message, () =>
      meant ? [{ ...replaceWith(method.valueSpan, meant.word), unlikely: !meant.isLikely }] : [],
    );
  }
  const enctype = checkable(service, 'enctype');
  if (!enctype || name === 'POST') return;
  report(
    'enctype-ignored',
    enctype,
    `enctype counts only for POST, and the method is ${name}. Remove it, or change the method.`,
    (tree) => {
      // With no method, the author may have forgotten POST. With PUT or PATCH, they probably meant content-type.
      const hasBody = (name === 'PUT' || name === 'PATCH') && !service.attribute('content-type');
      const asPost = method ? setValue(tree, method, 'POST') : addAttribute(service, 'method', 'POST');
      return [
        ...(hasBody ? [replaceWith(enctype.nameSpan, 'content-type')] : []),
        { ...attributeRemoval(tree, enctype), unlikely: !method },
        { title: 'Change the method to POST', edits: [asPost], unlikely: true },
      ];
    },
  );
}

export function checkResponse(response: Element, report: Report): void {
  checkContentType(response, report);
  const code = checkable(response, 'code');
  if (!code || isStatusCode(code.value)) return;
  report(
    'invalid-value',
    code.valueSpan,
    `${quote(code.value)} is no HTTP status code. Write a number from 100 to 599.`,
    () => mendStatus(response, code),
  );
}

function mendStatus(response: Element, code: Attribute): Fix[] {
  const byPhrase = [...STATUS_PHRASES].find(([, phrase]) => phrase.toLowerCase() === code.value.toLowerCase())?.[0];
  if (byPhrase) return [replaceWith(code.valueSpan, String(byPhrase))];
  const number = /\b[1-5]\d\d\b/.exec(code.value);
  if (!number) return [];
  const fix = replaceWith(code.valueSpan, number[0]);
  const words = code.value
    .slice(number.index + 3)
    .replace(/^[\s:-]+/, '')
    .trimEnd();
  if (words === '' || words.toLowerCase() === STATUS_PHRASES.get(Number(number[0]))?.toLowerCase()) return [fix];
  // Words after the code can become the message. That is wrong if they are more codes, which need a response each, or
  // if there is a message already.
  if (/\d\d\d|^\P{L}/u.test(words) || response.attribute('message')) return [{ ...fix, unlikely: true }];
  return [
    { title: `Make ${quote(words)} the message`, edits: [...fix.edits, addAttribute(response, 'message', words)] },
  ];
}

function checkContentType(message: Element, report: Report): void {
  if (!message.child('httpheader')) return;
  const attribute = checkable(message, 'content-type');
  const headers = message
    .elements('httpheader')
    .filter((header) => checkable(header, 'name')?.value.toLowerCase() === 'content-type');
  for (const header of attribute ? headers : headers.slice(1)) {
    const earlier = attribute ? 'the content-type attribute' : 'an earlier header';
    report(
      'content-type-twice',
      header.attribute('name')!.valueSpan,
      `Content-Type is already given by ${earlier}. Remove one of them.`,
      (tree) => {
        const same = textOf(header).trim() === (attribute?.value ?? textOf(headers[0])).trim();
        const other = attribute
          ? attributeRemoval(tree, attribute)
          : { title: 'Remove the earlier header', edits: [remove(tree, headers[0])] };
        const unlikely = !same && textOf(header).trim() !== '';
        return [
          { title: 'Remove this header', edits: [remove(tree, header)], safe: same, unlikely },
          { ...other, unlikely },
        ];
      },
    );
  }
}
