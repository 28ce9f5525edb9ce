import type { HandMessage } from '../protocol';
import type { Marker } from './detection';

export interface Lens {
  /** Three by three, row by row. */
  matrix: number[];
  distortion: number[];
}

/** A usual webcam sees 78 degrees across its diagonal. An error here scales depth, and leaves the rest alone. */
export function defaultLens(width: number, height: number): Lens {
  const focal = Math.hypot(width, height) / 2 / Math.tan((39 * Math.PI) / 180);
  return { matrix: [focal, 0, (width - 1) / 2, 0, focal, (height - 1) / 2, 0, 0, 1], distortion: [0, 0, 0, 0, 0] };
}

export function handMessage(lens: Lens, markers: Marker[]): HandMessage {
  // A hundredth of a pixel keeps a message within one packet.
  const corners = markers.map((marker) => marker.corners.map((value) => Math.round(100 * value) / 100));
  return [lens.matrix, lens.distortion, corners, markers.map((marker) => marker.id)];
}
