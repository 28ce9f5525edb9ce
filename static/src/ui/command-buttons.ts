import type { Command, State } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { byId } from './dom';
import { showOnlyWith } from './capabilities';
import { shortcutButton } from './widgets';

interface Button {
  group: string;
  label: string;
  command: Command;
  isOn?: (state: State) => boolean;
}

const BUTTONS: Button[] = [
  { group: 'modes', label: 'Stop', command: 'teleop_mode_none', isOn: ({ mode }) => mode === 'none' },
  { group: 'modes', label: 'Arms', command: 'teleop_mode_arm', isOn: ({ mode }) => mode === 'arm' },
  { group: 'modes', label: 'Base', command: 'teleop_mode_base', isOn: ({ mode }) => mode === 'base' },
  { group: 'tasks', label: 'Reset', command: 'reset' },
  { group: 'tasks', label: 'Done', command: 'done' },
  { group: 'precisions', label: 'Raw', command: 'precise_mode_false', isOn: ({ precision }) => precision === 'raw' },
  {
    group: 'precisions',
    label: 'Smooth',
    command: 'precise_mode_true',
    isOn: ({ precision }) => precision === 'precise',
  },
  {
    group: 'precisions',
    label: 'Fine',
    command: 'precise_mode_more_precise',
    isOn: ({ precision }) => precision === 'more_precise',
  },
];

export class CommandButtons {
  private readonly buttons: (Button & { root: HTMLButtonElement })[];

  constructor(perform: (shortcut: Shortcut) => void) {
    this.buttons = BUTTONS.map((button) => {
      const root = shortcutButton(button.label, button.command, perform);
      if (button.command === 'teleop_mode_base') showOnlyWith(root, 'base');
      byId(button.group, HTMLElement).append(root);
      return { ...button, root };
    });
  }

  show(state: State | undefined): void {
    for (const { root, isOn } of this.buttons) {
      root.disabled = state?.seat.operator !== 'you' || state.emergencyStop;
      if (isOn) root.ariaPressed = String(state !== undefined && isOn(state));
    }
  }
}
