import type { Link } from '../link';
import type { Info, Jog } from '../protocol';
import type { InputDevice } from './device';

const POLL_MS = 10;
const ACTIVE_PERIOD_MS = 25;
const IDLE_PERIOD_MS = 100;
const MIN_PERIOD_MS = 8;
const PEDAL_THRESHOLD = 0.1;
const AXES: Record<keyof Jog, number> = { left: 7, right: 7, lift: 1, base: 2, head: 2, lateral: 1 };

/** Adds up all devices, and streams the result. At rest it is the heartbeat, which the daemon needs to stay engaged. */
export class InputStream {
  private readonly devices: InputDevice[] = [];
  /** Devices that were let go of, and count again only once they have come to rest. */
  private readonly blocked = new Set<InputDevice>();
  private focused = true;
  private seated = false;
  private sentAt = 0;
  private wasActive = false;

  constructor(private readonly link: Pick<Link, 'send' | 'pedals'>) {
    setInterval(() => this.tick(), POLL_MS);
    addEventListener('blur', () => this.setFocused(false));
    for (const sign of ['focus', 'keydown', 'pointerdown']) addEventListener(sign, () => this.setFocused(true), true);
    document.addEventListener('visibilitychange', () => this.setFocused(!document.hidden));
    // The browser's menu takes the keys' releases.
    addEventListener('contextmenu', ({ defaultPrevented }) => {
      if (!defaultPrevented) this.releaseDevices();
    });
  }

  add(...devices: InputDevice[]): void {
    this.devices.push(...devices);
  }

  configure(info: Info): void {
    for (const device of this.devices) device.configure?.(info);
  }

  /** A viewer sends nothing. */
  setSeated(seated: boolean): void {
    if (this.seated && !seated) for (const device of this.devices) device.release?.();
    this.seated = seated;
  }

  /** Sends if it is due, or at once for `changed`. A hidden page's timers crawl, so arriving messages call this too. */
  tick(changed = false): void {
    const live = this.devices.filter((device) => this.focused || device.ignoresFocus);
    for (const device of live) device.poll?.();
    // Last, so that a stop outranks a mode that is chosen in the same moment.
    for (const device of this.devices) device.pollStops?.();
    const counted = live.filter((device) => this.counts(device));
    const jog = sum(counted.map((device) => device.jog?.() ?? {}));
    const poses = Object.assign({}, ...counted.map((device) => device.poses?.())) as object;

    const active = Object.values(jog).flat().some(Boolean) || Object.keys(poses).length > 0;
    const now = performance.now();
    const wait = changed || active !== this.wasActive ? MIN_PERIOD_MS : active ? ACTIVE_PERIOD_MS : IDLE_PERIOD_MS;
    if (!this.seated || now - this.sentAt < wait) {
      if (changed) this.sentAt = Math.min(this.sentAt, now + MIN_PERIOD_MS - IDLE_PERIOD_MS);
      return;
    }
    this.link.send({ type: 'jog', t: now / 1000, ...jog, lift: jog.lift[0] ?? 0, lateral: jog.lateral[0] ?? 0 });
    // Once more when the last one goes, so that its arm holds without waiting for the time-out.
    if (Object.keys(poses).length > 0 || (this.wasActive && !active))
      this.link.send({ type: 'lead', t: now / 1000, ...poses });
    for (const device of counted) {
      const pedals = device.pedals?.();
      if (pedals && device.takeNewReading?.() !== false) this.link.pedals(pedals);
    }
    this.sentAt = now;
    this.wasActive = active;
  }

  private setFocused(focused: boolean): void {
    this.focused = focused;
    if (!focused) this.releaseDevices();
  }

  private releaseDevices(): void {
    for (const device of this.devices.filter(({ ignoresFocus }) => !ignoresFocus)) {
      device.release?.();
      this.blocked.add(device);
    }
    this.tick(true);
  }

  private counts(device: InputDevice): boolean {
    if (!this.blocked.has(device)) return true;
    const held =
      Object.values(device.jog?.() ?? {})
        .flat()
        .some(Boolean) || device.pedals?.()?.some((value) => value > PEDAL_THRESHOLD);
    return !held && this.blocked.delete(device);
  }
}

function sum(jogs: Partial<Jog>[]): Record<keyof Jog, number[]> {
  const part = (name: keyof Jog): number[] =>
    Array.from(
      { length: AXES[name] },
      (_, axis) => Math.round(1000 * jogs.reduce((total, jog) => total + (jog[name]?.[axis] ?? 0), 0)) / 1000,
    );
  return {
    left: part('left'),
    right: part('right'),
    lift: part('lift'),
    base: part('base'),
    head: part('head'),
    lateral: part('lateral'),
  };
}
