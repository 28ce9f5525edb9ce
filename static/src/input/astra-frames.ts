const START_BYTE = 0x5a;
/** The boards pause between frames for far longer than this, and never within one. */
const MIN_FRAME_GAP_MS = 40;
const MAX_TEXT_BYTES = 256;
const SPACE = 0x20;
const LINE_ENDS = [0x0a, 0x0d];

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

  /** A frame of any of the `lengths` begins with the values. Firmware pads its frames to one length. */
  constructor(
    private readonly type: number,
    private readonly count: number,
    private readonly lengths = [2 + 2 * count],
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
      const expected = this.expectedStart();
      if (expected !== undefined && expected + this.length > this.buffer.length) break;
      const start = expected !== undefined && this.isFrame(expected) ? expected : this.search();
      if (start === undefined) {
        this.restart(this.buffer.slice(-2 * Math.max(...this.lengths)));
        break;
      }
      newest = this.values(start);
      this.buffer = this.buffer.slice(start + this.length);
      this.isSynced = true;
    }
    return newest;
  }

  /** Where the next frame starts or will start, if only padding and text have come since the last one. */
  private expectedStart(): number | undefined {
    const header = this.buffer.findIndex((byte, at) => byte === START_BYTE && this.buffer[at + 1] === this.type);
    const start = header < 0 ? this.buffer.length : header;
    const text = this.buffer.slice(Math.max(...this.lengths) - this.length, start);
    const isText = text.length <= MAX_TEXT_BYTES && text.every((byte) => byte >= SPACE || LINE_ENDS.includes(byte));
    return this.isSynced && isText ? start : undefined;
  }

  /** A frame that ends with the bytes so far, or else one that another follows, or a line of text. */
  private search(): number | undefined {
    for (const length of this.lengths) {
      const last = this.buffer.length - length;
      if (this.isFrame(last)) return last;
      const chained = this.buffer.flatMap((_, start) =>
        this.isFrame(start) && (this.isFrame(start + length) || this.isText(start + length)) ? [start] : [],
      );
      if (chained.length > 0 && chained.every((start, i) => start + length <= (chained[i + 1] ?? Infinity)))
        return chained[0];
    }
    return undefined;
  }

  /** Every other byte of a frame is a value's high byte or the type, and those are not printable. */
  private isText(start: number): boolean {
    return [0, 1, 2].every((index) => (this.buffer[start + index] ?? 0) >= SPACE);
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
