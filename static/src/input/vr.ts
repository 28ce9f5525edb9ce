import { type Jog, type DevicePose, type Side, SIDES } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { type DeviceListener, deadZone, type DeviceStatus, type InputDevice, PressDetector } from './device';

const DEAD_ZONE = 0.15;
const DRIVE_SHARE = 0.5;
const MAX_SILENCE_MS = 200;
// Of the xr-standard mapping. The lower button is A on the right and X on the left; the upper one is B and Y.
const [TRIGGER, GRIP, STICK, LOWER, UPPER] = [0, 1, 3, 4, 5];
const [STICK_X, STICK_Y] = [2, 3];
const COMMANDS: [Side, number, Shortcut][] = [
  ['right', STICK, 'episode_toggle'],
  ['left', STICK, 'next_step'],
  ['right', LOWER, 'teleop_mode_arm'],
  ['right', UPPER, 'teleop_mode_base'],
];

/** A headset's controllers are the hands. */
export class VrInput implements InputDevice {
  readonly ignoresFocus = true;
  private supported = false;
  private session: XRSession | undefined;
  private hands: Partial<Record<Side, DevicePose & { stick: [number, number] }>> = {};
  private readonly presses = new PressDetector();
  private readonly holds = { left: 0, right: 0 };
  private flagsEmulation = false;
  private readAt = -Infinity;

  constructor(private readonly actions: DeviceListener) {
    navigator.xr?.isSessionSupported('immersive-vr').then(
      (supported) => (this.supported = supported),
      () => undefined,
    );
  }

  get canEnter(): boolean {
    return this.supported && !this.session;
  }

  get isInside(): boolean {
    return this.session !== undefined;
  }

  get status(): DeviceStatus {
    if (this.session) return { connected: true, text: 'In the headset' };
    return {
      connected: false,
      text: this.supported
        ? 'A headset is ready'
        : navigator.xr
          ? 'No headset. Open this page in its browser'
          : 'This browser lacks WebXR',
    };
  }

  /** Whoever draws the session must call `read` for each of its frames. */
  async enter(): Promise<XRSession | undefined> {
    const session = await navigator.xr?.requestSession('immersive-vr');
    const stop = (): void => {
      this.hands = {};
      this.actions.onCommand('teleop_mode_none');
    };
    // Taking the headset off, or opening its menu, ends the session's visibility.
    session?.addEventListener('visibilitychange', () => {
      if (session.visibilityState !== 'visible') stop();
    });
    session?.addEventListener('end', () => {
      this.session = undefined;
      stop();
    });
    return (this.session = session);
  }

  /** Apart from `read`, so that they need neither a pose nor a picture that is being drawn. */
  pollStops(): void {
    for (const { handedness, gamepad } of Array.from(this.session?.inputSources ?? [])) {
      if (handedness !== 'left' || !gamepad) continue;
      const isPressed = (button: number): boolean =>
        this.presses.isNewStop(`stop ${button}`, gamepad.buttons[button]?.pressed ?? false);
      if (isPressed(LOWER)) this.actions.onCommand('teleop_mode_none');
      if (isPressed(UPPER)) this.actions.onEmergencyStop();
    }
  }

  /** Recentring moves every pose at once. */
  reanchor(): void {
    for (const side of SIDES) this.holds[side]++;
  }

  read(frame: XRFrame, space: XRReferenceSpace): void {
    this.hands = {};
    this.readAt = performance.now();
    const sources = frame.session.visibilityState === 'visible' ? Array.from(frame.session.inputSources) : [];
    for (const { handedness: side, gamepad, gripSpace, hand, profiles } of sources) {
      // A bare hand reports a released trigger, which would open the gripper.
      const isBareHand = Boolean(hand) || profiles.some((profile) => profile.startsWith('generic-hand'));
      const trigger = gamepad?.buttons[TRIGGER];
      if (side === 'none' || isBareHand || !trigger || !gamepad.buttons[GRIP] || !gripSpace) continue;
      for (const [owner, button, command] of COMMANDS)
        if (owner === side && this.presses.isNew(`${side} ${button}`, gamepad.buttons[button]?.pressed ?? false))
          this.actions.onCommand(command);
      const seen = frame.getPose(gripSpace, space);
      // Out of the headset's sight a position is only guessed. Some runtimes say that of every position.
      if (seen?.emulatedPosition === false) this.flagsEmulation = true;
      const gripping = gamepad.buttons[GRIP].value > 0.5 && seen && !(this.flagsEmulation && seen.emulatedPosition);
      if (!gripping) this.holds[side]++;
      this.hands[side] = {
        pose: gripping ? inBaseAxes(seen.transform) : null,
        axes: 'base',
        hold: this.holds[side],
        gripper: 1 - trigger.value,
        stick: [deadZone(gamepad.axes[STICK_X] ?? 0, DEAD_ZONE), deadZone(gamepad.axes[STICK_Y] ?? 0, DEAD_ZONE)],
      };
    }
    this.actions.onChange();
  }

  jog(): Partial<Jog> {
    const { left, right } = this.poses();
    return {
      base: [-DRIVE_SHARE * (left?.stick[1] ?? 0), -(left?.stick[0] ?? 0)],
      lift: [-DRIVE_SHARE * (right?.stick[1] ?? 0)],
      lateral: [-DRIVE_SHARE * (right?.stick[0] ?? 0)],
    };
  }

  poses(): VrInput['hands'] {
    return performance.now() - this.readAt < MAX_SILENCE_MS ? this.hands : {};
  }
}

/** WebXR has x right, y up and z toward the viewer. */
function inBaseAxes({ position: p, orientation: q }: XRRigidTransform): DevicePose['pose'] {
  return { p: [-p.z, -p.x, p.y], q: [q.w, -q.z, -q.x, q.y] };
}
