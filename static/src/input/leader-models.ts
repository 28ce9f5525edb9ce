// The leader arms that are known: their shape, and how their angles come over the wire.
import { compose, quaternion, scaled, type Vector } from '../geometry';
import type { Pose } from '../protocol';
import { AstraFrameDecoder } from './astra-frames';

export const RADIANS_PER_TICK = (2 * Math.PI) / 4096;

/** The ticks of each joint in the zero pose, and the gripper's at its two ends. */
export interface LeaderCalibration {
  zero: number[];
  open: number;
  closed: number;
}

export interface LeaderModel {
  name: string;
  baud: number;
  /** Each joint's axis and a point on it, in the zero pose: x forward, z up. */
  joints: [axis: Vector, through: Vector][];
  tip: Vector;
  /** Turns the servos' torque off, so that a hand can move them. */
  torqueOff: Uint8Array;
  /** Sent over and over, if the arm speaks only when asked. */
  request?: Uint8Array;
  /** Gives the ticks of all joints and then the gripper, whenever bytes complete a reading. */
  newDecoder(): (bytes: Uint8Array) => number[] | undefined;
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
  torqueOff: Uint8Array.of(0x5a, 0x04, ...Array<number>(14).fill(0)),
  newDecoder() {
    const frames = new AstraFrameDecoder(0x03, 7);
    return (bytes) => frames.push(bytes, performance.now());
  },
  // The gripper's rack travels 13.5 mm a radian, from 0.3 mm when closed to 8.3 mm when open.
  calibration: {
    zero: Array<number>(6).fill(2048),
    closed: 2048 - 0.3 / 13.5 / RADIANS_PER_TICK,
    open: 2048 - 8.3 / 13.5 / RADIANS_PER_TICK,
  },
};

const SERVOS = [1, 2, 3, 4, 5, 6];
const checksum = (bytes: number[]): number => ~bytes.reduce((sum, byte) => sum + byte) & 0xff;
const packet = (body: number[]): Uint8Array => Uint8Array.of(0xff, 0xff, ...body, checksum(body));
/** A write of zero to Torque_Enable, at address 40, of all servos. */
const TORQUE_OFF = [0xfe, 4, 0x03, 40, 0];
/** A sync read of Present_Position, two bytes at address 56, from all servos. */
const READ_POSITIONS = [0xfe, SERVOS.length + 4, 0x82, 56, 2, ...SERVOS];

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
  torqueOff: packet(TORQUE_OFF),
  request: packet(READ_POSITIONS),
  newDecoder() {
    let buffer: number[] = [];
    let ticks: number[] = [];
    return (bytes) => {
      let newest: number[] | undefined;
      for (buffer.push(...bytes); buffer.length >= 8;) {
        const [first, second, id = 0, length, , low = 0, high = 0, sum] = buffer;
        const isReply = first === 0xff && second === 0xff && length === 4 && sum === checksum(buffer.slice(2, 7));
        buffer = buffer.slice(isReply ? 8 : 1);
        if (!isReply) continue;
        // Only a round in which every servo answered is a pose. The top bit is the sign.
        if (id === 1) ticks = [];
        if (id === ticks.length + 1) ticks.push((high & 0x80 ? -1 : 1) * (256 * (high & 0x7f) + low));
        if (id === SERVOS.length && ticks.length === SERVOS.length) newest = ticks;
      }
      return newest;
    };
  },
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
