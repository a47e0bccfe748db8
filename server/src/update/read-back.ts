import { convertModel } from '../formats/convert-text';
import { Notes } from '../formats/outcome';
import type { Apidoc, System } from '../model/types';
import type { SourceSpec } from './source';

/** An importer's draft as it reads once it is written, with the same defaults and white space as a document's model. */
export function asWritten(systems: System[], { input }: SourceSpec): System[] {
  const json = convertModel({ systems }, input.shown, { format: 'json', date: new Date() }, new Notes());
  return (JSON.parse(json) as Apidoc).systems;
}
