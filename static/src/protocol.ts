// The messages between page and daemon. docs/protocols.md describes them.

export const SIDES = ['left', 'right'] as const;
export type Side = (typeof SIDES)[number];

/** Wherever Astra writes "percise", the daemon takes the right spelling too. */
export type Command =
  | 'teleop_mode_none'
  | 'teleop_mode_arm'
  | 'teleop_mode_base'
  | 'teleop_mode_arm_with_reset'
  | 'teleop_mode_base_with_reset'
  | 'precise_mode_false'
  | 'precise_mode_true'
  | 'precise_mode_more_precise'
  | `gripper_lock_${Side}`
  | 'reset'
  | 'done'
  | 'emergency_stop'
  | 'emergency_release';

export type Mode = 'none' | 'homing' | 'arm' | 'base';
export type Precision = 'raw' | 'precise' | 'more_precise';

export interface Pose {
  p: [number, number, number];
  q: [number, number, number, number];
}

export interface ArmState {
  activity: 'holding' | 'following' | 'at_limit';
  gripper: number;
  lock: 'unlocked' | 'locked' | 'ready_to_unlock';
  pose: Pose | null;
}

export interface CameraState {
  name: string;
  fps: number;
  problem: string | null;
}

export interface State {
  mode: Mode;
  precision: Precision;
  emergencyStop: boolean;
  stopReason: string | null;
  robotProblem: string | null;
  lift: number;
  base: { linear: number; angular: number };
  arms: Partial<Record<Side, ArmState>>;
  cameras: CameraState[];
  /** The tracked handles, in the webcam's frame. */
  hands: Partial<Record<Side, Pose>>;
}

/** Each hand's marker ids, and a handle's width in marker edges. */
export type Handles = Record<Side, number[]> & { span: number };

export interface Info {
  robot: string;
  simulated: boolean;
  role: 'operator' | 'viewer';
  cameras: string[];
  arms: Side[];
  lift: { min: number; max: number };
  handles: Handles;
  base: { linear: number; angular: number };
}

/** Fractions of full speed. An arm has travel along x, y and z, turns about them, and its gripper. */
export interface Jog {
  left: number[];
  right: number[];
  lift: number;
  base: number[];
}

/** Camera matrix, distortion, eight coordinates for each marker, and the markers' ids. */
export type HandMessage = [number[], number[], number[][], number[]];

/** `t` is in seconds, on a clock of the page's that never steps. */
export type Input = ({ type: 'jog'; t: number } & Jog) | { type: 'hand'; t: number; data: HandMessage };
