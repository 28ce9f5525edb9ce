/** An open serial port. `closed` resolves when it is unplugged or closed. */
export class SerialLine {
  readonly closed: Promise<void>;
  private reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  private closing = false;

  private constructor(
    private readonly port: SerialPort,
    onBytes: (bytes: Uint8Array) => void,
  ) {
    this.closed = this.read(onBytes);
  }

  static async open(port: SerialPort, baudRate: number, onBytes: (bytes: Uint8Array) => void): Promise<SerialLine> {
    await port.open({ baudRate });
    return new SerialLine(port, onBytes);
  }

  /** Dropped while an earlier write is still on its way. */
  write(bytes: Uint8Array): void {
    if (!this.port.writable || this.port.writable.locked) return;
    const writer = this.port.writable.getWriter();
    writer
      .write(bytes)
      .catch(() => undefined)
      .finally(() => writer.releaseLock());
  }

  close(): void {
    this.closing = true;
    this.reader?.cancel().catch(() => undefined);
  }

  private async read(onBytes: (bytes: Uint8Array) => void): Promise<void> {
    // After a framing error or an overrun the port offers a new stream; after unplugging, none.
    while (this.port.readable && !this.closing) {
      this.reader = this.port.readable.getReader();
      try {
        for (let chunk = await this.reader.read(); !chunk.done; chunk = await this.reader.read()) onBytes(chunk.value);
        break;
      } catch {
        continue;
      } finally {
        this.reader.releaseLock();
      }
    }
    await this.port.close().catch(() => undefined);
  }
}

export const NO_SERIAL = 'This browser lacks Web Serial; Chrome and Edge have it';
