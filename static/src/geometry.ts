import type { Pose } from './protocol';

export type Vector = [number, number, number];

export function rotate([w, a, b, c]: Pose['q'], [x, y, z]: Vector): Vector {
  const [u, v, s] = [2 * (b * z - c * y), 2 * (c * x - a * z), 2 * (a * y - b * x)];
  return [x + w * u + b * s - c * v, y + w * v + c * u - a * s, z + w * s + a * v - b * u];
}

export function transformPoint({ p, q }: Pose, point: Vector): Vector {
  const [x, y, z] = rotate(q, point);
  return [p[0] + x, p[1] + y, p[2] + z];
}

export function compose(outer: Pose, inner: Pose): Pose {
  const [[a, b, c, d], [e, f, g, h]] = [outer.q, inner.q];
  return {
    p: transformPoint(outer, inner.p),
    q: [
      a * e - b * f - c * g - d * h,
      a * f + b * e + c * h - d * g,
      a * g - b * h + c * e + d * f,
      a * h + b * g - c * f + d * e,
    ],
  };
}

export function scaled([x, y, z]: Vector, factor: number): Vector {
  return [factor * x, factor * y, factor * z];
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** The quaternion of a rotation vector. */
export function quaternion([x, y, z]: Vector): Pose['q'] {
  const angle = Math.hypot(x, y, z);
  const scale = angle ? Math.sin(angle / 2) / angle : 0;
  return [Math.cos(angle / 2), scale * x, scale * y, scale * z];
}

/** In degrees, between vectors of length one. */
export function angleBetween(a: Vector, b: Vector): number {
  return (180 / Math.PI) * Math.acos(Math.min(1, a[0] * b[0] + a[1] * b[1] + a[2] * b[2]));
}

export function median(values: number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
