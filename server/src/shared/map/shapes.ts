import type { Arrow, Box, Frame } from './view';

export type Point = readonly [x: number, y: number];

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Route {
  /** A cubic Bézier spline, from the provider to the user. */
  readonly points: readonly Point[];
  readonly providerTip?: Point;
  readonly userTip?: Point;
  readonly label?: Point;
}

export type Size = Pick<Rectangle, 'width' | 'height'>;

export interface Layout extends Size {
  readonly boxes: ReadonlyMap<Box, Rectangle>;
  readonly frames: ReadonlyMap<Frame, Rectangle>;
  /** The arrows that are drawn. None passes behind a box. */
  readonly routes: ReadonlyMap<Arrow, Route>;
  /** For each box with arrows that are not drawn, a note in their place, such as "used by 12". */
  readonly links: ReadonlyMap<Box, string>;
}

const SAMPLES = 24;

export function crosses({ points }: Route, { x, y, width, height }: Rectangle): boolean {
  for (let first = 0; first + 3 < points.length; first += 3) {
    const [xs, ys] = [0, 1].map((axis) => points.slice(first, first + 4).map((point) => point[axis]));
    if (Math.max(...xs) <= x || Math.min(...xs) >= x + width || Math.max(...ys) <= y || Math.min(...ys) >= y + height)
      continue;
    const steps = Math.max(SAMPLES, Math.hypot(xs[3] - xs[0], ys[3] - ys[0]) / 3);
    for (let t = 0; t <= 1; t += 1 / steps) {
      const [px, py] = [xs, ys].map(
        ([a, b, c, d]) => (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t * t * c + t ** 3 * d,
      );
      if (px > x && px < x + width && py > y && py < y + height) return true;
    }
  }
  return false;
}
