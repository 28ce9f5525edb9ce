import { element, setText } from '../ui/dom';

const MAX_DRIFT_SECONDS = 0.3;

interface Clip {
  video: HTMLVideoElement;
  from: number;
}

/** One clock for an episode. The videos follow it, and it waits for any that has to load. */
export class Player {
  speed = 1;
  playing = false;
  length = 1;
  private fps = 30;
  private clips: Clip[] = [];
  /** In frames. */
  private position = 0;
  private animation = 0;

  constructor(
    private readonly container: HTMLElement,
    private readonly onChange: () => void,
  ) {}

  get frame(): number {
    return Math.floor(this.position);
  }

  load(cameras: { name: string; from: number; address: string }[], length: number, fps: number): void {
    // Or the browser would go on fetching them.
    for (const { video } of this.clips) {
      video.removeAttribute('src');
      video.load();
    }
    this.container.replaceChildren();
    this.clips = cameras.map(({ name, from, address }) => {
      const video = element('video', '');
      const caption = element('figcaption', '', name);
      Object.assign(video, { muted: true, playsInline: true, preload: 'auto', src: address });
      video.onerror = () => setText(caption, `${name}: missing, or not playable in this browser`);
      this.container.append(element('figure', '', video, caption));
      return { video, from };
    });
    this.length = length;
    this.fps = fps;
    this.seek(0);
  }

  /** Pauses. */
  seek(frame: number): void {
    cancelAnimationFrame(this.animation);
    this.playing = false;
    this.position = Math.max(0, Math.min(this.length - 1, frame));
    for (const { video, from } of this.clips) {
      video.pause();
      // The middle of a frame, which no rounding turns into its neighbour.
      video.currentTime = from + (this.position + 0.5) / this.fps;
    }
    this.onChange();
  }

  toggle(): void {
    const wasPlaying = this.playing;
    this.seek(!wasPlaying && this.frame === this.length - 1 ? 0 : this.frame);
    if (wasPlaying) return;
    this.playing = true;
    this.tick(performance.now());
  }

  private tick(before: number): void {
    this.onChange();
    this.animation = requestAnimationFrame(() => {
      const now = performance.now();
      const clips = this.clips.filter(({ video }) => !video.error);
      const ready = clips.every(({ video }) => video.ended || video.readyState >= video.HAVE_FUTURE_DATA);
      if (ready) this.position += (Math.min(now - before, 250) / 1000) * this.speed * this.fps;
      if (this.position >= this.length - 1) {
        this.seek(this.length - 1);
        return;
      }
      for (const clip of clips) this.follow(clip, ready);
      this.tick(now);
    });
  }

  private follow({ video, from }: Clip, ready: boolean): void {
    const ahead = video.currentTime - from - this.position / this.fps;
    if (!ready) video.pause();
    else if (Math.abs(ahead) > MAX_DRIFT_SECONDS * Math.max(1, this.speed)) video.currentTime -= ahead;
    else {
      video.playbackRate = this.speed * Math.max(0.5, Math.min(1.5, 1 - 4 * ahead));
      // A pause that comes first rejects the promise, and that is fine.
      if (video.paused && !video.ended) video.play().catch(() => undefined);
    }
  }
}
