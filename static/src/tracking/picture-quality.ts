import { distance, edges, longestEdge, type Marker } from './detection';
import type { Mat } from './opencv';

const SAMPLES = 2000;

/** The brightness that a twentieth of the picture exceeds. The mean would call a lit hand in a dark room dark. */
export function brightness(image: Mat): number {
  const pixels = image.data;
  // An odd stride does not fall into step with the rows.
  const stride = Math.floor(pixels.length / SAMPLES) | 1;
  const samples = Uint8Array.from(
    { length: Math.floor(pixels.length / stride) },
    (_, i) => pixels[i * stride] ?? 0,
  ).sort();
  return samples[Math.floor(0.95 * samples.length)] ?? 0;
}

/** The width of the step from black to white on the largest marker's softest edge: its height over its steepest slope. */
export function blur(image: Mat, markers: Marker[]): number | undefined {
  const marker = markers.toSorted((a, b) => longestEdge(b) - longestEdge(a))[0];
  if (!marker) return undefined;
  const { data, cols } = image;
  const widths = edges(marker).map(([from, to]) => {
    const length = distance(from, to);
    const [outX, outY] = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    const reach = Math.max(2, Math.round(length / 8));
    // Each value is summed along the edge, so that noise does not pass for sharpness.
    const profile = Array.from({ length: 2 * reach + 1 }, (_, i) =>
      [0.3, 0.4, 0.5, 0.6, 0.7].reduce((sum, share) => {
        const x = from[0] + share * (to[0] - from[0]) + (i - reach) * outX;
        const y = from[1] + share * (to[1] - from[1]) + (i - reach) * outY;
        return sum + (data[Math.round(y) * cols + Math.round(x)] ?? 0);
      }, 0),
    );
    const steepest = Math.max(1, ...profile.map((value, i) => value - (profile[i - 1] ?? value)));
    return (Math.max(...profile) - Math.min(...profile)) / steepest;
  });
  return Math.max(...widths);
}
