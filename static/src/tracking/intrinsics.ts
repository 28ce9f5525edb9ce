import type { HandMessage } from '../protocol';
import type { Vector } from '../geometry';
import type { Marker, Point } from './detection';

export interface Intrinsics {
  /** Three by three, row by row. */
  matrix: number[];
  distortion: number[];
}

/** A usual webcam sees 78 degrees across its diagonal. An error here scales depth, and leaves the rest alone. */
export function defaultIntrinsics(width: number, height: number): Intrinsics {
  const focal = Math.hypot(width, height) / 2 / Math.tan((39 * Math.PI) / 180);
  return { matrix: [focal, 0, (width - 1) / 2, 0, focal, (height - 1) / 2, 0, 0, 1], distortion: [0, 0, 0, 0, 0] };
}

/** Where a point of the camera's frame appears, by the radial terms that matter for a drawing. */
export function project({ matrix, distortion }: Intrinsics, [x, y, z]: Vector): Point {
  const [fx = 1, , cx = 0, , fy = 1, cy = 0] = matrix;
  const [k1 = 0, k2 = 0] = distortion;
  const square = (x * x + y * y) / (z * z);
  // With more than five terms they are a ratio, and the first two alone mean nothing.
  const gain = (distortion.length > 5 ? 1 : 1 + k1 * square + k2 * square * square) / z;
  return [cx + fx * gain * x, cy + fy * gain * y];
}

export function handMessage(lens: Intrinsics, markers: Marker[]): HandMessage {
  // A hundredth of a pixel keeps a message within one packet.
  const corners = markers.map((marker) => marker.corners.flat().map((value) => Math.round(100 * value) / 100));
  return [lens.matrix, lens.distortion, corners, markers.map((marker) => marker.id)];
}
