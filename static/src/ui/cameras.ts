import type { CameraState } from '../protocol';
import { byId, element, setText } from './dom';

/** A camera without signal still sends ten pictures a second, so a longer gap is the link's. */
const STALE_MS = 700;

class CameraView {
  readonly root: HTMLElement;
  readonly video = element('video', '');
  private readonly caption = element('figcaption', '');
  private readonly cover = element('div', 'cover');
  private shownAt = -Infinity;

  constructor(private readonly name: string) {
    Object.assign(this.video, { autoplay: true, muted: true, playsInline: true });
    this.video.dataset.camera = name;
    this.root = element('figure', '', this.video, this.cover, this.caption);
    const onFrame = (): void => {
      this.shownAt = performance.now();
      this.video.requestVideoFrameCallback(onFrame);
    };
    this.video.requestVideoFrameCallback(onFrame);
    this.show(undefined);
  }

  show(state: CameraState | undefined): void {
    const label = this.name.replaceAll('_', ' ');
    setText(this.caption, state?.fps ? `${label} · ${state.fps} fps` : label);
    setText(this.cover, state && this.shownAt > 0 ? 'Video is frozen' : 'No video');
    this.cover.hidden = state !== undefined && performance.now() - this.shownAt < STALE_MS;
  }
}

/** The first camera is large; the others go to its left and right in turn. */
export class Cameras {
  private views: CameraView[] = [];
  private names = '';

  arrange(names: string[]): void {
    if (names.join() === this.names) return;
    this.names = names.join();
    this.views = names.map((name) => new CameraView(name));
    const roots = this.views.map((view) => view.root);
    byId('main-camera', HTMLElement).replaceChildren(...roots.slice(0, 1));
    byId('left-cameras', HTMLElement).replaceChildren(...roots.filter((_, index) => index % 2 === 1));
    byId('right-cameras', HTMLElement).replaceChildren(...roots.filter((_, index) => index > 0 && index % 2 === 0));
  }

  attach(index: number, track: MediaStreamTrack): void {
    const view = this.views[index];
    if (view) view.video.srcObject = new MediaStream([track]);
  }

  show(states: CameraState[]): void {
    this.views.forEach((view, index) => view.show(states[index]));
  }
}
