import type { Point } from '../../../board/circuits/routed/layout.ts';

/** Points closer than this are one. */
export const TOLERANCE = 1e-4;

/** An upright rectangle. */
export interface Box {
  centre: Point;
  size: Point;
}

export function plus([x, y]: Point, [dx, dy]: Point, times = 1): Point {
  return [x + times * dx, y + times * dy];
}

export function distance(from: Point, to: Point): number {
  return Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2);
}

export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

/** Turns anticlockwise on a page whose y runs down. */
export function turned([x, y]: Point, degrees: number): Point {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [x * cos + y * sin, y * cos - x * sin];
}

export function boxAround(points: Point[]): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { centre: [(left + right) / 2, (top + bottom) / 2], size: [right - left, bottom - top] };
}

/** Zero inside the box. */
export function distanceToBox(point: Point, { centre, size }: Box): number {
  const outside = (axis: number) => Math.max(0, Math.abs(point[axis] - centre[axis]) - size[axis] / 2);
  return Math.hypot(outside(0), outside(1));
}

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  const along = direction(from, to);
  const reach = (point[0] - from[0]) * along[0] + (point[1] - from[1]) * along[1];
  return distance(point, plus(from, along, Math.max(0, Math.min(distance(from, to), reach))));
}

/** Points from one end of a segment to the other, at most `step` apart. */
export function pointsAlong(from: Point, to: Point, step: number): Point[] {
  const count = Math.ceil(distance(from, to) / step);
  return Array.from({ length: count + 1 }, (_, index) => plus(from, plus(to, from, -1), index / count));
}

export function isInside([x, y]: Point, polygon: Point[]): boolean {
  const crossings = polygon.filter(([x1, y1], index) => {
    const [x2, y2] = polygon[(index + 1) % polygon.length];
    return y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
  });
  return crossings.length % 2 === 1;
}
