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
  | 'park'
  | 'done'
  | 'emergency_stop'
  | 'teleop_mode_motion'
  | 'policy_home'
  | 'policy_run'
  | 'policy_preview_on'
  | 'policy_preview_off';

export const PLAIN_REQUESTS = [
  'episode_start',
  'episode_discard',
  'episode_redo',
  'next_step',
  'clip_start',
  'clip_discard',
  'motions_reload',
  'relax',
] as const;
export type PlainRequest = (typeof PLAIN_REQUESTS)[number];

export type Request =
  | { type: PlainRequest }
  | { type: 'task'; text: string; steps: string[] }
  | { type: 'motion' | 'clip_save'; name: string };

export interface Task {
  text: string;
  steps: string[];
  step: number;
}

export interface RecordingState {
  episodes: number;
  seconds: number;
  freeBytes: number;
  problem: string | null;
  /** The one that is being recorded. */
  episode: { seconds: number; repeats: number; gaps: number } | null;
}

/** Times are in seconds. */
export interface PolicyState {
  stage: 'idle' | 'homing' | 'ready' | 'running' | 'taken_over';
  problem: string | null;
  previewing: boolean;
  inference: number;
  buffered: number;
  preview: Partial<Record<Side, Pose[]>>;
}

export interface MotionsState {
  names: string[];
  playing: string | null;
  progress: number;
  next: string | null;
  clipSeconds: number | null;
}

export type Mode = 'none' | 'homing' | 'arm' | 'base' | 'policy' | 'motion';
export type Precision = 'raw' | 'precise' | 'more_precise';

export interface Pose {
  p: [number, number, number];
  q: [number, number, number, number];
}

export interface ArmState {
  activity: 'holding' | 'following' | 'closing_gap' | 'at_limit' | 'out_of_reach';
  gripper: number;
  lock: 'unlocked' | 'locked' | 'ready_to_unlock';
  /** A pedal or a trigger is passed over until it comes to the present opening. */
  gripperKept: boolean;
  pose: Pose | null;
  goal: Pose | null;
  /** Where the operator's webcam stands in the base frame, while a handle leads the arm. */
  webcam: Pose | null;
}

export interface CameraState {
  name: string;
  fps: number;
  problem: string | null;
}

type Party = 'you' | 'other' | 'nobody';
export type SeatCommand = 'request' | 'release' | 'dismiss';

export interface ServoState {
  side: Side;
  name: string;
  torque: boolean;
  /** The share of its full torque. */
  load: number;
  celsius: number;
  volts: number;
  warning: string | null;
}

export interface ServosState {
  /** Why the robot cannot run until the wizard has set it up. */
  needsSetup: string | null;
  note: string | null;
  each: ServoState[];
}

export interface State {
  mode: Mode;
  precision: Precision;
  emergencyStop: boolean;
  stopReason: string | null;
  robotProblem: string | null;
  /** Motion is held, because the operator's page has said that its video is old. */
  blind: boolean;
  task: Task;
  recording?: RecordingState;
  policy?: PolicyState;
  motions: MotionsState;
  lift: number;
  base: { linear: number; angular: number; lateral?: number };
  arms: Partial<Record<Side, ArmState>>;
  servos?: ServosState;
  /** The leader arms on the daemon's host. */
  leaders: { side: Side; problem: string | null }[];
  cameras: CameraState[];
  joints: Partial<Record<string, number>>;
  seat: { operator: Party; asker: Party; viewers: number };
  /** The tracked handles, in the webcam's frame. */
  hands: Partial<Record<Side, Pose>>;
}

/** Each hand's marker ids, and a handle's width in marker edges. */
export type Handles = Record<Side, number[]> & { span: number };

/** The robot's URDF. A joint stands at `multiplier` times the state's joint named `value`, plus `offset`. */
export interface Model {
  root: string;
  joints: {
    parent: string;
    child: string;
    origin: Pose;
    axis: Pose['p'];
    slides: boolean;
    value: string;
    multiplier: number;
    offset: number;
  }[];
  solids: { link: string; shape: 'box' | 'cylinder' | 'sphere'; pose: Pose; size: Pose['p']; rgb: number }[];
  /** The fingers point along the hand's x, whatever the tool's axes are. */
  toolFromHand: Partial<Record<Side, Pose>>;
}

export interface Info {
  model: Model;
  robot: string;
  simulated: boolean;
  role: 'operator' | 'viewer';
  cameras: string[];
  arms: Side[];

  handles: Handles;
  /** STUN and TURN servers, with credentials for one connection. */
  iceServers: RTCIceServer[];
  lift?: { min: number; max: number };
  base?: { linear: number; lateral: number; angular: number };
  head: boolean;
  recording: boolean;
  policy: boolean;
  /** Whether an operator can open the set-up wizard. */
  setup: boolean;
}

/** Fractions of full speed. An arm has travel along x, y and z, turns about them, and its gripper. */
export interface Jog {
  left: number[];
  right: number[];
  lift: number[];
  base: number[];
  head: number[];
  /** The base's speed to the left. */
  lateral: number[];
}

/** A device that knows its own pose. `hold` changes each time that it takes hold anew. */
export interface DevicePose {
  pose: Pose | null;
  axes: 'own' | 'base';
  hold: number;
  gripper: number;
  /** A leader arm's radians by its motors' names, which a robot's arm of that `kind` follows instead of the pose. */
  joints?: Record<string, number>;
  kind?: string;
}

/** Camera matrix, distortion, eight coordinates for each marker, and the markers' ids. */
export type HandMessage = [number[], number[], number[][], number[]];

/** `t` is in seconds, on a clock of the page's that never steps. */
export type Input =
  | ({ type: 'jog'; t: number; lift: number; lateral: number } & Omit<Jog, 'lift' | 'lateral'>)
  | ({ type: 'lead'; t: number } & Partial<Record<Side, DevicePose>>)
  | { type: 'sight'; current: boolean }
  | { type: 'hand'; t: number; data: HandMessage; clutch?: boolean };
