export const SOURCES = ['xml', 'md', 'apidox', 'mozilla', 'mxmldoc', 'openapi'] as const;
export const TARGETS = ['xml', 'md', 'json', 'docbook', 'man', 'openapi'] as const;

export type SourceFormat = (typeof SOURCES)[number];
export type TargetFormat = (typeof TARGETS)[number];
