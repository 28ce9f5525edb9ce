import type { Info, Jog, Mode, Side } from '../protocol';
import type { DeviceListener, InputDevice } from './device';
import { hasModifier, isEmergencyKey, isEscape, meaningOf } from './key-bindings';
import type { KeyboardLayout } from './keyboard-layout';
import { ARM_KEYS, CLUTCH_KEY, FORWARD_KEYS, type Pair, TURN_KEYS } from './keymap';

/** A key starts slowly and gains speed, so that a tap moves a few millimetres and a hold crosses the table. */
const INITIAL_SPEED_SHARE = 0.2;
const RAMP_MS = 700;
/** A key has no half-way, so it gets less of the base and the lift than a fully pressed pedal. */
const DRIVE_SHARE = 0.4;
const TURN_SHARE = 0.7;
const LIFT_SHARE = 0.4;

export interface KeyboardListener extends DeviceListener {
  onStart(): void;
  onHelp(): void;
}

export class Keyboard implements InputDevice {
  /** The daemon's, on which the meaning of Shift with an arrow depends. */
  mode: Mode = 'none';
  private movesSideways = false;
  private readonly heldSince = new Map<string, number>();
  /** Some browsers forget to mark a repeat once Shift has changed. */
  private readonly down = new Set<string>();
  private turning = false;

  constructor(
    private readonly listener: KeyboardListener,
    private readonly layout: KeyboardLayout,
  ) {
    addEventListener('keydown', (event) => this.press(event));
    addEventListener('keyup', (event) => {
      this.turning = event.shiftKey;
      this.down.delete(event.code);
      // macOS reports no release while Command is down.
      if (event.key === 'Meta') this.forgetKeys();
      // Space would also click the button that has the focus.
      if (event.code === 'Space' && !isTyping(event)) event.preventDefault();
      if (this.heldSince.delete(event.code)) listener.onChange();
    });
    // In each of these cases the page would never hear of a key's release.
    for (const loss of ['blur', 'contextmenu']) addEventListener(loss, () => this.forgetKeys());
    document.addEventListener('visibilitychange', () => this.forgetKeys());
  }

  configure({ base }: Info): void {
    this.movesSideways = Boolean(base?.lateral);
  }

  get clutch(): boolean {
    return this.heldSince.has(CLUTCH_KEY);
  }

  jog(): Partial<Jog> {
    return { left: this.arm('left'), right: this.arm('right'), ...this.body() };
  }

  private body(): Partial<Jog> {
    const [forward, turn] = [this.axis(FORWARD_KEYS), this.axis(TURN_KEYS)];
    if (!this.turning) return { lift: [LIFT_SHARE * forward], base: [DRIVE_SHARE * forward, TURN_SHARE * turn] };
    if (!this.movesSideways) return { head: [-turn, -forward] };
    // In every mode, or a key that is held as base mode begins would seem to the daemon to have been released.
    const slide = { base: [DRIVE_SHARE * forward, 0], lateral: [DRIVE_SHARE * turn] };
    return this.mode === 'base' ? slide : { ...slide, head: [-turn, -forward] };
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
    return since === undefined ? 0 : Math.min(1, INITIAL_SPEED_SHARE + ((performance.now() - since) / RAMP_MS) ** 2);
  }

  private press(event: KeyboardEvent): void {
    this.turning = event.shiftKey;
    if (isEscape(event) || (isEmergencyKey(event) && !isTyping(event))) {
      event.preventDefault();
      if (!event.repeat) this.listener.onEmergencyStop();
      return;
    }
    if (isTyping(event) || hasModifier(event)) this.releaseAll();
    if (isTyping(event)) return;
    this.layout.learn(event);
    const meaning = meaningOf(event, this.layout);
    // Firefox would search the page for what is typed.
    if (meaning) event.preventDefault();
    // A repeat may be of a key that was down before the page had the focus, which must be pressed anew.
    const isRepeat = event.repeat || (this.down.has(event.code) && meaning !== 'teleop_mode_none');
    this.down.add(event.code);
    if (isRepeat || !meaning) return;
    if (meaning === 'drive') {
      this.heldSince.set(event.code, performance.now());
      this.listener.onChange();
    } else if (meaning === 'help') this.listener.onHelp();
    else if (meaning === 'connect') this.listener.onStart();
    else this.listener.onCommand(meaning);
  }

  private forgetKeys(): void {
    this.down.clear();
    this.releaseAll();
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
