import type { Guide } from '../input/guide';
import { ARM_KEYS, CLUTCH_KEY, FORWARD_KEYS, START_KEY, TURN_KEYS } from '../input/keymap';
import { type Side, SIDES } from '../protocol';
import { byId, element, setText } from './dom';
import type { Part } from './parts';
import { keyList } from './widgets';

const CHECK_MS = 10;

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
  const both = (keys: (side: Side) => readonly string[]): [string, Part][] =>
    SIDES.flatMap((side) => keys(side).map((code): [string, Part] => [code, side]));
  const group = (title: string, rows: Parameters<typeof keyList>[0]): HTMLElement =>
    element('div', '', element('h3', '', title), keyList(rows));
  byId('help', HTMLElement).append(
    group('Modes', [
      [['Space', 'Esc'], 'Emergency stop'],
      [['Digit0'], 'Stop'],
      [['Digit1'], 'Arms'],
      [['Backquote'], 'Base', 'base'],
      [['Shift', 'Digit1'], 'Ready pose, then arms'],
      [['Shift', 'Backquote'], 'Tuck the arms, then base', 'base'],
      [['Digit2', 'Digit3', 'Digit4'], 'Raw, smooth, fine'],
      [['KeyR'], 'Reset'],
      [['KeyF'], 'Done'],
      [['Digit5', 'Digit6'], 'Start an episode; next step', 'recording'],
      [['Digit7', 'Digit8'], 'Redo it; discard it', 'recording'],
      [['Digit9'], 'Arm stored motions'],
      [['KeyP'], 'Policy: start pose, run', 'policy'],
      [[START_KEY], 'Connect now'],
    ]),
    group('Moving', [
      [both((side) => ARM_KEYS[side].x), 'Forward, back'],
      [both((side) => ARM_KEYS[side].y), 'Left, right'],
      [both((side) => ARM_KEYS[side].z.toReversed()), 'Down, up'],
      [both((side) => ARM_KEYS[side].gripper.toReversed()), 'Close, open'],
      [both((side) => [side === 'left' ? 'KeyZ' : 'KeyX']), 'Lock a gripper'],
      [['Shift'], 'Turn instead of move'],
      [[CLUTCH_KEY], 'Hold to move the handles freely'],
      [FORWARD_KEYS, 'Lift', 'lift'],
      [[...FORWARD_KEYS, ...TURN_KEYS], 'Drive in base mode', 'base'],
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
      [['ArrowUp'], 'Cross alone: reset'],
      [['ArrowLeft', 'ArrowDown'], 'Cross alone: redo, discard', 'recording'],
      [['ArrowRight'], 'Cross alone: policy', 'policy'],
      [['Start', 'X'], 'Start or save; next step', 'recording'],
    ]),
  );
}

/** Runs a calibration in the guide's dialog. Closing the dialog abandons it, and keeps the old one. */
export async function guided(title: string, calibration: (guide: Guide) => Promise<void>): Promise<void> {
  const [dialog, next] = [byId('guide', HTMLDialogElement), byId('guide-next', HTMLElement)];
  if (dialog.open) return;
  const abandoned = new Error('abandoned');
  async function wait<T>(text: string, withButton: boolean, check: () => T | undefined): Promise<T> {
    setText(byId('guide-text', HTMLElement), text);
    next.hidden = !withButton;
    for (; dialog.open; await new Promise((resolve) => setTimeout(resolve, CHECK_MS))) {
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
