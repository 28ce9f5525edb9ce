import type { Info, Jog, DevicePose, Side } from '../protocol';
import type { Shortcut } from '../shortcuts';

/** An adapter from one kind of hardware to the daemon's inputs. One that is unplugged gives nothing. */
export interface InputDevice {
  /** Tells which parts the robot has. */
  configure?(info: Info): void;
  /** Called about a hundred times a second while the page has the focus, for devices that must be asked. */
  poll?(): void;
  /** Called as often, with or without the focus. */
  pollStops?(): void;
  jog?(): Partial<Jog>;
  poses?(): Partial<Record<Side, DevicePose>>;
  pedals?(): number[] | undefined;
  /** False while `pedals` gives only what was sent already: the daemon's deadline must run from the real reading. */
  takeNewReading?(): boolean;
  /** The page has lost the focus or the seat: let go of what a held control does not show. */
  release?(): void;
  /** A headset has a focus of its own. */
  readonly ignoresFocus?: boolean;
}

/** What a device may ask of the page. */
export interface DeviceListener {
  onCommand(command: Shortcut): void;
  onEmergencyStop(): void;
  /** Something has changed, and should be sent now. */
  onChange(): void;
}

/** How a device is doing, for its line in the page. */
export interface DeviceStatus {
  connected: boolean;
  text: string;
}

/** Zero inside the zone, and from there evenly up to one. */
export function deadZone(value: number, zone: number): number {
  return Math.abs(value) <= zone ? 0 : Math.sign(value) * Math.min(1, (Math.abs(value) - zone) / (1 - zone));
}

/** Tells a button's press from its being held. */
export class PressDetector {
  private readonly down = new Map<string, boolean>();

  /** One that is down when first seen was not pressed for us. */
  isNew(name: string, pressed: boolean): boolean {
    const before = this.down.get(name) ?? true;
    this.down.set(name, pressed);
    return pressed && !before;
  }

  /** A stop counts even as the press that wakes its device. */
  isNewStop(name: string, pressed: boolean): boolean {
    if (!this.down.has(name)) this.down.set(name, false);
    return this.isNew(name, pressed);
  }

  forget(): void {
    this.down.clear();
  }
}
