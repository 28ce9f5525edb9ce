// What GET /setup/state answers.
import type { Model } from '../protocol';

export interface RobotStep {
  step: 'robot';
  robots: { name: string; title: string; text: string; chosen: boolean }[];
  leaders: boolean;
}

export interface PortsStep {
  step: 'ports';
  /** The arms that are looked for. */
  arms: string[];
  ports: {
    port: string;
    title: string;
    /** Whether it has the chip of a servo board. */
    likely: boolean;
    status: 'unasked' | 'ready' | 'incomplete' | 'unusable';
    text: string;
    /** The arm that it was found to be. */
    arm: string | null;
  }[];
  /** What is still missing; null once the user may go on. */
  lacking: string | null;
}

export interface IdsStep {
  step: 'ids';
  servos: { id: number; title: string; done: boolean }[];
  next: number | null;
}

export interface IdentifyStep {
  step: 'identify';
  arm: string;
  stiff: number;
  hint: string;
}

interface ArmStep {
  arm: string;
  note: string;
}

export interface ChoiceStep extends ArmStep {
  step: 'choice';
  file: string;
  servosUsable: boolean;
  fileUsable: boolean;
  differences: { title: string; servos: string; file: string }[];
}

export interface JointsStep extends ArmStep {
  step: 'middle' | 'sweep' | 'directions';
  /** An SO-100's or SO-101's follower or leader, or an arm of the user's own profile. */
  kind: 'follower' | 'leader' | 'other';
  model: Model;
  stiff: boolean;
  joints: { name: string; title: string; reversed: boolean }[];
}

export interface CamerasStep {
  step: 'cameras';
  names: string[];
  cameras: { number: number; title: string; problem: string | null; name: string | null; rotation: number }[];
}

export interface SaveStep {
  step: 'save';
  rows: { title: string; text: string }[];
  /** The calibration's names in LeRobot. One that the user's own settings give is fixed. */
  ids: { key: string; flag: string; value: string; fixed: boolean }[];
  overridden: string[];
}

/** What changes all the time. A bar's numbers are fractions of its length. */
export interface Live {
  pose: Record<string, number>;
  bars: Partial<Record<string, { at: number; from: number; to: number; text: string; done: boolean }>>;
}

export type Step =
  | { step: 'closed' | 'starting' | 'failed' }
  | RobotStep
  | PortsStep
  | IdsStep
  | IdentifyStep
  | ChoiceStep
  | JointsStep
  | CamerasStep
  | SaveStep;

export type SetupState = Step & { problem?: string | null; live?: Live };

/** An action that needs the user's word answers with this, and is sent again with `key` among its `confirmed`. */
export interface Question {
  key: string;
  text: string;
  yes: string;
}

export type Act = (action: string, body?: Record<string, unknown>) => void;
