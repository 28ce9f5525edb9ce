export type Vector = number[];
export interface Pose {
  p: Vector;
  q: Vector;
}

export const add = (a: Vector, b: Vector) => a.map((x, i) => x + b[i]);
export const scale = (a: Vector, factor: number) => a.map((x) => x * factor);
export const subtract = (a: Vector, b: Vector) => add(a, scale(b, -1));
export const dot = (a: Vector, b: Vector) => a.reduce((sum, x, i) => sum + x * b[i], 0);
export const cross = ([a, b, c]: Vector, [x, y, z]: Vector) => [b * z - c * y, c * x - a * z, a * y - b * x];
export const distance = (a: Vector, b: Vector) => Math.hypot(...subtract(a, b));

/** The quaternion of a rotation vector. */
export function turn(vector: Vector): Vector {
  const angle = Math.hypot(...vector);
  return [Math.cos(angle / 2), ...scale(vector, angle ? Math.sin(angle / 2) / angle : 0)];
}

export function rotate([w, ...axis]: Vector, vector: Vector): Vector {
  const twice = scale(cross(axis, vector), 2);
  return add(add(vector, scale(twice, w)), cross(axis, twice));
}

export const place = (pose: Pose, point: Vector) => add(pose.p, rotate(pose.q, point));
export const angleBetween = (a: Vector, b: Vector) => 2 * Math.acos(Math.min(1, Math.abs(dot(a, b))));
