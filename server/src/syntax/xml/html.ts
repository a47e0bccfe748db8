const setOf = (names: string): ReadonlySet<string> => new Set(names.split(' '));

const BLOCK_NAMES =
  'address article aside blockquote center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 ' +
  'header hgroup hr li main menu nav ol p pre section summary table ul';
const TABLE_PARTS = 'caption colgroup thead tbody tfoot';

/** The elements of HTML that never have content or an end tag. */
export const VOID = setOf('area base br col embed hr img input link meta param source track wbr');

/** The elements that start a line of their own, and so end a paragraph and whatever is open in it. */
export const BLOCKS = setOf(`${BLOCK_NAMES} ${TABLE_PARTS} tr td th`);

/** The HTML elements that are usual in prose. Others, such as `<input>` or `<time>`, are more often placeholders. */
export const PROSE_MARKUP = setOf(
  'a abbr b big blockquote br caption center cite code col colgroup dd del details div dl dt em figcaption figure font ' +
    'h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol optgroup option p pre q rp rt s samp small span strike strong sub ' +
    'summary sup table tbody td tfoot th thead tr tt u ul var wbr',
);

/** The elements whose end tag HTML lets an author leave out, each with the start tags that then end it. */
export const ENDED_BY: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    li: 'li',
    dt: 'dt dd',
    dd: 'dt dd',
    rt: 'rt rp',
    rp: 'rt rp',
    option: 'option optgroup',
    optgroup: 'optgroup',
    td: `td th tr ${TABLE_PARTS}`,
    th: `td th tr ${TABLE_PARTS}`,
    tr: `tr ${TABLE_PARTS}`,
    caption: `col tr ${TABLE_PARTS}`,
    colgroup: `tr ${TABLE_PARTS}`,
    thead: TABLE_PARTS,
    tbody: TABLE_PARTS,
    tfoot: TABLE_PARTS,
  }).map(([name, enders]) => [name, setOf(enders)]),
);

/** An item inside one of these does not end an item outside it. */
export const CONTAINERS = setOf('ul ol dl menu table');
