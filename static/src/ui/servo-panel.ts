import type { ServoState, State } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { byId, element, setText } from './dom';
import { button } from './widgets';

interface Row {
  root: HTMLElement;
  cells: HTMLElement[];
}

/** Each servo's load and temperature, the leaders on the daemon's host, and the way to switch the motors off. */
export class ServoPanel {
  private readonly root = byId('servos', HTMLElement);
  private readonly summary = element('span', 'muted');
  private readonly remarks = element('p', 'muted');
  private readonly list = element('div', 'servo-list grow');
  private readonly park;
  private readonly relax;
  private rows: Row[] = [];

  constructor(
    perform: (shortcut: Shortcut) => void,
    private readonly onAppeared: () => void,
  ) {
    const dialog = byId('relaxing', HTMLDialogElement);
    this.park = button('Park', () => perform('park'));
    this.relax = button('Relax…', () => dialog.show());
    byId('relax', HTMLElement).onclick = () => {
      dialog.close();
      perform('relax');
    };
    this.root.append(
      element('p', 'spread', this.summary, element('span', 'buttons', this.park, this.relax)),
      this.list,
      this.remarks,
    );
  }

  show({ servos, leaders, seat, mode, emergencyStop }: State): void {
    const isAbsent = !servos && leaders.length === 0;
    if (this.root.hasAttribute('data-absent') !== isAbsent) {
      this.root.toggleAttribute('data-absent', isAbsent);
      this.onAppeared();
    }
    const each = servos?.each ?? [];
    const isOn = each.some(({ torque }) => torque);
    this.park.hidden = this.relax.hidden = !servos;
    this.park.disabled = seat.operator !== 'you' || emergencyStop || each.length === 0;
    this.relax.disabled = seat.operator !== 'you' || mode !== 'none' || !isOn;
    this.relax.title = mode === 'none' ? '' : 'Stop the robot first';
    setText(this.summary, servos ? summarize(each, isOn) : '');
    const named = leaders.length > 1;
    const remarks = leaders.map(({ side, problem }) => problem ?? `The ${named ? `${side} ` : ''}leader is ready`);
    if (servos?.note) remarks.push(servos.note);
    setText(this.remarks, remarks.map((remark) => `${remark}.`).join(' '));
    this.remarks.className = servos?.note || leaders.some(({ problem }) => problem) ? 'warning' : 'muted';
    this.showRows(each);
  }

  private showRows(each: ServoState[]): void {
    if (this.rows.length !== each.length) {
      this.rows = each.map(() => {
        const cells = [element('span', ''), element('span', ''), element('span', '')];
        return { root: element('div', '', ...cells), cells };
      });
      this.list.replaceChildren(...this.rows.map(({ root }) => root));
    }
    const isPair = new Set(each.map(({ side }) => side)).size > 1;
    each.forEach(({ side, name, torque, load, celsius, warning }, index) => {
      const row = this.rows[index];
      if (!row) return;
      row.root.className = warning ? 'warning' : '';
      const texts = [
        isPair ? `${side} ${name}` : name,
        torque ? `${Math.round(100 * load)} %` : 'off',
        `${celsius} °C`,
      ];
      row.cells.forEach((cell, column) => setText(cell, texts[column] ?? ''));
    });
  }
}

function summarize(each: ServoState[], isOn: boolean): string {
  if (each.length === 0) return 'The servos do not answer.';
  const volts = Math.min(...each.map((servo) => servo.volts)).toFixed(1);
  return `${isOn ? 'Motors on' : 'Motors off until the first move'}, ${volts} V.`;
}
