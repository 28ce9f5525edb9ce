import type { CameraState } from '../protocol';
import { byId, element, setText } from './dom';

/** A camera without signal still sends ten pictures a second, so a longer gap is the link's. */
const STALE_MS = 700;
/** Motion is held when the large picture is older than this. */
const BLIND_MS = 1000;
const RTP_TICKS_PER_MS = 90;
/** More than two computers' clocks differ by, so that a day's difference is never taken for delay. */
const CLOCK_DRIFT = 0.001;

/** Unlike a frame callback, the count goes on while the picture is out of view, as in VR. Firefox keeps its own. */
function decodedFrames(video: HTMLVideoElement & { mozPaintedFrames?: number }): number {
  return video.getVideoPlaybackQuality().totalVideoFrames + (video.mozPaintedFrames ?? 0);
}

class CameraView {
  readonly root: HTMLElement;
  readonly video = element('video', '');
  readonly enlarge = element('button', 'enlarge', 'Enlarge');
  private readonly caption = element('figcaption', '');
  private readonly cover = element('div', 'cover');
  private shownAt = -Infinity;
  private decoded = 0;
  /** When the picture that is shown was taken; of a camera that has lost its signal, the last real one. */
  private takenAt = -Infinity;
  private transit = { ms: 0, measuredAt: 0 };
  private rtpTime: number | undefined;
  private neverHadSignal = false;
  private fps = 0;

  constructor(private readonly name: string) {
    Object.assign(this.video, { autoplay: true, muted: true, playsInline: true });
    this.video.dataset.camera = name;
    this.root = element('figure', '', this.video, this.cover, this.caption, this.enlarge);
    this.enlarge.ariaLabel = `Enlarge ${name}`;

    this.measureTransit();
    this.show(undefined);
  }

  /** Whoever stands beside a robot whose camera is not plugged in yet may still move it. */
  get isCurrent(): boolean {
    return this.neverHadSignal || performance.now() - this.takenAt < BLIND_MS + (this.fps ? 1000 / this.fps : 0);
  }

  attach(track: MediaStreamTrack): void {
    this.video.srcObject = new MediaStream([track]);
    this.rtpTime = undefined;
  }

  /**
   * How much longer than the quickest frame the newest one took, by the frames' own time stamps. Not every browser has
   * `captureTime`, which would also need the two clocks to agree.
   */
  private measureTransit(): void {
    this.video.requestVideoFrameCallback((now, { rtpTimestamp }) => {
      const passed = now - this.transit.measuredAt;
      const filmed = ((rtpTimestamp ?? 0) - (this.rtpTime ?? 0)) | 0;
      const later =
        this.rtpTime === undefined ? 0 : this.transit.ms + passed * (1 - CLOCK_DRIFT) - filmed / RTP_TICKS_PER_MS;
      this.transit = { ms: Math.max(0, later), measuredAt: now };
      this.rtpTime = rtpTimestamp;
      this.measureTransit();
    });
  }

  get isLive(): boolean {
    return this.cover.hidden;
  }

  show(state: CameraState | undefined): void {
    const decoded = decodedFrames(this.video);
    if (decoded !== this.decoded) {
      this.shownAt = performance.now();
      // Frame callbacks rest while the picture is out of view.
      const transitMs = this.shownAt - this.transit.measuredAt < BLIND_MS ? this.transit.ms : 0;
      if (!state?.problem) this.takenAt = this.shownAt - transitMs;
    }
    this.neverHadSignal = Boolean(state?.problem) && this.takenAt === -Infinity;
    this.fps = state?.fps ?? 0;
    this.decoded = decoded;
    const label = this.name.replaceAll('_', ' ');
    setText(this.caption, state?.fps ? `${label} · ${state.fps} fps` : label);
    setText(this.cover, state && this.shownAt > 0 ? 'Video is frozen' : 'No video');
    this.cover.hidden = state !== undefined && performance.now() - this.shownAt < STALE_MS;
  }
}

export interface Screen {
  video: HTMLVideoElement;
  isLive: boolean;
}

/** The first camera is large; the others go to its left and right in turn. */
export class Cameras {
  private views: CameraView[] = [];
  private names = '';
  private large: CameraView | undefined;

  arrange(names: string[]): void {
    if (names.join() === this.names) return;
    this.names = names.join();
    this.views = names.map((name) => new CameraView(name));
    for (const view of this.views) view.enlarge.onclick = () => this.place(view);
    this.place(this.views[0]);
  }

  /** For the headset, which shows them too. */
  get screens(): Screen[] {
    return this.views;
  }

  /** Whether the large picture is young enough to steer by. */
  get isCurrent(): boolean {
    return this.large?.isCurrent ?? true;
  }

  /** The chosen camera changes places with the first. */
  private place(large: CameraView | undefined): void {
    this.large = large;
    const roots = this.views.map(
      (view, index) => ((index === 0 ? large : view === large ? this.views[0] : view) ?? view).root,
    );
    document.body.dataset.cameras = roots.length > 7 ? 'many' : 'few';
    byId('main-camera', HTMLElement).replaceChildren(...roots.slice(0, 1));
    byId('left-cameras', HTMLElement).replaceChildren(...roots.filter((_, index) => index % 2 === 1));
    byId('right-cameras', HTMLElement).replaceChildren(...roots.filter((_, index) => index > 0 && index % 2 === 0));
    // Moving a video in the page pauses it.
    for (const { video } of this.views) if (video.srcObject) video.play().catch(() => undefined);
  }

  attach(index: number, track: MediaStreamTrack): void {
    this.views[index]?.attach(track);
  }

  show(states: CameraState[]): void {
    this.views.forEach((view, index) => view.show(states[index]));
  }
}
