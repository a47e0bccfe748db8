import { nearestWord } from '../../model/nearest';
import { isCode, RULES } from '../../rule-table';
import { pageAbout } from '../../rules/explain';
import { didYouMean } from '../../rules/rule';
import { quote } from '../../syntax/problem';
import { parse, UsageError } from '../arguments';
import { writeResult } from '../output/streams';

export function explain(args: string[]): number {
  const { positionals: codes } = parse(args, {});
  const pages = codes.map((code) => {
    if (isCode(code)) return pageAbout(code);
    const advice = didYouMean(nearestWord(code, Object.keys(RULES)), '"apidoc explain" lists them all.');
    throw new UsageError(`there is no rule ${quote(code)}. ${advice}`);
  });
  const list = Object.entries(RULES).map(([code, { when }]) => `${code.padEnd(24)}${when}\n`);
  writeResult(codes.length > 0 ? pages.join('\n') : list.join(''));
  return 0;
}
