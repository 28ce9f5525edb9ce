import type { Command, State } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { byId } from './dom';
import { showOnlyWith } from './capabilities';
import { shortcutButton } from './widgets';

type Choice = State['mode'] | State['precision'];

/** The last is the mode or the precision in which the button shows as pressed. */
const BUTTONS: [group: string, label: string, command: Command, pressedIn?: Choice][] = [
  ['modes', 'Stop', 'teleop_mode_none', 'none'],
  ['modes', 'Arms', 'teleop_mode_arm', 'arm'],
  ['modes', 'Base', 'teleop_mode_base', 'base'],
  ['tasks', 'Reset', 'reset'],
  ['tasks', 'Done', 'done'],
  ['precisions', 'Raw', 'precise_mode_false', 'raw'],
  ['precisions', 'Smooth', 'precise_mode_true', 'precise'],
  ['precisions', 'Fine', 'precise_mode_more_precise', 'more_precise'],
];

export class CommandButtons {
  private readonly buttons;

  constructor(perform: (shortcut: Shortcut) => void) {
    this.buttons = BUTTONS.map(([group, label, command, pressedIn]) => {
      const root = shortcutButton(label, command, perform);
      if (command === 'teleop_mode_base') showOnlyWith(root, 'base');
      byId(group, HTMLElement).append(root);
      return { root, pressedIn };
    });
  }

  show(state: State | undefined): void {
    for (const { root, pressedIn } of this.buttons) {
      root.disabled = state?.seat.operator !== 'you' || state.emergencyStop;
      if (pressedIn) root.ariaPressed = String(state?.mode === pressedIn || state?.precision === pressedIn);
    }
  }
}
