import type { Info, State } from '../protocol';
import { byId, element } from './dom';
import { showOnlyWith } from './capabilities';
import { Gauge } from './widgets';

/** The lift, the base and the pedals. */
export class BodyPanel {
  private readonly lift = new Gauge('Lift');
  private readonly speed = new Gauge('Drive', 0.5);
  private readonly sideways = new Gauge('Slide', 0.5);
  private readonly turn = new Gauge('Turn', 0.5);
  private readonly pedalFills = [0, 1, 2, 3].map(() => element('span', ''));
  private readonly pedals: HTMLElement;

  constructor() {
    const bars = Object.assign(element('div', '', ...this.pedalFills.map((fill) => element('div', 'bar', fill))), {
      id: 'pedal-bars',
    });
    this.pedals = element('div', 'gauge', element('span', 'muted', 'Pedals'), bars);
    this.pedals.hidden = true;
    const precisions = Object.assign(element('div', 'buttons'), {
      id: 'precisions',
      role: 'group',
      ariaLabel: 'Precision',
    });
    byId('body', HTMLElement).append(
      showOnlyWith(this.lift.root, 'lift'),
      showOnlyWith(this.speed.root, 'base'),
      showOnlyWith(this.sideways.root, 'lateral'),
      showOnlyWith(this.turn.root, 'base'),
      this.pedals,
      precisions,
    );
  }

  show({ lift, base }: State, info: Info, pedals: number[] | undefined): void {
    if (info.lift) this.lift.show((lift - info.lift.min) / (info.lift.max - info.lift.min), `${lift.toFixed(2)} m`);
    if (info.base) {
      this.speed.show(0.5 + base.linear / info.base.linear / 2, `${base.linear.toFixed(2)} m/s`);
      if (base.lateral !== undefined)
        this.sideways.show(0.5 - base.lateral / info.base.lateral / 2, `${Math.abs(base.lateral).toFixed(2)} m/s`);
      this.turn.show(
        0.5 - base.angular / info.base.angular / 2,
        `${Math.abs((180 * base.angular) / Math.PI).toFixed(0)} °/s`,
      );
    }
    this.pedals.hidden = !pedals;
    this.pedalFills.forEach((fill, index) => (fill.style.width = `${100 * (pedals?.[index] ?? 0)}%`));
  }
}
