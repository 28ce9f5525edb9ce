import { clamp, scaled } from '../geometry';
import type { DevicePose, Side } from '../protocol';
import type { DeviceStatus, InputDevice } from './device';
import type { Wizard } from './wizard';
import { type LeaderCalibration, type LeaderModel, RADIANS_PER_TICK, tipPose } from './leader-models';
import { NO_SERIAL, SerialLine } from './serial';
import { load, save } from './calibration-store';

const MAX_SILENCE_MS = 150;
const [OPENED, CLOSED] = [0.7, 0.3];
const MIN_GRIPPER_TICKS = 100;

/** A small arm that the operator moves by hand. It takes hold when its gripper is opened and then closed. */
export class LeaderArm implements InputDevice {
  private line: SerialLine | undefined;
  private model: LeaderModel | undefined;
  private calibration: LeaderCalibration | undefined;
  private newest = { ticks: [] as number[], at: -Infinity };
  private stage: 'waiting' | 'opened' | 'leading' = 'waiting';
  private hold = 0;
  private scale = 2;
  private problem = '';

  constructor(readonly side: Side) {}

  get status(): DeviceStatus {
    if (!('serial' in navigator)) return { connected: false, text: NO_SERIAL };
    if (!this.line || !this.model) return { connected: false, text: this.problem || 'Not connected' };
    if (!this.ticks) return { connected: false, text: `No answer. Is it an ${this.model.name}, and powered?` };
    if (!this.calibration) return { connected: false, text: 'Calibrate it' };
    return {
      connected: true,
      text: { waiting: 'Open its gripper', opened: 'Close its gripper to take hold', leading: 'Leading' }[this.stage],
    };
  }

  get needsCalibration(): boolean {
    return this.line !== undefined && !this.calibration;
  }

  get canCalibrate(): boolean {
    return this.line !== undefined && !this.model?.calibration;
  }

  setScale(scale: number): void {
    this.scale = scale;
    this.hold++;
  }

  async connect(model: LeaderModel): Promise<void> {
    const port = await navigator.serial.requestPort();
    this.line?.close();
    await this.line?.closed;
    const decode = model.newDecoder();
    try {
      const line = await SerialLine.open(port, model.baud, (bytes) => {
        const ticks = decode(bytes);
        if (ticks) this.newest = { ticks, at: performance.now() };
      });
      line.write(model.torqueOff);
      this.line = line;
      this.model = model;
      this.problem = '';
      this.calibration =
        model.calibration ??
        load<LeaderCalibration>(
          this.storageName,
          ({ zero, open, closed }) => zero?.length === model.joints.length && open !== closed,
        );
      void line.closed.then(() => (this.line = undefined));
    } catch {
      this.problem = 'The port cannot be opened. Close other programs that use it';
    }
  }

  async calibrate(wizard: Wizard): Promise<void> {
    const reading = async (instruction: string): Promise<number[]> => {
      await wizard.ask(`${instruction} Then click Next.`);
      return wizard.until('The arm does not answer. Check its power and its cable.', () => this.ticks);
    };
    const zero = await reading(
      'Point the arm straight ahead, with its upper arm upright and its forearm and gripper level. Close the gripper.',
    );
    const closed = zero.at(-1) ?? 0;
    let open = closed;
    while (Math.abs(offset(open, closed)) < MIN_GRIPPER_TICKS)
      open = (await reading('Open the gripper fully.')).at(-1) ?? 0;
    this.calibration = { zero: zero.slice(0, -1), open, closed };
    save(this.storageName, this.calibration);
    this.release();
  }

  poll(): void {
    if (this.model?.request) this.line?.write(this.model.request);
    const gripper = this.gripper;
    if (gripper === undefined) this.release();
    else if (this.stage === 'waiting' && gripper > OPENED) this.stage = 'opened';
    else if (this.stage === 'opened' && gripper < CLOSED) {
      this.stage = 'leading';
      this.hold++;
    }
  }

  poses(): Partial<Record<Side, DevicePose>> {
    const { ticks, gripper, model, calibration } = this;
    if (this.stage !== 'leading' || !ticks || gripper === undefined || !model || !calibration) return {};
    const { p, q } = tipPose(
      model,
      calibration.zero.map((zero, joint) => RADIANS_PER_TICK * offset(ticks[joint] ?? zero, zero)),
    );
    return { [this.side]: { pose: { p: scaled(p, this.scale), q }, axes: 'own', hold: this.hold, gripper } };
  }

  release(): void {
    this.stage = 'waiting';
  }

  private get storageName(): string {
    return `leader ${this.model?.name ?? ''} ${this.side}`;
  }

  private get ticks(): number[] | undefined {
    return this.line && performance.now() - this.newest.at < MAX_SILENCE_MS ? this.newest.ticks : undefined;
  }

  private get gripper(): number | undefined {
    const [now, ends] = [this.ticks?.at(-1), this.calibration];
    return now === undefined || !ends
      ? undefined
      : clamp(offset(now, ends.closed) / offset(ends.open, ends.closed), 0, 1);
  }
}

/** The shorter way round, since an encoder's wrap may lie anywhere in a joint's travel. */
function offset(ticks: number, from: number): number {
  return ticks - from - 4096 * Math.round((ticks - from) / 4096);
}
