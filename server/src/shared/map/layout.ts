import { groupBy } from '../../model/group-by';
import type { Graphviz } from './graphviz';
import { shorten } from './labels';
import { layered } from './layered';
import { packed } from './packed';
import { crosses, type Layout } from './shapes';
import type { Arrow, Box, View } from './view';

export interface LayoutOptions {
  /** The map is a figure on a page, and cannot be panned. */
  readonly isFigure?: boolean;
  /** Also draw the arrows of hubs (boxes with many users), if there are not too many. */
  readonly withHubs?: boolean;
}

/** The limits keep each layout well under a second, so that a page never has to wait for one. */
const MAX_LAYERED = { arrows: 60, boxes: 50 };
const MAX_ROUTED = { arrows: 220, boxes: 160 };
/** Above this many arrows, those of hubs are left out. */
const MAX_READABLE_ARROWS = 60;
const HUB_USERS = 8;
const WINDOW = { width: 1200, height: 750 };
const READABLE_SCALE = 0.75;

export function canDrawAll({ arrows, boxes }: View): boolean {
  return arrows.length <= MAX_ROUTED.arrows && boxes.length <= MAX_ROUTED.boxes;
}

/** Leaves out the arrows to the most used boxes, one box after another, until the rest can be read. */
function arrowsToDraw(view: View, withHubs: boolean | undefined): readonly Arrow[] {
  let { arrows } = view;
  if (withHubs && canDrawAll(view)) return arrows;
  for (const [hub, own] of [...groupBy(arrows, ({ provider }) => provider)].sort(
    ([, a], [, b]) => b.length - a.length,
  )) {
    if (arrows.length <= MAX_READABLE_ARROWS || own.length < HUB_USERS) break;
    if (!hub.highlighted) arrows = arrows.filter(({ provider }) => provider !== hub);
  }
  return canDrawAll({ ...view, arrows }) ? arrows : [];
}

function linksInWords(undrawn: readonly Arrow[], all: readonly Arrow[]): Map<Box, string> {
  const [uses, hubs, users] = [
    groupBy(undrawn, ({ user }) => user),
    groupBy(undrawn, ({ provider }) => provider),
    groupBy(all, ({ provider }) => provider),
  ];
  // The last part of a name is enough, unless another box's name has it too.
  const owners = groupBy(
    [...new Set(all.flatMap(({ user, provider }) => [user.name, provider.name]))].flatMap((name) => name.split(/[.-]/)),
    String,
  );
  const shortName = (name: string): string =>
    owners.get(name.split('.').at(-1)!)?.length === 1 ? name.split('.').at(-1)! : name;
  const wordsFor = (box: Box): string => {
    const names = [...new Set(uses.get(box)?.map(({ provider }) => provider))].map(({ name }) =>
      shorten(shortName(name), 22),
    );
    const used = names.length > 3 ? `${names.slice(0, 2).join(', ')} + ${names.length - 2}` : names.join(', ');
    return [hubs.has(box) && `used by ${new Set(users.get(box)!.map(({ user }) => user)).size}`, used && `uses ${used}`]
      .filter(Boolean)
      .join(' · ');
  };
  return new Map([...uses.keys(), ...hubs.keys()].map((box) => [box, wordsFor(box)]));
}

/** The arrows that have no route, or one behind another box. */
function misrouted({ routes, boxes }: Layout, arrows: readonly Arrow[]): Arrow[] {
  const all = [...boxes];
  return arrows.filter((arrow) => {
    const route = routes.get(arrow);
    return !route || all.some(([box, place]) => box !== arrow.user && box !== arrow.provider && crosses(route, place));
  });
}

export function layOut(view: View, graphviz: Graphviz, { isFigure, withHubs }: LayoutOptions = {}): Layout {
  const isSmall = view.arrows.length <= MAX_LAYERED.arrows && view.boxes.length <= MAX_LAYERED.boxes;
  for (const withLabels of isSmall ? [true, false] : []) {
    try {
      const layout = layered(view, graphviz, withLabels);
      const fits =
        Math.min(isFigure ? 1 : WINDOW.width / layout.width, WINDOW.height / layout.height) >= READABLE_SCALE;
      if (fits && misrouted(layout, view.arrows).length === 0) return layout;
    } catch {
      // Graphviz fails on some nested frames. The packed layout below passes it no frames.
    }
  }
  for (let drawn = arrowsToDraw(view, withHubs), round = 0; ; round++) {
    const isDrawn = new Set(drawn);
    const layout = packed(
      view,
      drawn,
      linksInWords(
        view.arrows.filter((arrow) => !isDrawn.has(arrow)),
        view.arrows,
      ),
      graphviz,
    );
    const wrong = misrouted(layout, drawn);
    if (wrong.length === 0) return layout;
    // An arrow behind a box would suggest a false link, so describe it in words instead.
    drawn = round < 2 ? drawn.filter((arrow) => !wrong.includes(arrow)) : [];
  }
}
