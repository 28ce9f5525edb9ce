import type { Guide } from '../input/guide';
import { ARM_KEYS, CLUTCH_KEY, FORWARD_KEYS, START_KEY, TURN_KEYS } from '../input/keymap';
import { byId, element, setText } from './dom';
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
  const { left, right } = ARM_KEYS;
  const group = (title: string, rows: Parameters<typeof keyList>[0]): HTMLElement =>
    element('div', '', element('h3', '', title), keyList(rows));
  byId('help', HTMLElement).append(
    group('Modes', [
      [['Space', 'Esc'], 'Emergency stop'],
      [['Digit0'], 'Stop'],
      [['Digit1'], 'Arms'],
      [['Backquote'], 'Base'],
      [['Shift', 'Digit1'], 'Ready pose, then arms'],
      [['Shift', 'Backquote'], 'Tuck the arms, then base'],
      [['Digit2', 'Digit3', 'Digit4'], 'Raw, smooth, fine'],
      [['KeyR'], 'Reset'],
      [['KeyF'], 'Done'],
      [[START_KEY], 'Connect now'],
    ]),
    group('Left arm, right arm', [
      [[...left.x, ...right.x], 'Forward, back'],
      [[...left.y, ...right.y], 'Left, right'],
      [[...left.z.toReversed(), ...right.z.toReversed()], 'Down, up'],
      [[...left.gripper.toReversed(), ...right.gripper.toReversed()], 'Close, open'],
      [['KeyZ', 'KeyX'], 'Lock a gripper'],
      [['Shift'], 'Turn instead of move'],
      [[CLUTCH_KEY], 'Hold to move the handles freely'],
      [FORWARD_KEYS, 'Lift, or drive in base mode'],
      [TURN_KEYS, 'Turn in base mode'],
      [['Shift', ...TURN_KEYS], 'Any arrow: look around'],
    ]),
    group('Gamepad', [
      [['A', 'Y', 'B'], 'Arms, base, stop'],
      [['Back'], 'Emergency stop'],
      [['LB', 'RB'], 'Hold for the left or right arm'],
      [['Sticks'], 'Move; rise and turn'],
      [['Cross'], 'Tip and roll'],
      [['LT', 'RT'], 'Open, close'],
      [['LB+RB'], 'Sticks: base or lift; head'],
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
