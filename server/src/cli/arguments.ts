import { parseArgs, type ParseArgsConfig } from 'node:util';
import { causeOf } from '../syntax/problem';

/** A wrong call, or a path that gives nothing to work on: exit code 2. */
export class UsageError extends Error {}

export type Subcommand = (args: string[]) => number | Promise<number>;

type Options = NonNullable<ParseArgsConfig['options']>;

export function parse<Known extends Options>(
  args: string[],
  options: Known,
): ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(
      `${causeOf(error)
        .split(/\. |\n/)[0]
        .replace(/\.$/, '')}. See apidoc --help.`,
    );
  }
}

export function oneOf<Value extends string>(flag: string, value: string | undefined, values: readonly Value[]): Value {
  const found = values.find((each) => each === value);
  if (!found)
    throw new UsageError(
      `${flag} must be one of ${values.join(', ')}${value === undefined ? '' : `, not "${value}"`}.`,
    );
  return found;
}

export const HEADER_FLAGS = { header: { type: 'boolean' }, 'no-header': { type: 'boolean' } } as const;

/** Whether a CSV file's first row is a header, if the flags say so. */
export function headerFlagOf(values: { header?: boolean; 'no-header'?: boolean }): boolean | undefined {
  if (values.header && values['no-header']) throw new UsageError('give --header or --no-header, not both.');
  return values['no-header'] ? false : values.header;
}
