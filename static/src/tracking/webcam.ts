import { readPreference, savePreference } from '../preferences';

const CHOICE_KEY = 'teleopd.webcam';
const EXPLANATIONS: Readonly<Record<string, string>> = {
  NotAllowedError: "The webcam is blocked. Allow it in the browser's address bar, then start it again.",
  NotFoundError: 'No webcam was found. Plug one in, then start it again.',
  NotSupportedError: "This browser cannot read a webcam's frames. Use a newer one.",
  NotReadableError: 'Another program uses the webcam. Close it, then start the webcam again.',
};

/** Chromium's way to a camera's own frames. */
declare const MediaStreamTrackProcessor:
  | (new (init: { track: MediaStreamTrack; maxBufferSize: number }) => { readable: ReadableStream<VideoFrame> })
  | undefined;

export interface WebcamListener {
  /** The listener must close the frame. `time` is its capture time, in seconds on the page's clock. */
  onFrame(frame: VideoFrame, time: number): void;
  onUnplugged(): void;
}

/** The operator's webcam. */
export class Webcam {
  private open = true;

  private constructor(
    readonly stream: MediaStream,
    private readonly track: MediaStreamTrack,
    private readonly listener: WebcamListener,
  ) {
    track.onended = () => listener.onUnplugged();
  }

  /** Opens the given webcam, or else the one chosen last time if it is still there, and shows it in `video`. */
  static async open(video: HTMLVideoElement, listener: WebcamListener, chosen?: string): Promise<Webcam> {
    const readsFrames =
      typeof MediaStreamTrackProcessor !== 'undefined' || 'requestVideoFrameCallback' in HTMLVideoElement.prototype;
    if (!('mediaDevices' in navigator) || typeof VideoFrame === 'undefined' || !readsFrames)
      throw new DOMException('', 'NotSupportedError');
    const remembered = readPreference(CHOICE_KEY);
    const id = chosen ?? (await Webcam.list()).find(({ deviceId }) => deviceId === remembered)?.deviceId;
    const stream = await navigator.mediaDevices.getUserMedia({
      video: { width: 1280, height: 720, frameRate: 30, ...(id ? { deviceId: { exact: id } } : {}) },
    });
    const [track] = stream.getVideoTracks();
    if (!track) throw new Error('it gives no video');
    const webcam = new Webcam(stream, track, listener);
    if (chosen) savePreference(CHOICE_KEY, chosen);
    video.srcObject = stream;
    await video.play();
    if (typeof MediaStreamTrackProcessor === 'undefined') webcam.readElement(video);
    else void webcam.readTrack(new MediaStreamTrackProcessor({ track, maxBufferSize: 1 }).readable);
    return webcam;
  }

  static async list(): Promise<MediaDeviceInfo[]> {
    if (!('mediaDevices' in navigator)) return [];
    return (await navigator.mediaDevices.enumerateDevices()).filter(
      ({ kind, deviceId }) => kind === 'videoinput' && deviceId,
    );
  }

  static explain(error: unknown): string {
    return (
      (error instanceof Error ? EXPLANATIONS[error.name] : undefined) ?? `The webcam cannot start: ${String(error)}`
    );
  }

  get id(): string {
    return this.track.getSettings().deviceId ?? '';
  }

  /** Unlike the id, the name survives clearing the browser's permissions. */
  get name(): string {
    return this.track.label;
  }

  close(): void {
    this.open = false;
    this.track.stop();
  }

  /** Each camera counts time from an origin of its own. The frame that came quickest ties it to the page's clock. */
  private async readTrack(frames: ReadableStream<VideoFrame>): Promise<void> {
    let offset = Infinity;
    let last = -Infinity;
    const reader = frames.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const frame = next.value;
      const [now, stamp] = [performance.now() / 1000, frame.timestamp / 1e6];
      offset = stamp > last ? Math.min(offset, now - stamp) : now - stamp;
      last = stamp;
      if (this.open) this.listener.onFrame(frame, stamp + offset);
      else frame.close();
    }
  }

  private readElement(video: HTMLVideoElement): void {
    video.requestVideoFrameCallback((now, { captureTime }) => {
      if (!this.open) return;
      this.listener.onFrame(new VideoFrame(video, { timestamp: 0 }), (captureTime ?? now) / 1000);
      this.readElement(video);
    });
  }
}
