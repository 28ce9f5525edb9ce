import { ARM_KEYS, negativeFirst } from '../input/keymap';
import type { ArmState, ServoState, Side } from '../protocol';
import { byId, element, setText } from './dom';
import { showOnlyWith } from './capabilities';
import { Gauge, keyList } from './widgets';

const ACTIVITIES = {
  holding: 'Holding',
  following: 'Following',
  closing_gap: 'Moving to the leader',
  at_limit: 'At a limit',
  out_of_reach: 'Out of reach',
};
const LOCKS = { locked: 'Locked', ready_to_unlock: 'Unlocking' };

export class ArmPanel {
  private readonly root: HTMLElement;
  private readonly title = element('span', '');
  private readonly activity = element('span', 'activity');
  private readonly gripper = new Gauge('Gripper');
  private readonly servos = new Gauge('Servos');

  constructor(private readonly side: Side) {
    const keys = ARM_KEYS[side];
    this.root = element(
      'section',
      `panel arm ${side}`,
      element('h2', '', this.title, this.activity),
      this.gripper.root,
      this.servos.root,
      keyList([
        [keys.x, 'fore, back'],
        [keys.y, 'left, right'],
        [negativeFirst(keys.z), 'down, up'],
        [negativeFirst(keys.gripper), 'grip, open'],
      ]),
    );
    this.servos.root.hidden = true;
    this.servos.root.classList.add('servos');
    this.servos.root.title = 'The highest load and temperature. The tab Servos has them all';
    byId(`${side}-arm`, HTMLElement).append(showOnlyWith(this.root, side));
  }

  set isAlone(alone: boolean) {
    setText(this.title, alone ? 'Arm' : this.side === 'left' ? 'Left arm' : 'Right arm');
  }

  showServos(all: ServoState[]): void {
    const own = all.filter(({ side }) => side === this.side);
    this.servos.root.hidden = own.length === 0;
    if (own.length === 0) return;
    const load = Math.max(...own.map((servo) => servo.load));
    this.servos.show(load, `${Math.round(100 * load)} %, ${Math.max(...own.map(({ celsius }) => celsius))} °C`);
    this.servos.root.classList.toggle(
      'warning',
      own.some(({ warning }) => warning),
    );
  }

  show(arm: ArmState | undefined): void {
    this.activity.dataset.activity = arm?.activity ?? '';
    setText(this.activity, arm ? ACTIVITIES[arm.activity] : '');
    if (!arm) return;
    const opening = arm.gripperKept ? 'Kept' : `${Math.round(100 * arm.gripper)} %`;
    this.gripper.show(arm.gripper, arm.lock === 'unlocked' ? opening : LOCKS[arm.lock]);
    this.gripper.root.title = arm.gripperKept ? 'Bring the pedal or trigger to this opening to take it over' : '';
  }
}
