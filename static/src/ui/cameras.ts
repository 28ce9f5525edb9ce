import type { CameraState } from '../protocol';
import { FrameMonitor } from '../video/frame-monitor';
import { byId, element, setText } from './dom';

/** A camera without signal still sends ten pictures a second, so a longer gap is the link's. */
const MAX_GAP_MS = 700;
/** Motion is held when the large picture is older than this. */
const MAX_AGE_MS = 1000;

class CameraView {
  readonly root: HTMLElement;
  readonly video = element('video', '');
  readonly enlarge = element('button', 'enlarge', 'Enlarge');
  private readonly caption = element('figcaption', '');
  private readonly cover = element('div', 'cover');
  private shownAt = -Infinity;
  private monitor: FrameMonitor | undefined;
  /** When the picture that is shown was taken; of a camera that has lost its signal, the last real one. */
  private takenAt = -Infinity;
  private neverHadSignal = false;
  private fps = 0;

  constructor(private readonly name: string) {
    Object.assign(this.video, { autoplay: true, muted: true, playsInline: true });
    this.video.dataset.camera = name;
    this.root = element('figure', '', this.video, this.cover, this.caption, this.enlarge);
    this.enlarge.ariaLabel = `Enlarge ${name}`;
    this.show(undefined);
  }

  /** Whoever stands beside a robot whose camera is not plugged in yet may still move it. */
  get isCurrent(): boolean {
    return this.neverHadSignal || performance.now() - this.takenAt < MAX_AGE_MS + (this.fps ? 1000 / this.fps : 0);
  }

  get isUnverifiable(): boolean {
    return this.monitor?.isUnverifiable ?? false;
  }

  attach(receiver: RTCRtpReceiver): void {
    this.video.srcObject = new MediaStream([receiver.track]);
    this.monitor?.close();
    this.monitor = new FrameMonitor(this.video, receiver);
  }

  /** Moving a video in the page pauses it, and a phone that saves power plays none before the first touch. */
  resume(): void {
    if (this.video.srcObject) this.video.play().catch(() => undefined);
  }

  get isLive(): boolean {
    return this.cover.hidden;
  }

  show(state: CameraState | undefined): void {
    const delayMs = state && this.monitor?.poll();
    if (delayMs !== undefined) {
      this.shownAt = performance.now();
      if (!state?.problem) this.takenAt = this.shownAt - delayMs;
    }
    this.neverHadSignal = Boolean(state?.problem) && this.takenAt === -Infinity && !this.isUnverifiable;
    this.fps = state?.fps ?? 0;
    const label = this.name.replaceAll('_', ' ');
    setText(this.caption, state?.fps ? `${label} · ${state.fps} fps` : label);
    const lack = state && this.shownAt > 0 ? 'Video is frozen' : 'No video';
    setText(this.cover, state && this.isUnverifiable ? 'Video may be frozen' : lack);
    this.cover.hidden = state !== undefined && performance.now() - this.shownAt < MAX_GAP_MS;
  }
}

export interface Screen {
  video: HTMLVideoElement;
  isLive: boolean;
}

/** The first camera is large; the others go to its left and right in turn. */
export class Cameras {
  private views: CameraView[] = [];
  private names: string | undefined;
  private large: CameraView | undefined;

  constructor() {
    for (const gesture of ['click', 'keydown']) addEventListener(gesture, () => this.resume());
  }

  configure(names: string[]): void {
    if (names.join() === this.names) return;
    this.views = names.map((name) => new CameraView(name));
    for (const view of this.views) view.enlarge.onclick = () => this.place(view);
    this.place(this.views[0]);
    this.names = names.join();
  }

  /** For the headset, which shows them too. */
  get screens(): Screen[] {
    return this.views;
  }

  /** Whether the large picture is young enough to steer by. Only a robot without cameras is driven without one. */
  get isCurrent(): boolean {
    return this.large?.isCurrent ?? this.names === '';
  }

  get isUnverifiable(): boolean {
    return this.large?.isUnverifiable ?? false;
  }

  /** The chosen camera changes places with the first. */
  private place(large: CameraView | undefined): void {
    this.large = large;
    const roots = this.views.map(
      (view, index) => ((index === 0 ? large : view === large ? this.views[0] : view) ?? view).root,
    );
    document.body.dataset.cameras = roots.length > 7 ? 'many' : 'few';
    // Without a camera, the robot's model takes the large place.
    const model = byId('robot-view', HTMLElement);
    if (roots.length > 0 && model.closest('#main-camera')) byId('left-arm', HTMLElement).after(model);
    byId('main-camera', HTMLElement).replaceChildren(roots[0] ?? model);
    byId('left-cameras', HTMLElement).replaceChildren(...roots.filter((_, index) => index % 2 === 1));
    byId('right-cameras', HTMLElement).replaceChildren(...roots.filter((_, index) => index > 0 && index % 2 === 0));
    this.resume();
  }

  private resume(): void {
    for (const view of this.views) view.resume();
  }

  attach(index: number, receiver: RTCRtpReceiver): void {
    this.views[index]?.attach(receiver);
  }

  show(states: CameraState[]): void {
    this.views.forEach((view, index) => view.show(states[index]));
  }
}
