import { load, save } from './calibration-store';
import type { ServoRegisters } from './servo-reader';

const MAX_TICKS = 4095;
/** It turns all the way round, so LeRobot gives it the whole range. */
const WRIST_ROLL = 4;

/** The ticks of each joint in the zero pose, and the gripper's at its two ends. */
export interface LeaderCalibration {
  zero: number[];
  open: number;
  closed: number;
}

/** `offsets` are the servos' homing offsets, under which the ticks were read. Early calibrations lack them. */
type Stored = LeaderCalibration & { offsets?: number[] };

/** LeRobot's: zero is the middle of each joint's range. None while a joint has a new servo's range, or no range. */
export function calibrationInServos(registers: ServoRegisters[]): LeaderCalibration | undefined {
  const gripper = registers.at(-1);
  const isSwept = ({ min, max }: ServoRegisters, joint: number): boolean =>
    min >= 0 && min < max && max <= MAX_TICKS && (max - min < MAX_TICKS || joint === WRIST_ROLL);
  return gripper && registers.every(isSwept)
    ? { zero: registers.slice(0, -1).map(({ min, max }) => (min + max) / 2), closed: gripper.min, open: gripper.max }
    : undefined;
}

export function saveCalibration(name: string, calibration: LeaderCalibration, registers: ServoRegisters[]): void {
  save(name, { ...calibration, offsets: registers.map(({ offset }) => offset) });
}

/** The browser's own. A servo subtracts its offset from what it reports, so the ticks move with a change in that. */
export function loadCalibration(name: string, registers: ServoRegisters[]): LeaderCalibration | undefined {
  const stored = load<Stored>(
    name,
    ({ zero, open, closed }) => zero?.length === registers.length - 1 && open !== closed,
  );
  if (!stored) return undefined;
  try {
    if (!stored.offsets) saveCalibration(name, stored, registers);
  } catch {
    // Storage is full. The calibration still holds until the offsets change.
  }
  const moved = (ticks: number, servo: number): number => {
    const offset = registers[servo]?.offset ?? 0;
    return ticks + (stored.offsets?.[servo] ?? offset) - offset;
  };
  const gripper = registers.length - 1;
  return { zero: stored.zero.map(moved), open: moved(stored.open, gripper), closed: moved(stored.closed, gripper) };
}
