import { ARM_KEYS, negativeFirst } from '../input/keymap';
import type { ArmState, Side } from '../protocol';
import { byId, element, setText } from './dom';
import { showOnlyWith } from './capabilities';
import { Gauge, keyList } from './widgets';

const ACTIVITIES = { holding: 'Holding', following: 'Following', at_limit: 'At a limit', out_of_reach: 'Out of reach' };
const LOCKS = { locked: 'Locked', ready_to_unlock: 'Unlocking' };

export class ArmPanel {
  private readonly root: HTMLElement;
  private readonly title = element('span', '');
  private readonly activity = element('span', 'activity');
  private readonly gripper = new Gauge('Gripper');

  constructor(private readonly side: Side) {
    const keys = ARM_KEYS[side];
    this.root = element(
      'section',
      `panel arm ${side}`,
      element('h2', '', this.title, this.activity),
      this.gripper.root,
      keyList([
        [keys.x, 'fore, back'],
        [keys.y, 'left, right'],
        [negativeFirst(keys.z), 'down, up'],
        [negativeFirst(keys.gripper), 'grip, open'],
      ]),
    );
    byId(`${side}-arm`, HTMLElement).append(showOnlyWith(this.root, side));
  }

  set isAlone(alone: boolean) {
    setText(this.title, alone ? 'Arm' : this.side === 'left' ? 'Left arm' : 'Right arm');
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
