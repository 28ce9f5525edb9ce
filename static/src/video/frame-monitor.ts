import { withTimeout } from '../timeout';
import { VideoDelay } from './delay';

/** A count that has risen this often is known to work. */
const MIN_COUNT_RISES = 3;
const STATS_PERIOD_MS = 100;
const MAX_STATS_MS = 1000;
/** Frame callbacks rest while the picture is out of view. */
const MAX_CALLBACK_GAP_MS = 1000;
/** A picture that nothing has counted for this long shows that the browser counts nothing. */
const MAX_UNCOUNTED_MS = 1500;

type Optional<T, Key extends keyof T> = Omit<T, Key> & Partial<Pick<T, Key>>;
type Video = Optional<HTMLVideoElement, 'getVideoPlaybackQuality' | 'requestVideoFrameCallback'> & {
  mozPaintedFrames?: number;
};
type Receiver = Optional<RTCRtpReceiver, 'getSynchronizationSources'>;

/**
 * Tells when a video shows a new frame, by whichever means the browser has: the element's count, which Safari leaves at
 * zero; frame callbacks, which rest in VR; or the decoder's count. Where none works, no frame is ever new.
 */
export class FrameMonitor {
  private readonly shownDelay = new VideoDelay();
  private readonly decodedDelay = new VideoDelay();
  private counted = { frames: 0, rises: 0 };
  private decodedFrames = 0;
  private statsDueAt = 0;
  private hasNewFrame = false;
  private hasSeenFrame = false;
  private playingSince: number | undefined;
  private isClosed = false;

  constructor(
    private readonly video: Video,
    private readonly receiver: Receiver,
  ) {
    this.awaitFrame();
  }

  /** There is a picture, but no means to tell whether it is live. */
  get isUnverifiable(): boolean {
    return !this.hasSeenFrame && performance.now() - (this.playingSince ?? Infinity) > MAX_UNCOUNTED_MS;
  }

  /** The delay of the newest frame in milliseconds, if one has been shown since the last call. */
  poll(): number | undefined {
    const { video } = this;
    const now = performance.now();
    const frames = (video.getVideoPlaybackQuality?.().totalVideoFrames ?? 0) + (video.mozPaintedFrames ?? 0);
    if (frames > this.counted.frames) {
      this.counted.rises++;
      this.hasNewFrame = true;
    }
    this.counted.frames = frames;
    if (!this.elementCounts && now >= this.statsDueAt) void this.readStats();

    // The decoder runs on behind a paused picture.
    const isPlaying = !video.paused && video.readyState >= video.HAVE_CURRENT_DATA;
    if (isPlaying) this.playingSince ??= now;
    const isNew = this.hasNewFrame && isPlaying;
    this.hasNewFrame = false;
    if (!isNew) return undefined;
    this.hasSeenFrame = true;
    const hasCallbacks = now - this.shownDelay.measuredAt < MAX_CALLBACK_GAP_MS;
    // Now and then beside the callbacks too, or video that is late when they stop would set the standard.
    if (!hasCallbacks || now - this.decodedDelay.measuredAt > MAX_CALLBACK_GAP_MS)
      this.decodedDelay.add(this.receiver.getSynchronizationSources?.()[0]?.rtpTimestamp, now);
    return (hasCallbacks ? this.shownDelay : this.decodedDelay).ms;
  }

  close(): void {
    this.isClosed = true;
  }

  private get elementCounts(): boolean {
    return this.counted.rises >= MIN_COUNT_RISES;
  }

  private awaitFrame(): void {
    this.video.requestVideoFrameCallback?.((now, { rtpTimestamp }) => {
      if (this.isClosed) return;
      this.shownDelay.add(rtpTimestamp, now);
      this.hasNewFrame = true;
      this.awaitFrame();
    });
  }

  private async readStats(): Promise<void> {
    this.statsDueAt = Infinity;
    const report = await withTimeout(MAX_STATS_MS, () => this.receiver.getStats()).catch(() => undefined);
    report?.forEach(({ type, framesDecoded = 0 }: Partial<RTCInboundRtpStreamStats>) => {
      if (type !== 'inbound-rtp' || framesDecoded <= this.decodedFrames) return;
      this.decodedFrames = framesDecoded;
      this.hasNewFrame = true;
    });
    this.statsDueAt = performance.now() + STATS_PERIOD_MS;
  }
}
