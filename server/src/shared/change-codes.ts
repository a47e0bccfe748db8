/** `breaking`: a user may now fail. `risky`: that depends on how the user is written. `safe`: no user notices. */
export const CHANGE_LEVELS = ['breaking', 'risky', 'safe'] as const;
export type ChangeLevel = (typeof CHANGE_LEVELS)[number];

/** Programs rely on these. docs/changes.md says when each is given, and at which level. */
export const CHANGE_CODES = [
  'system-removed',
  'system-added',
  'system-renamed',
  'api-removed',
  'api-added',
  'api-renamed',
  'synopsis-removed',
  'synopsis-added',
  'address-changed',
  'param-added',
  'param-removed',
  'param-required',
  'param-optional',
  'param-moved',
  'type-changed',
  'default-changed',
  'body-changed',
  'header-added',
  'header-removed',
  'response-removed',
  'response-added',
  'field-removed',
  'field-added',
  'field-retyped',
  'field-required',
  'field-optional',
  'column-removed',
  'column-retyped',
  'column-added',
  'column-moved',
  'layout-changed',
  'dataflow-changed',
  'signature-changed',
  'deprecated',
  'uses-added',
  'uses-removed',
] as const;
export type ChangeCode = (typeof CHANGE_CODES)[number];
