import { AstraFrameDecoder } from './astra-frames';
import { SerialLine } from './serial';

const USB_VENDOR_ID = 0x10c4;
const BAUD = 921600;
/** It sends ten frames a second. */
const MAX_SILENCE_MS = 180;
/** Opening the port restarts the board. Other devices have the same USB chip, and get their port back after this. */
const FIRST_FRAME_TIMEOUT_MS = 4000;

/** Astra's pedal board. Once it has been chosen, it is opened whenever it is plugged in. */
export class PedalBoard {
  readonly supported = 'serial' in navigator;
  problem = '';
  private newest = { values: [] as number[], at: -Infinity };

  constructor(private readonly onFrame: () => void) {
    if (!this.supported) return;
    navigator.serial.addEventListener('connect', () => void this.reopen());
    void this.reopen();
  }

  /** From 0 to 1 for each channel; none while the board is silent. */
  get values(): number[] {
    return performance.now() - this.newest.at < MAX_SILENCE_MS ? this.newest.values : [];
  }

  async choose(): Promise<void> {
    await this.open(await navigator.serial.requestPort({ filters: [{ usbVendorId: USB_VENDOR_ID }] }));
  }

  private async reopen(): Promise<void> {
    for (const port of await navigator.serial.getPorts())
      if (port.getInfo().usbVendorId === USB_VENDOR_ID) await this.open(port);
  }

  private async open(port: SerialPort): Promise<void> {
    if (port.readable) return;
    const frames = new AstraFrameDecoder(0x02, 8);
    let heard = false;
    try {
      const line = await SerialLine.open(port, BAUD, (bytes) => {
        const values = frames.push(bytes, performance.now());
        if (!values) return;
        heard = true;
        this.newest = { values: values.map((value) => value / 4096), at: performance.now() };
        this.onFrame();
      });
      this.problem = '';
      setTimeout(() => {
        if (!heard) line.close();
      }, FIRST_FRAME_TIMEOUT_MS);
    } catch {
      this.problem = 'The port cannot be opened. Close other programs that use it';
    }
  }
}
