/** Each database's other names for a type. A migration may write `varchar` where a dump writes `character varying`. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(?:int4?|serial4?)\b/, 'integer'],
  [/^(?:int8|bigserial|serial8)\b/, 'bigint'],
  [/^(?:int2|smallserial)\b/, 'smallint'],
  [/^character varying\b/, 'varchar'],
  [/^character\b/, 'char'],
  [/^bool\b/, 'boolean'],
  [/^decimal\b/, 'numeric'],
  [/^float8\b/, 'double precision'],
  [/^(timestamp|time)(\(\d\))? with time zone/, '$1tz$2'],
  [/ without time zone/, ''],
];

const WHOLE = /^(?:(?:tiny|small|medium|big)?int(?:eger)?\b|pls_integer|(?:number|numeric)\((?:\d+(?:,0)?|\*,0)\))/;
const FRACTIONAL = /^(?:number|numeric|dec|real|float\d?|double|(?:small)?money|binary_(?:float|double))\b/;
const TEXT =
  /^(?:n?(?:var)?char2?|(?:tiny|medium|long|ci|n)?text|n?clob|string|uuid|uniqueidentifier|sysname|name|enum|set)\b/;

function normal(type: string): string {
  const plain = type
    .toLowerCase()
    .replace(/["[](?!\])([^"\]]*)["\]]/g, '$1')
    .replace(/^(?:public|dbo|pg_catalog)\./, '')
    .replace(/\s*([(,])\s*|\s*(\))/g, '$1$2')
    .replace(/\s+/g, ' ');
  return ALIASES.reduce((each, [alias, name]) => each.replace(alias, name), plain);
}

/** Whether the type that a document gives is the source's, or a general one that is true of it. */
export function isTrueOf(written: string, stated: string): boolean {
  const [general, type] = [written.toLowerCase().trim(), normal(stated)];
  if (normal(written) === type) return true;
  if (/\]$| array$/.test(type)) return false;
  if (general === 'string') return TEXT.test(type);
  if (general === 'integer') return WHOLE.test(type);
  if (general === 'number') return WHOLE.test(type) || FRACTIONAL.test(type);
  if (general === 'boolean') return /^(?:bit|tinyint\(1\)|number\(1(?:,0)?\))$/.test(type);
  // These say more than a database can, so only a type of another kind disproves them.
  const saysMore =
    /^(?:year|month|semester)$/.test(general) || (/^enum\((?!')/.test(general) && !type.startsWith('enum'));
  return saysMore && (TEXT.test(type) || WHOLE.test(type));
}
