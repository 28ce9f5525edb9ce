const RTP_TICKS_PER_MS = 90;
/** More than two computers' clocks differ by, so that a day's difference is never taken for delay. */
const MAX_CLOCK_DRIFT = 0.001;

/**
 * How much longer than the quickest frame the newest one took, by the frames' own time stamps. Not every browser has
 * `captureTime`, which would also need the two clocks to agree.
 */
export class VideoDelay {
  ms = 0;
  measuredAt = -Infinity;
  private rtpTime: number | undefined;

  add(rtpTime: number | undefined, now: number): void {
    if (rtpTime === undefined || rtpTime === this.rtpTime) return;
    if (this.rtpTime !== undefined) {
      const passedTicks = (now - this.measuredAt) * (1 - MAX_CLOCK_DRIFT) * RTP_TICKS_PER_MS;
      // The stamps have 32 bits, and wrap.
      this.ms = Math.max(0, this.ms + ((passedTicks - (rtpTime - this.rtpTime)) | 0) / RTP_TICKS_PER_MS);
    }
    this.rtpTime = rtpTime;
    this.measuredAt = now;
  }
}
