import type { Wizard } from '../input/wizard';
import { ARM_KEYS, CLUTCH_KEY, FORWARD_KEYS, negativeFirst, TURN_KEYS } from '../input/keymap';
import { type Side, SIDES } from '../protocol';
import { byId, element, setText } from './dom';
import type { Capability } from './capabilities';
import { keyList } from './widgets';

const POLL_MS = 10;

export function closeDialogs(): void {
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
}

export function toggleHelp(): void {
  const help = byId('help', HTMLDialogElement);
  if (help.open) help.close();
  else help.show();
}

export function setUpDialogs(): void {
  for (const close of document.querySelectorAll<HTMLElement>('[data-close]'))
    close.onclick = () => close.closest('dialog')?.close();
  byId('print', HTMLElement).onclick = () => byId('printing', HTMLDialogElement).show();
  byId('help-button', HTMLElement).onclick = toggleHelp;
  const both = (keys: (side: Side) => readonly string[]): [string, Capability][] =>
    SIDES.flatMap((side) => keys(side).map((code): [string, Capability] => [code, side]));
  const group = (title: string, rows: Parameters<typeof keyList>[0]): HTMLElement =>
    element('div', '', element('h3', '', title), keyList(rows));
  byId('help', HTMLElement).append(
    group('Modes', [
      [['Space', 'Esc'], 'Emergency stop'],
      [['teleop_mode_none'], 'Stop'],
      [['teleop_mode_arm'], 'Arms'],
      [['teleop_mode_base'], 'Base', 'base'],
      [['teleop_mode_arm_with_reset'], 'Ready pose, then arms'],
      [['teleop_mode_base_with_reset'], 'Tuck the arms, then base', 'base'],
      [['precise_mode_false', 'precise_mode_true', 'precise_mode_more_precise'], 'Raw, smooth, fine'],
      [['reset'], 'Reset'],
      [['done'], 'Done'],
      [['episode_start', 'next_step'], 'Start an episode; next step', 'recording'],
      [['episode_redo', 'episode_discard'], 'Redo it; discard it', 'recording'],
      [['teleop_mode_motion'], 'Arm stored motions'],
      [['policy_next'], 'Policy: start pose, run', 'policy'],
      [['connect'], 'Connect now'],
    ]),
    group('Moving', [
      [both((side) => ARM_KEYS[side].x), 'Forward, back'],
      [both((side) => ARM_KEYS[side].y), 'Left, right'],
      [both((side) => negativeFirst(ARM_KEYS[side].z)), 'Down, up'],
      [both((side) => negativeFirst(ARM_KEYS[side].gripper)), 'Close, open'],
      [both((side) => [`gripper_lock_${side}`]), 'Lock a gripper'],
      [['Shift'], 'Turn instead of move'],
      [[CLUTCH_KEY], 'Hold to move the handles freely'],
      [FORWARD_KEYS, 'Lift', 'lift'],
      [[...FORWARD_KEYS, ...TURN_KEYS], 'Drive in base mode', 'base'],
      [['Shift', ...TURN_KEYS], 'Drive sideways in base mode', 'lateral'],
      [['Shift', ...TURN_KEYS], 'Any arrow: look around', 'head'],
    ]),
    group('Gamepad', [
      [['A', 'B'], 'Arms, stop'],
      [['Y'], 'Base', 'base'],
      [['Back'], 'Emergency stop'],
      [both((side) => [side === 'left' ? 'LB' : 'RB']), 'Hold to move that arm'],
      [['Sticks'], 'Move; rise and turn'],
      [['Cross'], 'Tip and roll'],
      [['LT', 'RT'], 'Open, close'],
      [['LB+RB'], 'Sticks: base or lift; head', 'base', 'lift', 'head'],
      [['LB+RB', ...TURN_KEYS], 'Cross: drive sideways', 'lateral'],
      [['ArrowUp'], 'Cross alone: reset'],
      [['ArrowLeft', 'ArrowDown'], 'Cross alone: redo, discard', 'recording'],
      [['ArrowRight'], 'Cross alone: policy', 'policy'],
      [['Start', 'X'], 'Start or save; next step', 'recording'],
    ]),
  );
}

/** Runs a calibration in the wizard's dialog. Closing the dialog abandons it, and keeps the old one. */
export async function runWizard(title: string, calibration: (wizard: Wizard) => Promise<void>): Promise<void> {
  const [dialog, next] = [byId('guide', HTMLDialogElement), byId('guide-next', HTMLElement)];
  if (dialog.open) return;
  const abandoned = new Error('abandoned');
  async function wait<T>(text: string, withButton: boolean, check: () => T | undefined): Promise<T> {
    setText(byId('guide-text', HTMLElement), text);
    next.hidden = !withButton;
    for (; dialog.open; await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
      const result = check();
      if (result !== undefined) return result;
    }
    throw abandoned;
  }
  setText(byId('guide-title', HTMLElement), title);
  dialog.show();
  try {
    await calibration({
      until: (text, check) => wait(text, false, check),
      async ask(text) {
        let clicked: true | undefined;
        next.onclick = () => (clicked = true);
        await wait(text, true, () => clicked);
      },
    });
  } catch (error) {
    if (error !== abandoned) throw error;
  } finally {
    dialog.close();
  }
}
