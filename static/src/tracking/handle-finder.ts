import { type Handles, type Side, SIDES } from '../protocol';
import { bounds, centre, distance, longestEdge, type Marker, type Point, type Rect } from './detection';
import type { MarkerDetector } from './marker-detector';
import type { Mat } from './opencv';

/** A window outlives its handle by this long, for one that is only hidden. */
const WINDOW_SECONDS = 0.3;
/** Room round the handle, in marker edges and in frames of its motion. */
const MARGIN_EDGES = 0.35;
const MARGIN_FRAMES = 0.75;
/** The search takes the picture in strips that overlap by more than a marker at arm's length. */
const STRIPS = 4;
const STRIP_OVERLAP = 0.06;

interface HandleTrack {
  time: number;
  box: Rect;
  edge: number;
  /** In pixels a second. */
  velocity: Point;
}

/** Looks for each handle in a window round its predicted place, and searches for a lost one a strip at a time. */
export class HandleFinder {
  private readonly tracks = new Map<Side, HandleTrack>();
  private nextStrip = 0;

  constructor(
    private readonly detector: MarkerDetector,
    private readonly handles: Handles,
  ) {}

  /** The markers of the handles whose place is known. */
  follow(image: Mat, time: number): Marker[] {
    return SIDES.flatMap((side) => {
      const trail = this.tracks.get(side);
      const window = trail && time - trail.time < WINDOW_SECONDS ? this.window(trail, time, image) : undefined;
      return window ? this.note(side, this.detector.find(image, window), time) : [];
    });
  }

  /**
   * Call it after `follow`, with the frame's markers already on their way, so that a lost handle never delays the other.
   * It searches so many strips, or fewer if nothing is lost; what it finds, the next `follow` picks up.
   */
  search(image: Mat, time: number, strips: number): void {
    const overlap = STRIP_OVERLAP * image.cols;
    const step = (image.cols - overlap) / STRIPS;
    for (let left = Math.min(strips, STRIPS); left > 0; left--) {
      const lost = SIDES.filter((side) => this.tracks.get(side)?.time !== time);
      if (lost.length === 0) return;
      const strip = clip({ x: step * this.nextStrip, y: 0, width: step + overlap, height: image.rows }, image);
      this.nextStrip = (this.nextStrip + 1) % STRIPS;
      const markers = strip ? this.detector.find(image, strip) : [];
      for (const side of lost) {
        if (this.note(side, markers, time).length > 0) this.tracks.get(side)?.velocity.fill(0);
      }
    }
  }

  private note(side: Side, markers: Marker[], time: number): Marker[] {
    const own = markers.filter(({ id }) => this.handles[side].includes(id));
    const largest = own.toSorted((a, b) => longestEdge(b) - longestEdge(a))[0];
    if (!largest) return [];
    const edge = longestEdge(largest);
    // Something else may pass for one of our markers; it must not stretch the window.
    const middle = (marker: Marker): Point => centre(bounds(marker.corners));
    const together = own.filter((marker) => distance(middle(marker), middle(largest)) < this.handles.span * edge);
    const box = bounds(together.flatMap(({ corners }) => corners));
    const before = this.tracks.get(side) ?? { box, time };
    const [from, to, seconds] = [centre(before.box), centre(box), Math.max(time - before.time, 1 / 120)];
    this.tracks.set(side, { time, box, edge, velocity: [(to[0] - from[0]) / seconds, (to[1] - from[1]) / seconds] });
    return own;
  }

  /** Holds every place where a handle could be that includes the markers last seen. */
  private window({ time, box, edge, velocity }: HandleTrack, now: number, image: Mat): Rect | undefined {
    const seconds = Math.min(now - time, 0.1);
    const [seenX, seenY] = centre(box);
    const [x, y] = [seenX + velocity[0] * seconds, seenY + velocity[1] * seconds];
    const margin = MARGIN_EDGES * edge + MARGIN_FRAMES * Math.hypot(...velocity) * seconds;
    const reach = (seen: number): number => Math.max(seen / 2, this.handles.span * edge - seen / 2) + margin;
    const [across, down] = [reach(box.width), reach(box.height)];
    return clip({ x: x - across, y: y - down, width: 2 * across, height: 2 * down }, image);
  }
}

function clip({ x, y, width, height }: Rect, image: Mat): Rect | undefined {
  const [left, top] = [Math.max(0, Math.floor(x)), Math.max(0, Math.floor(y))];
  const [right, bottom] = [Math.min(image.cols, Math.ceil(x + width)), Math.min(image.rows, Math.ceil(y + height))];
  return right - left < 16 || bottom - top < 16
    ? undefined
    : { x: left, y: top, width: right - left, height: bottom - top };
}

/** Enough strips to cover the picture every 130 ms, at whatever rate frames come. */
export function stripsFor(secondsSinceLastFrame: number): number {
  return Math.max(1, Math.round((STRIPS * secondsSinceLastFrame) / 0.13));
}
