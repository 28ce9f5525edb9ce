// Keys that drive go by their position (KeyboardEvent.code), so the same fingers work on every layout.
// Commands go by the character that is typed.
import type { Side } from '../protocol';
import type { Shortcut } from '../shortcuts';

export interface CommandKey {
  character: string;
  /** Its position on a US keyboard, which stands in where the character is missing or lies on a driving key. */
  code: string;
  /** Stands in where the key at `code` types another command's character. */
  spare?: string;
}

/** Up to `done`, they are the original page's. */
export const COMMAND_KEYS = {
  teleop_mode_none: { character: '0', code: 'Digit0' },
  teleop_mode_arm: { character: '1', code: 'Digit1' },
  teleop_mode_base: { character: '`', code: 'Backquote', spare: 'Backslash' },
  precise_mode_false: { character: '2', code: 'Digit2' },
  precise_mode_true: { character: '3', code: 'Digit3' },
  precise_mode_more_precise: { character: '4', code: 'Digit4' },
  gripper_lock_left: { character: 'z', code: 'KeyZ', spare: 'Comma' },
  gripper_lock_right: { character: 'x', code: 'KeyX', spare: 'Period' },
  reset: { character: 'r', code: 'KeyR', spare: 'KeyG' },
  connect: { character: 't', code: 'KeyT', spare: 'KeyY' },
  done: { character: 'f', code: 'KeyF', spare: 'KeyH' },
  episode_start: { character: '5', code: 'Digit5' },
  next_step: { character: '6', code: 'Digit6' },
  episode_redo: { character: '7', code: 'Digit7' },
  episode_discard: { character: '8', code: 'Digit8' },
  teleop_mode_motion: { character: '9', code: 'Digit9' },
  policy_next: { character: 'p', code: 'KeyP', spare: 'BracketLeft' },
} satisfies Partial<Record<Shortcut | 'connect', CommandKey>>;

/** Their positions count with Shift. */
export const SHIFTED_COMMAND_KEYS = {
  teleop_mode_arm_with_reset: { character: '!', code: 'Digit1' },
  teleop_mode_base_with_reset: { character: '~', code: 'Backquote', spare: 'Backslash' },
  help: { character: '?', code: 'Slash' },
} satisfies Partial<Record<Shortcut | 'help', CommandKey>>;

export type KeyCommand = keyof typeof COMMAND_KEYS | keyof typeof SHIFTED_COMMAND_KEYS;

export const CLUTCH_KEY = 'KeyB';

/** The key for the positive direction, then that for the negative one. */
export type Pair = readonly [string, string];

export const ARM_KEYS: Record<Side, { x: Pair; y: Pair; z: Pair; gripper: Pair }> = {
  left: { x: ['KeyW', 'KeyS'], y: ['KeyA', 'KeyD'], z: ['KeyE', 'KeyQ'], gripper: ['KeyV', 'KeyC'] },
  right: { x: ['KeyI', 'KeyK'], y: ['KeyJ', 'KeyL'], z: ['KeyO', 'KeyU'], gripper: ['KeyM', 'KeyN'] },
};

/** Like the pedals, these drive in base mode and work the lift in arm mode. */
export const FORWARD_KEYS: Pair = ['ArrowUp', 'ArrowDown'];
export const TURN_KEYS: Pair = ['ArrowLeft', 'ArrowRight'];

export const DRIVING_KEYS: ReadonlySet<string> = new Set([
  CLUTCH_KEY,
  ...FORWARD_KEYS,
  ...TURN_KEYS,
  ...Object.values(ARM_KEYS).flatMap((arm) => Object.values(arm).flat()),
]);

export function negativeFirst([positive, negative]: Pair): Pair {
  return [negative, positive];
}
