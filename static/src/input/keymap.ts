// Keys go by their position (KeyboardEvent.code), so the same fingers work on every layout.
import type { Command, Side } from '../protocol';
import type { Shortcut } from '../shortcuts';

/** Up to `done`, they are the original page's. */
export const COMMAND_KEYS: Readonly<Record<string, Shortcut>> = {
  Digit0: 'teleop_mode_none',
  Numpad0: 'teleop_mode_none',
  Digit1: 'teleop_mode_arm',
  Backquote: 'teleop_mode_base',
  Digit2: 'precise_mode_false',
  Digit3: 'precise_mode_true',
  Digit4: 'precise_mode_more_precise',
  KeyZ: 'gripper_lock_left',
  KeyX: 'gripper_lock_right',
  KeyR: 'reset',
  KeyF: 'done',
  Digit5: 'episode_start',
  Digit6: 'next_step',
  Digit7: 'episode_redo',
  Digit8: 'episode_discard',
  Digit9: 'teleop_mode_motion',
  KeyP: 'policy_next',
};

export const SHIFTED_COMMAND_KEYS: Readonly<Record<string, Command>> = {
  Digit1: 'teleop_mode_arm_with_reset',
  Backquote: 'teleop_mode_base_with_reset',
};

export const START_KEY = 'KeyT';
export const CLUTCH_KEY = 'KeyB';
export const EMERGENCY_KEYS = ['Space', 'Escape'];

/** The key for the positive direction, then that for the negative one. */
export type Pair = readonly [string, string];

export const ARM_KEYS: Record<Side, { x: Pair; y: Pair; z: Pair; gripper: Pair }> = {
  left: { x: ['KeyW', 'KeyS'], y: ['KeyA', 'KeyD'], z: ['KeyE', 'KeyQ'], gripper: ['KeyV', 'KeyC'] },
  right: { x: ['KeyI', 'KeyK'], y: ['KeyJ', 'KeyL'], z: ['KeyO', 'KeyU'], gripper: ['KeyM', 'KeyN'] },
};

/** Like the pedals, these drive in base mode and work the lift in arm mode. */
export const FORWARD_KEYS: Pair = ['ArrowUp', 'ArrowDown'];
export const TURN_KEYS: Pair = ['ArrowLeft', 'ArrowRight'];

const LABELS: Readonly<Record<string, string>> = {
  Backquote: '`',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
};

let layout: ReadonlyMap<string, string> | undefined;

/** Learns what is printed on this keyboard's keys, where the browser tells. */
export async function loadLayout(): Promise<void> {
  const { keyboard } = navigator as { keyboard?: { getLayoutMap(): Promise<ReadonlyMap<string, string>> } };
  layout = await keyboard?.getLayoutMap().catch(() => undefined);
}

export function keyLabel(code: string): string {
  // The digits are printed on their keys even where they need Shift.
  const printed = code.startsWith('Digit') ? undefined : layout?.get(code)?.toUpperCase();
  return printed ?? LABELS[code] ?? code.replace(/^(Key|Digit)/, '');
}
