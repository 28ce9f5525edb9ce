import type { Info, Jog, Side } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { type DeviceListener, deadZone, type DeviceStatus, type InputDevice, PressDetector } from './device';

const DEAD_ZONE = 0.12;
const DRIVE_SHARE = 0.5;
// Buttons of the standard mapping.
const [STOP, LEFT_BUMPER, RIGHT_BUMPER, LEFT_TRIGGER, RIGHT_TRIGGER, BACK] = [1, 4, 5, 6, 7, 8];
const [UP, DOWN, LEFT, RIGHT] = [12, 13, 14, 15];
const COMMANDS: [number, Shortcut][] = [
  [0, 'teleop_mode_arm'],
  [2, 'next_step'],
  [3, 'teleop_mode_base'],
  [9, 'episode_toggle'],
];
/** With a bumper, the cross turns the tool. */
const COMMANDS_WITHOUT_BUMPER: [number, Shortcut][] = [
  [UP, 'reset'],
  [LEFT, 'episode_redo'],
  [DOWN, 'episode_discard'],
  [RIGHT, 'policy_next'],
];

/** None where the browser lacks the API, or forbids it. */
export function connectedGamepads(): Gamepad[] {
  try {
    return Array.from(navigator.getGamepads()).filter((pad): pad is Gamepad => pad?.connected === true);
  } catch {
    return [];
  }
}

/** Nothing moves without a bumper: the left one enables the left arm, the right one the right, and both the body. */
export class GamepadInput implements InputDevice {
  private pad: Gamepad | undefined;
  private readonly presses = new PressDetector();
  private readonly stops = new PressDetector();
  private onlyArm: Side | undefined;
  private hasHead = true;
  private enabled = '';
  /** After the bumpers change, the sticks count only from their middle, or they would throw another part. */
  private centred = false;

  constructor(
    private readonly actions: DeviceListener,
    private readonly isPedals: (pad: Gamepad, button?: number) => boolean,
  ) {}

  get status(): DeviceStatus {
    return this.pad
      ? { connected: true, text: `Hold ${this.onlyArm ? `the ${this.onlyArm}` : 'a'} bumper to move` }
      : { connected: false, text: 'Plug one in, and press a button' };
  }

  configure({ arms, head }: Info): void {
    this.hasHead = head;
    this.onlyArm = arms.length === 1 ? arms[0] : undefined;
  }

  /** Any gamepad can stop the robot, not only the one that drives. */
  pollStops(): void {
    for (const pad of connectedGamepads().filter(({ mapping }) => mapping === 'standard')) {
      const isPressed = (button: number): boolean =>
        this.stops.isNewStop(`${pad.index} ${button}`, (pad.buttons[button]?.value ?? 0) > DEAD_ZONE) &&
        !this.isPedals(pad, button);
      if (isPressed(STOP)) this.actions.onCommand('teleop_mode_none');
      if (isPressed(BACK)) this.actions.onEmergencyStop();
    }
  }

  /** A button that went down while the page lacked the focus was pressed for another program. */
  release(): void {
    this.presses.forget();
  }

  poll(): void {
    this.pad = connectedGamepads().find((pad) => pad.mapping === 'standard' && !this.isPedals(pad));
    for (const [index, command] of COMMANDS) if (this.isPressedNow(index)) this.actions.onCommand(command);
    const enabled = [this.button(LEFT_BUMPER) ? 'left' : '', this.button(RIGHT_BUMPER) ? 'right' : ''].join('');
    this.centred = (this.centred && enabled === this.enabled) || !this.arm().some(Boolean);
    this.enabled = enabled;
    for (const [index, command] of COMMANDS_WITHOUT_BUMPER)
      if (this.isPressedNow(index) && !enabled) this.actions.onCommand(command);
  }

  jog(): Partial<Jog> {
    if (!this.centred || !this.enabled) return {};
    if (this.enabled !== 'leftright') return { [this.enabled]: this.arm() };
    return {
      base: [-DRIVE_SHARE * this.axis(1), -this.axis(0)],
      lift: [-DRIVE_SHARE * this.axis(1)],
      head: [this.axis(2), this.axis(3)],
      lateral: [DRIVE_SHARE * (this.button(LEFT) - this.button(RIGHT) || (this.hasHead ? 0 : -this.axis(2)))],
    };
  }

  private arm(): number[] {
    const pair = (positive: number, negative: number): number => this.button(positive) - this.button(negative);
    return [
      -this.axis(1),
      -this.axis(0),
      -this.axis(3),
      pair(RIGHT, LEFT),
      pair(UP, DOWN),
      -this.axis(2),
      pair(LEFT_TRIGGER, RIGHT_TRIGGER),
    ];
  }

  private isPressedNow(index: number): boolean {
    // Without a pad it counts as held, so that the press which wakes one does nothing else.
    return this.presses.isNew(String(index), !this.pad || this.button(index) > 0) && this.pad !== undefined;
  }

  private axis(index: number): number {
    return deadZone(this.pad?.axes[index] ?? 0, DEAD_ZONE);
  }

  private button(index: number): number {
    return deadZone(this.pad?.buttons[index]?.value ?? 0, DEAD_ZONE);
  }
}
