import { type ParseErrorCode, printParseErrorCode } from 'jsonc-parser';

/** `CommaExpected` as "comma expected". */
export function describeJsonError(code: ParseErrorCode): string {
  return printParseErrorCode(code)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}
