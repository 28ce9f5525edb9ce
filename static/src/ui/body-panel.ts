import { FORWARD_KEYS, TURN_KEYS } from '../input/keymap';
import type { Info, State } from '../protocol';
import { byId } from './dom';
import { Gauge, keyList } from './widgets';

/** The lift and the base. */
export class BodyPanel {
  private readonly lift = new Gauge('Lift');
  private readonly speed = new Gauge('Drive', 0.5);
  private readonly turn = new Gauge('Turn', 0.5);

  constructor() {
    byId('body', HTMLElement).append(
      this.lift.root,
      this.speed.root,
      this.turn.root,
      keyList([
        [FORWARD_KEYS, 'lift, or drive in base mode'],
        [TURN_KEYS, 'turn in base mode'],
      ]),
    );
  }

  show({ lift, base }: State, info: Info): void {
    this.lift.show((lift - info.lift.min) / (info.lift.max - info.lift.min), `${lift.toFixed(2)} m`);
    this.speed.show(0.5 + base.linear / info.base.linear / 2, `${base.linear.toFixed(2)} m/s`);
    this.turn.show(
      0.5 - base.angular / info.base.angular / 2,
      `${Math.abs((180 * base.angular) / Math.PI).toFixed(0)} °/s`,
    );
  }
}
