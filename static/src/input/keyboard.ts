import type { Jog, Side } from '../protocol';
import type { Actions, InputDevice } from './device';
import {
  ARM_KEYS,
  CLUTCH_KEY,
  COMMAND_KEYS,
  EMERGENCY_KEYS,
  FORWARD_KEYS,
  type Pair,
  SHIFTED_COMMAND_KEYS,
  START_KEY,
  TURN_KEYS,
} from './keymap';

/** A key starts slowly and gains speed, so that a tap moves a few millimetres and a hold crosses the table. */
const FIRST_SPEED = 0.2;
const RAMP_MS = 700;
/** A key has no half-way, so it gets less of the base and the lift than a fully pressed pedal. */
const DRIVE_SHARE = 0.4;
const TURN_SHARE = 0.7;
const LIFT_SHARE = 0.4;

const HELD_KEYS = new Set([
  CLUTCH_KEY,
  ...FORWARD_KEYS,
  ...TURN_KEYS,
  ...Object.values(ARM_KEYS).flatMap((arm) => Object.values(arm).flat()),
]);

export interface KeyboardListener extends Actions {
  onStart(): void;
  onHelp(): void;
}

export class Keyboard implements InputDevice {
  private readonly heldSince = new Map<string, number>();
  private turning = false;

  constructor(private readonly listener: KeyboardListener) {
    addEventListener('keydown', (event) => this.press(event));
    addEventListener('keyup', (event) => {
      this.turning = event.shiftKey;
      // Space would also click the button that has the focus.
      if (event.code === 'Space' && !isTyping(event)) event.preventDefault();
      if (this.heldSince.delete(event.code)) listener.onChange();
    });
    // In each of these cases the page would never hear of a key's release.
    for (const loss of ['blur', 'contextmenu']) addEventListener(loss, () => this.releaseAll());
    document.addEventListener('visibilitychange', () => this.releaseAll());
  }

  get clutch(): boolean {
    return this.heldSince.has(CLUTCH_KEY);
  }

  jog(): Partial<Jog> {
    const [forward, turn] = [this.axis(FORWARD_KEYS), this.axis(TURN_KEYS)];
    const body = this.turning
      ? { head: [-turn, -forward] }
      : { lift: [LIFT_SHARE * forward], base: [DRIVE_SHARE * forward, TURN_SHARE * turn] };
    return { left: this.arm('left'), right: this.arm('right'), ...body };
  }

  private arm(side: Side): number[] {
    const keys = ARM_KEYS[side];
    const [x, y, z] = [this.axis(keys.x), this.axis(keys.y), this.axis(keys.z)];
    const gripper = Math.sign(this.axis(keys.gripper));
    // With Shift, forward tips the gripper down, left turns it left, and up rolls it to the right.
    return this.turning ? [0, 0, 0, z, x, y, gripper] : [x, y, z, 0, 0, 0, gripper];
  }

  private axis([positive, negative]: Pair): number {
    return this.speed(positive) - this.speed(negative);
  }

  private speed(code: string): number {
    const since = this.heldSince.get(code);
    return since === undefined ? 0 : Math.min(1, FIRST_SPEED + ((performance.now() - since) / RAMP_MS) ** 2);
  }

  private press(event: KeyboardEvent): void {
    this.turning = event.shiftKey;
    if (EMERGENCY_KEYS.includes(event.code) && (event.code === 'Escape' || !isTyping(event))) {
      event.preventDefault();
      if (!event.repeat) this.listener.onEmergencyStop();
    } else if (event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) {
      this.releaseAll();
    } else if (HELD_KEYS.has(event.code)) {
      event.preventDefault();
      // A repeat is of a key that was down before the page had the focus, and must be pressed anew.
      if (event.repeat) return;
      this.heldSince.set(event.code, performance.now());
      this.listener.onChange();
    } else if (!event.repeat) {
      const command = (event.shiftKey ? SHIFTED_COMMAND_KEYS[event.code] : undefined) ?? COMMAND_KEYS[event.code];
      if (command) this.listener.onCommand(command);
      if (event.code === START_KEY) this.listener.onStart();
      if (event.key === '?') this.listener.onHelp();
    }
  }

  private releaseAll(): void {
    this.heldSince.clear();
    this.listener.onChange();
  }
}

export function isTyping({ target }: KeyboardEvent): boolean {
  return (
    target instanceof Element &&
    target.matches('textarea, input:is([type=text], [type=number], [type=password], :not([type]))')
  );
}
