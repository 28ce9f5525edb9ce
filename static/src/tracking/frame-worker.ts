// The two ends of a worker that is fed webcam frames. It works on one frame while at most one waits: the newest.
import type { FrameInfo } from './detection';
import { Luma } from './luma';
import { loadOpenCv, type Mat, type OpenCv } from './opencv';

type ToWorker<Request> = { frame: VideoFrame; time: number } | { request: Request };
type FromWorker<Result> = { result: Result } | { idle: true };

/** The page's end. */
export class FrameWorker<Request, Result> {
  private readonly worker: Worker;
  private idle = false;
  private waiting: { frame: VideoFrame; time: number } | undefined;

  constructor(url: string, onResult: (result: Result) => void, onFailure: () => void) {
    this.worker = new Worker(url);
    this.worker.onerror = onFailure;
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker<Result>>) => {
      if ('result' in data) onResult(data.result);
      else this.idle = true;
      this.feed();
    };
  }

  /** Takes the frame over, and closes it. */
  offer(frame: VideoFrame, time: number): void {
    this.waiting?.frame.close();
    this.waiting = { frame, time };
    this.feed();
  }

  request(request: Request): void {
    this.worker.postMessage({ request });
  }

  close(): void {
    this.waiting?.frame.close();
    this.waiting = undefined;
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private feed(): void {
    if (!this.idle || !this.waiting) return;
    this.worker.postMessage(this.waiting, [this.waiting.frame]);
    this.idle = false;
    this.waiting = undefined;
  }
}

export interface FrameHandler<Request> {
  onRequest(request: Request): void;
  /** `startedAt` is when the worker took the frame up, on its own clock. */
  onFrame(image: Mat, info: FrameInfo, startedAt: number): void;
}

/** The worker's end. `create` is given OpenCV, and a function that sends a result to the page. */
export function serveFrames<Request>(
  create: (cv: OpenCv, post: (result: unknown) => void) => FrameHandler<Request>,
): void {
  const ready = loadOpenCv().then((cv) => {
    const parts = { luma: new Luma(cv), handler: create(cv, (result) => postMessage({ result })) };
    postMessage({ idle: true });
    return parts;
  });

  async function handle(message: ToWorker<Request>): Promise<void> {
    const { luma, handler } = await ready;
    if ('request' in message) {
      handler.onRequest(message.request);
      return;
    }
    const startedAt = performance.now();
    await luma.read(message.frame).finally(() => message.frame.close());
    handler.onFrame(luma.image, { time: message.time, width: luma.image.cols, height: luma.image.rows }, startedAt);
    postMessage({ idle: true });
  }

  ready.catch(reportError);
  onmessage = ({ data }: MessageEvent<ToWorker<Request>>) => void handle(data).catch(reportError);
}
