import { boardPatch, type Camera, photograph } from './film';
import { turn } from './geometry';

/** A lens that the default intrinsics miss by a sixth, with marked barrel distortion. */
export const DISTORTING = { width: 1280, height: 720, focal: 1075, k1: -0.18 };

/** The board on its side, in fifteen places all over the picture. Each tilt is scaled by `tilting`. */
export function boardViews(cv, camera: Camera, { tilting = 1, spread = 1, depth = 0.62 } = {}): Uint8Array[] {
  return Array.from({ length: 15 }, (_, i) => {
    const p = [0.115 * spread * ((i % 5) - 2), 0.1 * spread * (Math.floor(i / 5) - 1), depth + 0.03 * Math.sin(i)];
    const tilt = [0.55 * tilting * Math.cos(2.4 * i), 0.55 * tilting * Math.sin(2.4 * i)];
    return photograph(cv, camera, [boardPatch(cv, { p, q: turn([...tilt, 1.5]) })]);
  });
}
