import type { Request, State } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { byId, element, setText } from './dom';
import { button, clockTime, shortcutButton } from './widgets';

/** The library of stored motions, and the recording of a clip for it. */
export class MotionsPanel {
  private readonly arm;
  private readonly reload;
  private readonly record;
  private readonly playing = element('span', 'muted');
  private readonly list = element('div', 'buttons grow');
  private readonly clip;
  private readonly clipTime = element('span', 'warning');
  private names = '';

  constructor(
    perform: (shortcut: Shortcut) => void,
    private readonly send: (request: Request) => void,
  ) {
    this.arm = shortcutButton('Arm motions', 'teleop_mode_motion', perform);
    this.reload = button('Reload', () => perform('motions_reload'));
    this.record = button('Record a clip', () => perform('clip_start'));
    const name = Object.assign(element('input', ''), {
      type: 'text',
      placeholder: 'Its name',
      ariaLabel: 'Name of the clip',
      required: true,
      maxLength: 40,
    });
    const discard = button('Discard', () => perform('clip_discard'));
    discard.type = 'button';
    this.clip = element('form', 'buttons', this.clipTime, name, element('button', 'primary', 'Save clip'), discard);
    this.clip.onsubmit = (event) => {
      event.preventDefault();
      send({ type: 'clip_save', name: name.value.trim() });
      // A field that keeps the focus would keep the keys.
      name.blur();
    };
    byId('motions', HTMLElement).append(
      element('p', 'spread', this.arm, this.playing, this.reload),
      this.list,
      element('div', 'buttons', this.record, this.clip),
    );
  }

  show({ motions, mode, seat, emergencyStop }: State): void {
    const { names, playing, progress, next, clipSeconds } = motions;
    if (names.join() !== this.names) {
      this.names = names.join();
      this.list.replaceChildren(...names.map((name) => button(name, () => this.send({ type: 'motion', name }))));
    }
    const away = seat.operator !== 'you';
    this.list.querySelectorAll('button').forEach((motion, index) => {
      motion.disabled = away || mode !== 'motion';
      motion.ariaPressed = String(names[index] === playing);
    });
    this.arm.disabled = away || emergencyStop;
    this.arm.ariaPressed = String(mode === 'motion');
    this.reload.disabled = this.record.disabled = away;
    const idle = mode === 'motion' ? 'Choose a motion.' : 'Nothing plays until armed.';
    const doing = progress ? `${playing ?? ''}: ${Math.round(100 * progress)} %` : `Approaching ${playing ?? ''}`;
    setText(this.playing, playing ? `${doing}${next ? `, then ${next}` : ''}` : idle);
    this.record.hidden = clipSeconds !== null;
    this.clip.hidden = clipSeconds === null;
    setText(this.clipTime, `Clip ${clockTime(clipSeconds ?? 0)}`);
  }
}
