import { instance } from '@viz-js/viz';

const real = await instance();
const layouts = new Map();

/** The real Graphviz. Tests ask for the same layout thousands of times, so it remembers. */
export const graphviz = {
  renderString(dot, options) {
    if (!layouts.has(dot)) layouts.set(dot, real.renderString(dot, options));
    return layouts.get(dot);
  },
};
