import { type Info, type Jog, type Side, SIDES } from '../protocol';
import { deadZone, type DeviceStatus, type InputDevice } from './device';

const USB_IDS = [
  ...[0xc625, 0xc626, 0xc627, 0xc629, 0xc62b].map((productId) => ({ vendorId: 0x046d, productId })),
  ...[0xc635, 0xc641, 0xc62e, 0xc63a, 0xc632, 0xc638, 0xc633, 0xc652].map((productId) => ({
    vendorId: 0x256f,
    productId,
  })),
];
const FULL_SCALE = 350;
const DEAD_ZONE = 0.05;
/** A deflected cap reports all the time. A wireless one that goes out of range just stops. */
const MAX_SILENCE_MS = 150;
/** Two fingers never land together, so one button waits this long for the other. */
const CHORD_MS = 80;
const [OPEN, CLOSE, BOTH] = [1, 2, 3];

/** Pushing the cap away moves the tool forward. */
export class SpaceMouse implements InputDevice {
  readonly supported = 'hid' in navigator;
  private readonly devices = new Set<HIDDevice>();
  private arms: readonly Side[] = SIDES;
  private side: Side = 'right';
  /** Travel, then turn, along the device's own axes: right, toward the user, down. */
  private readonly axes = [0, 0, 0, 0, 0, 0];
  private reportedAt = -Infinity;
  private buttons = 0;
  private buttonsSince = 0;
  private chorded = false;
  private problem = '';

  constructor() {
    if (!this.supported) return;
    navigator.hid.addEventListener('connect', ({ device }) => void this.open(device));
    navigator.hid.addEventListener('disconnect', ({ device }) => {
      if (!this.devices.delete(device)) return;
      this.axes.fill(0);
      this.buttons = 0;
    });
    void navigator.hid.getDevices().then((devices) => Promise.all(devices.map((device) => this.open(device))));
  }

  get status(): DeviceStatus {
    if (!this.supported) return { connected: false, text: 'This browser lacks WebHID; Chrome and Edge have it' };
    return this.devices.size > 0
      ? {
          connected: true,
          text: this.arms.length > 1 ? `Drives the ${this.side} arm; both buttons switch` : 'Drives the arm',
        }
      : { connected: false, text: this.problem || 'Not connected' };
  }

  configure({ arms }: Info): void {
    this.arms = arms;
    if (!arms.includes(this.side)) this.switchArm();
  }

  async choose(): Promise<void> {
    for (const device of await navigator.hid.requestDevice({ filters: USB_IDS })) await this.open(device);
  }

  jog(): Partial<Jog> {
    const now = performance.now();
    if (now - this.reportedAt > MAX_SILENCE_MS) this.axes.fill(0);
    const gripper =
      this.chorded || now - this.buttonsSince < CHORD_MS
        ? 0
        : Number(this.buttons === OPEN) - Number(this.buttons === CLOSE);
    const [tx = 0, ty = 0, tz = 0, rx = 0, ry = 0, rz = 0] = this.axes;
    return { [this.side]: [-ty, -tx, -tz, -ry, -rx, -rz, gripper] };
  }

  private switchArm(): void {
    this.side = this.arms.find((side) => side !== this.side) ?? this.side;
  }

  private async open(device: HIDDevice): Promise<void> {
    if (!USB_IDS.some(({ vendorId, productId }) => vendorId === device.vendorId && productId === device.productId))
      return;
    try {
      if (!device.opened) await device.open();
      device.oninputreport = ({ reportId, data }) => this.read(reportId, data);
      this.devices.add(device);
    } catch {
      this.problem = 'It cannot be opened. Quit its own driver, or on Linux allow its hidraw device';
    }
  }

  /** Older models split travel and turn over reports 1 and 2; newer ones put all six into report 1. */
  private read(report: number, data: DataView): void {
    if (report === 1 || report === 2) {
      const first = 3 * (report - 1);
      for (let i = 0; first + i < 6 && 2 * i + 1 < data.byteLength; i++)
        this.axes[first + i] = deadZone(data.getInt16(2 * i, true) / FULL_SCALE, DEAD_ZONE);
      this.reportedAt = performance.now();
    } else if (report === 3 && data.byteLength > 0) {
      const buttons = data.getUint8(0) & BOTH;
      if (buttons === BOTH && !this.chorded) this.switchArm();
      this.chorded = buttons === BOTH || (this.chorded && buttons !== 0);
      if (buttons !== this.buttons) this.buttonsSince = performance.now();
      this.buttons = buttons;
    }
  }
}
