import type { Detection } from './detection';

export interface WebcamListener {
  onDetection(detection: Detection): void;
  onEnded(reason: string): void;
}

const EXPLANATIONS: Readonly<Record<string, string>> = {
  NotAllowedError: "The webcam is blocked. Allow it in the browser's address bar, then start it again.",
  NotFoundError: 'No webcam was found. Plug one in, then start it again.',
  NotReadableError: 'Another program uses the webcam. Close it, then start the webcam again.',
};

/** The operator's webcam, with a worker that finds markers in its frames. A frame is skipped while the worker is busy. */
export class Webcam {
  private readonly worker = new Worker('/tracking/detector.worker.js');
  /** Until the worker has loaded OpenCV. */
  private busy = true;
  private callback = 0;

  private constructor(
    private readonly stream: MediaStream,
    private readonly video: HTMLVideoElement,
    listener: WebcamListener,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<Detection | null>) => {
      this.busy = false;
      if (data) listener.onDetection(data);
    };
    this.worker.onerror = () => listener.onEnded('The marker detector failed. Start the webcam again.');
    for (const track of stream.getTracks()) track.onended = () => listener.onEnded('The webcam was unplugged.');
    this.awaitFrame();
  }

  static async open(video: HTMLVideoElement, listener: WebcamListener): Promise<Webcam> {
    const stream = await navigator.mediaDevices.getUserMedia({ video: { width: 1280, height: 720, frameRate: 30 } });
    video.srcObject = stream;
    await video.play();
    return new Webcam(stream, video, listener);
  }

  static explain(error: unknown): string {
    return (
      (error instanceof Error ? EXPLANATIONS[error.name] : undefined) ?? `The webcam cannot start: ${String(error)}`
    );
  }

  close(): void {
    this.video.cancelVideoFrameCallback(this.callback);
    this.worker.terminate();
    for (const track of this.stream.getTracks()) track.stop();
  }

  private awaitFrame(): void {
    this.callback = this.video.requestVideoFrameCallback((now, { captureTime }) => {
      if (!this.busy) {
        this.busy = true;
        const frame = new VideoFrame(this.video, { timestamp: 1000 * (captureTime ?? now) });
        this.worker.postMessage(frame, [frame]);
      }
      this.awaitFrame();
    });
  }
}
