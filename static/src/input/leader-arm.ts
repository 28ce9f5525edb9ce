import { clamp, scaled } from '../geometry';
import type { DevicePose, Side } from '../protocol';
import type { DeviceStatus, InputDevice } from './device';
import type { Wizard } from './wizard';
import { calibrationInServos, type LeaderCalibration, loadCalibration, saveCalibration } from './leader-calibration';
import { type LeaderModel, type LeaderReader, RADIANS_PER_TICK, tipPose } from './leader-models';
import { NO_SERIAL, SerialLine } from './serial';
import type { ServoRegisters } from './servo-reader';

const MAX_SILENCE_MS = 150;
const [OPENED, CLOSED] = [0.7, 0.3];
const MIN_GRIPPER_TICKS = 100;
/** LeRobot divides the turn by 4095, and the follower's angles are in its units. */
const LEROBOT_RADIANS_PER_TICK = (2 * Math.PI) / 4095;

/** A small arm that the operator moves by hand. It takes hold when its gripper is opened and then closed. */
export class LeaderArm implements InputDevice {
  private line: SerialLine | undefined;
  private model: LeaderModel | undefined;
  private reader: LeaderReader | undefined;
  private registers: ServoRegisters[] = [];
  /** Such a calibration outranks the browser's, and has the same zeros as a follower's. */
  private isCalibratedInServos = false;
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
    return this.ticks !== undefined && !this.calibration;
  }

  get canCalibrate(): boolean {
    return this.line !== undefined && !this.model?.calibration && !this.isCalibratedInServos;
  }

  setScale(scale: number): void {
    this.scale = scale;
    this.hold++;
  }

  async connect(model: LeaderModel): Promise<void> {
    const port = await navigator.serial.requestPort();
    this.line?.close();
    await this.line?.closed;
    const reader = model.newReader();
    try {
      const line = await SerialLine.open(port, model.baud, (bytes) => {
        const ticks = reader.push(bytes, performance.now());
        if (ticks) this.newest = { ticks, at: performance.now() };
      });
      line.write(model.torqueOff);
      this.line = line;
      this.model = model;
      this.problem = '';
      this.reader = reader;
      this.registers = [];
      this.isCalibratedInServos = false;
      this.calibration = model.calibration;
      this.release();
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
    saveCalibration(this.storageName, this.calibration, this.registers);
    this.release();
  }

  poll(): void {
    this.followRegisters();
    const request = this.reader?.request?.(performance.now());
    if (request) this.line?.write(request);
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
    return {
      [this.side]: {
        pose: { p: scaled(p, this.scale), q },
        axes: 'own',
        hold: this.hold,
        gripper,
        ...this.joints(ticks, calibration),
      },
    };
  }

  release(): void {
    this.stage = 'waiting';
  }

  private followRegisters(): void {
    const registers = this.reader?.registers;
    if (!registers || JSON.stringify(registers) === JSON.stringify(this.registers)) return;
    this.registers = registers;
    const inServos = calibrationInServos(registers);
    this.isCalibratedInServos = inServos !== undefined;
    this.calibration = inServos ?? loadCalibration(this.storageName, registers);
    this.newest.at = -Infinity;
    this.release();
  }

  private joints(ticks: number[], { zero }: LeaderCalibration): Pick<DevicePose, 'joints' | 'kind'> {
    const follower = this.model?.follower;
    if (!follower || !this.isCalibratedInServos) return {};
    const radians = (joint: number): number => LEROBOT_RADIANS_PER_TICK * ((ticks[joint] ?? 0) - (zero[joint] ?? 0));
    return {
      kind: follower.kind,
      joints: Object.fromEntries(follower.motors.map((motor, joint) => [motor, radians(joint)])),
    };
  }

  private get storageName(): string {
    return `leader ${this.model?.name ?? ''} ${this.side}`;
  }

  private get ticks(): number[] | undefined {
    return this.line && performance.now() - this.newest.at < MAX_SILENCE_MS ? this.newest.ticks : undefined;
  }

  private get gripper(): number | undefined {
    const [now, ends] = [this.ticks?.at(-1), this.calibration];
    if (now === undefined || !ends) return undefined;
    // A range in the servos never wraps, and may be longer than half a turn.
    const fromClosed = (ticks: number): number =>
      this.isCalibratedInServos ? ticks - ends.closed : offset(ticks, ends.closed);
    return clamp(fromClosed(now) / fromClosed(ends.open), 0, 1);
  }
}

/** The shorter way round, since an encoder's wrap may lie anywhere in a joint's travel. */
function offset(ticks: number, from: number): number {
  return ticks - from - 4096 * Math.round((ticks - from) / 4096);
}
