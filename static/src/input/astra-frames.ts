const START_BYTE = 0x5a;
/** The boards pause between frames for far longer than this, and never within one. */
const MIN_FRAME_GAP_MS = 40;

/**
 * Cuts the frames of Astra's boards out of a serial stream: 0x5A, a type, and 12-bit values. There is no checksum, and
 * 0x5A occurs in payloads, so a boundary is believed only with more evidence than its two bytes.
 */
export class AstraFrameDecoder {
  private buffer: number[] = [];
  /** Whether the buffer starts where a frame ended. */
  private isSynced = false;
  private lastAt = -Infinity;
  private readonly length: number;

  constructor(
    private readonly type: number,
    private readonly count: number,
  ) {
    this.length = 2 + 2 * count;
  }

  /** The values of the newest whole frame, if the bytes complete one. */
  push(bytes: Uint8Array, nowMs: number): number[] | undefined {
    if (nowMs - this.lastAt > MIN_FRAME_GAP_MS && this.buffer.length > 0) this.restart([]);
    this.lastAt = nowMs;
    this.buffer = [...this.buffer, ...bytes];
    let newest: number[] | undefined;
    while (this.buffer.length >= this.length) {
      const start = this.isSynced && this.isFrame(0) ? 0 : this.search();
      if (start === undefined) {
        this.restart(this.buffer.slice(-2 * this.length));
        break;
      }
      newest = this.values(start);
      this.buffer = this.buffer.slice(start + this.length);
      this.isSynced = true;
    }
    return newest;
  }

  /** A frame that ends with the bytes so far, or else one that another follows. */
  private search(): number | undefined {
    const last = this.buffer.length - this.length;
    if (this.isFrame(last)) return last;
    const chained = this.buffer.flatMap((_, start) =>
      this.isFrame(start) && this.isFrame(start + this.length) ? [start] : [],
    );
    return new Set(chained.map((start) => start % this.length)).size === 1 ? chained[0] : undefined;
  }

  private restart(kept: number[]): void {
    this.buffer = kept;
    this.isSynced = false;
  }

  private isFrame(start: number): boolean {
    return (
      start + this.length <= this.buffer.length &&
      this.buffer[start] === START_BYTE &&
      this.buffer[start + 1] === this.type &&
      this.values(start).every((value) => value < 4096)
    );
  }

  private values(start: number): number[] {
    return Array.from(
      { length: this.count },
      (_, i) => 256 * (this.buffer[start + 2 + 2 * i] ?? 0) + (this.buffer[start + 3 + 2 * i] ?? 0),
    );
  }
}
