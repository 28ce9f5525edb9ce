import { median } from '../geometry';
import { type Detection, longestEdge } from './detection';

const WINDOW_SECONDS = 1.5;
const MIN_BRIGHTNESS = 70;
/** About 1.1 m from a usual webcam. Depth noise grows with the square of the distance. */
const MIN_EDGE_PIXELS = 25;
const MAX_BLUR_PIXELS = 4.5;
const MIN_FPS = 22;

/** Judges the last moments of tracking, so that the advice does not flicker. */
export class TrackingAdvisor {
  private recent: Detection[] = [];

  add(detection: Detection): void {
    this.recent = [...this.recent.filter(({ time }) => detection.time - time < WINDOW_SECONDS), detection];
  }

  get fps(): number | undefined {
    const seconds = (this.recent.at(-1)?.time ?? 0) - (this.recent[0]?.time ?? 0);
    return seconds > WINDOW_SECONDS / 2 ? (this.recent.length - 1) / seconds : undefined;
  }

  get workMs(): number | undefined {
    return median(this.recent.map(({ workMs }) => workMs));
  }

  /** The one thing that would help most, if any. */
  advice(calibrated: boolean): string | undefined {
    const seen = this.recent.filter(({ markers }) => markers.length > 0);
    const edge = median(seen.map(({ markers }) => Math.max(...markers.map(longestEdge))));
    if ((median(this.recent.map(({ light }) => light)) ?? MIN_BRIGHTNESS) < MIN_BRIGHTNESS)
      return 'Too dark. Put more light on your hands.';
    if (edge === undefined) return 'No handle in view. Hold one about half a metre from the webcam.';
    if (edge < MIN_EDGE_PIXELS) return 'Too far. Bring the handles closer to the webcam.';
    if ((median(seen.map(({ blur }) => blur ?? 0)) ?? 0) > MAX_BLUR_PIXELS)
      return 'Blurred. Add light or move more slowly, and check the focus.';
    if ((this.fps ?? MIN_FPS) < MIN_FPS)
      return 'Low frame rate. Add light, which most webcams need for 30 fps, or close other programs.';
    return calibrated ? undefined : 'Not calibrated. Tracking works, but depth is only estimated.';
  }
}
