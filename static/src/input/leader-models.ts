// The leader arms that are known: their shape, and how their angles come over the wire.
import { compose, quaternion, scaled, type Vector } from '../geometry';
import type { Pose } from '../protocol';
import { AstraFrameDecoder } from './astra-frames';
import type { LeaderCalibration } from './leader-calibration';
import { ServoReader, type ServoRegisters, TORQUE_OFF } from './servo-reader';

export const RADIANS_PER_TICK = (2 * Math.PI) / 4096;

/** Gets an arm's readings out of its serial line. */
export interface LeaderReader {
  /** What to send now, if the arm speaks only when asked. */
  request?(nowMs: number): Uint8Array | undefined;
  /** Gives the ticks of all joints and then the gripper, whenever bytes complete a reading. */
  push(bytes: Uint8Array, nowMs: number): number[] | undefined;
  /** Of an arm whose servos keep a calibration. They are known before the first reading. */
  readonly registers?: ServoRegisters[] | undefined;
}

export interface LeaderModel {
  name: string;
  baud: number;
  /** Each joint's axis and a point on it, in the zero pose: x forward, z up. */
  joints: [axis: Vector, through: Vector][];
  tip: Vector;
  /** Turns the servos' torque off, so that a hand can move them. */
  torqueOff: Uint8Array;
  newReader(): LeaderReader;
  /** For a robot's arm that can follow it joint for joint: the kind, and the joints' names. */
  follower?: { kind: string; motors: string[] };
  /** Where every arm of the kind is alike. */
  calibration?: LeaderCalibration;
}

/** The dimensions are those of Athena.urdf in hilookas/astra_controller. */
export const ATHENA: LeaderModel = {
  name: 'Athena',
  baud: 921600,
  joints: [
    [
      [0, 0, -1],
      [0, 0, 0],
    ],
    [
      [0, -1, 0],
      [0, 0, 0.093],
    ],
    [
      [0, -1, 0],
      [0.038, 0, 0.31],
    ],
    [
      [-1, 0, 0],
      [0.266, 0, 0.31],
    ],
    [
      [0, -1, 0],
      [0.266, 0, 0.31],
    ],
    [
      [-1, 0, 0],
      [0.266, 0, 0.31],
    ],
  ],
  tip: [0.386, 0, 0.25],
  // As a long frame. Firmware with short ones passes over the last two bytes, and the other would wait for them.
  torqueOff: Uint8Array.of(0x5a, 0x04, ...Array<number>(16).fill(0)),
  newReader: () => new AstraFrameDecoder(0x03, 7, [16, 18]),
  // The gripper's rack travels 13.5 mm a radian, from 0.3 mm when closed to 8.3 mm when open.
  calibration: {
    zero: Array<number>(6).fill(2048),
    closed: 2048 - 0.3 / 13.5 / RADIANS_PER_TICK,
    open: 2048 - 8.3 / 13.5 / RADIANS_PER_TICK,
  },
};

/** The dimensions are those of the SO-101 in TheRobotStudio/SO-ARM100; the SO-100's links are as long. */
export const SO_101: LeaderModel = {
  name: 'SO-101',
  baud: 1_000_000,
  joints: [
    [
      [0, 0, -1],
      [0, 0, 0],
    ],
    [
      [0, 1, 0],
      [0.0304, 0, 0.1491],
    ],
    [
      [0, 1, 0],
      [0.0584, 0, 0.2617],
    ],
    [
      [0, 1, 0],
      [0.1933, 0, 0.2669],
    ],
    [
      [-1, 0, 0],
      [0, 0, 0.2669],
    ],
  ],
  tip: [0.3525, 0, 0.259],
  torqueOff: TORQUE_OFF,
  newReader: () => new ServoReader(6),
  follower: { kind: 'so', motors: ['shoulder_pan', 'shoulder_lift', 'elbow_flex', 'wrist_flex', 'wrist_roll'] },
};

export function tipPose({ joints, tip }: LeaderModel, angles: number[]): Pose {
  return joints.reduceRight<Pose>(
    (pose, [axis, through], index) => {
      const q = quaternion(scaled(axis, angles[index] ?? 0));
      return compose({ p: through, q }, compose({ p: scaled(through, -1), q: [1, 0, 0, 0] }, pose));
    },
    { p: tip, q: [1, 0, 0, 0] },
  );
}
