export type Point = [x: number, y: number];

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The corners run clockwise from the marker's top left. */
export interface Marker {
  id: number;
  corners: Point[];
}

/** A frame's capture time in seconds on the page's clock, and its size. */
export interface FrameInfo {
  time: number;
  width: number;
  height: number;
}

/** What the worker found in one frame. */
export interface Detection extends FrameInfo {
  markers: Marker[];
  /** From receiving the frame to knowing its markers. */
  workMs: number;
  /** The brightness of the picture's bright parts, from 0 to 255. */
  light: number;
  /** How many pixels the largest marker's outline takes to go from black to white. */
  blur: number | undefined;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function edges({ corners }: Marker): [Point, Point][] {
  return corners.map((corner, index) => [corner, corners[(index + 1) % corners.length] ?? corner]);
}

export function longestEdge(marker: Marker): number {
  return Math.max(...edges(marker).map(([from, to]) => distance(from, to)));
}

export function bounds(points: Point[]): Rect {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

export function centre({ x, y, width, height }: Rect): Point {
  return [x + width / 2, y + height / 2];
}

export function toPoints(values: ArrayLike<number>, [left, top]: Point = [0, 0]): Point[] {
  return Array.from({ length: values.length / 2 }, (_, i) => [
    left + (values[2 * i] ?? 0),
    top + (values[2 * i + 1] ?? 0),
  ]);
}
