import { clamp } from '../geometry';
import { readPreference } from '../preferences';
import type { DeviceStatus, InputDevice } from './device';
import { connectedGamepads } from './gamepad';
import type { Wizard } from './wizard';
import { isEmergencyKey, isStopKey } from './key-bindings';
import { isTyping } from './keyboard';
import { PedalBoard } from './pedal-board';
import { NO_SERIAL } from './serial';
import { load, save } from './calibration-store';

const ROLES = [
  'turn left, and close the left gripper',
  'turn right, and lower the lift',
  'reverse, and raise the lift',
  'drive forward, and close the right gripper',
];
/** Less travel than this is noise, or a neighbour that moves along. */
const MIN_TRAVEL = 0.15;
/** Within this share of its travel, a pedal is at rest. */
const REST_SHARE = 0.1;

/** Which signal a pedal is, and that signal's values at the pedal's two ends. */
interface Pedal {
  signal: string;
  released: number;
  pressed: number;
}

/** Four pedals, each of which may be a channel of Astra's board, an axis or a button of a gamepad, or a key. */
export class Pedals implements InputDevice {
  readonly board: PedalBoard;
  private mapping =
    load<{ pedals: Pedal[] }>('pedals', ({ pedals }) => pedals?.length === 4 && pedals.every(hasTravel))?.pedals ??
    fromAstra();
  /** A key stays down here when the page loses the focus: a made-up release would open a gripper. */
  private readonly keys = new Set<string>();
  private mayBeStuck = false;
  /** Chromium gives 0 for an axis until it has crossed its middle, and 0 would be a pedal that is half down. */
  private readonly reportedAxes = new Set<string>();
  private calibrating = false;
  private hasNewFrame = false;

  constructor(onChange: () => void) {
    this.board = new PedalBoard(() => {
      this.hasNewFrame = true;
      onChange();
    });
    // First in line: a key that is a pedal does nothing else.
    for (const type of ['keydown', 'keyup'] as const) {
      addEventListener(
        type,
        (event) => {
          const signal = `key ${event.code}`;
          const isForPage = isEmergencyKey(event) || isStopKey(event) || isTyping(event);
          if ((isForPage && !this.keys.has(signal)) || !(this.calibrating || this.uses(signal))) return;
          event.stopImmediatePropagation();
          if (event.code !== 'Tab' && event.code !== 'Enter') event.preventDefault();
          if (type === 'keyup') this.keys.delete(signal);
          else if (!event.repeat) this.keys.add(signal);
          this.mayBeStuck &&= this.keys.size > 0;
          onChange();
        },
        true,
      );
    }
  }

  get status(): DeviceStatus {
    if (this.pedals())
      return { connected: true, text: this.mayBeStuck ? 'Press and release the pedal that was down' : 'Ready' };
    const signals = this.signals();
    if (!this.calibrating && this.mapping?.some((pedal) => this.isUnreported(pedal, signals)))
      return { connected: false, text: 'Press and release each pedal once, so that the browser sees it' };
    const absent = this.board.problem || (this.board.supported ? 'Not connected' : NO_SERIAL);
    return { connected: false, text: this.board.values.length > 0 ? 'Connected; now calibrate them' : absent };
  }

  /** With `button`, whether that very button is a pedal. */
  isPedals(pad: Gamepad, button?: number): boolean {
    if (button !== undefined) return this.calibrating || this.uses(`button ${button} of ${pad.id}`);
    return this.calibrating || (this.mapping?.some(({ signal }) => signal.endsWith(` of ${pad.id}`)) ?? false);
  }

  pedals(): number[] | undefined {
    if (!this.mapping || this.calibrating) return undefined;
    const signals = this.signals();
    if (this.mapping.some((pedal) => this.isUnreported(pedal, signals))) return undefined;
    const values = this.mapping.map(
      ({ signal, released, pressed }) =>
        ((signals.get(signal) ?? (signal.startsWith('key ') ? 0 : NaN)) - released) / (pressed - released),
    );
    return values.every(Number.isFinite) ? values.map((value) => clamp(value, 0, 1)) : undefined;
  }

  takeNewReading(): boolean {
    const isNews = this.hasNewFrame || !this.mapping?.some(({ signal }) => signal.startsWith('board'));
    this.hasNewFrame = false;
    return isNews;
  }

  release(): void {
    this.mayBeStuck = this.keys.size > 0;
  }

  async calibrate(wizard: Wizard): Promise<void> {
    this.calibrating = true;
    try {
      await wizard.ask(
        'Press and release each pedal once, so that the browser sees it. Then take your feet off, and click Next.',
      );
      const rest = this.signals();
      const pedals: Pedal[] = [];
      for (const [index, role] of ROLES.entries()) {
        pedals.push(
          await wizard.until(
            `Pedal ${index + 1} of 4: ${role}. Press it fully, and release it.`,
            this.watchForPress(rest, pedals),
          ),
        );
      }
      this.mapping = pedals;
      save('pedals', { pedals });
    } finally {
      this.calibrating = false;
      this.keys.clear();
      this.mayBeStuck = false;
    }
  }

  /** Gives the signal that went furthest, once it is back. */
  private watchForPress(rest: Map<string, number>, taken: Pedal[]): () => Pedal | undefined {
    let furthest: Pedal = { signal: '', released: 0, pressed: 0 };
    return () => {
      const signals = this.signals();
      for (const [signal, pressed] of signals) {
        const candidate = { signal, pressed, released: rest.get(signal) ?? (signal.startsWith('key ') ? 0 : pressed) };
        if (travel(candidate) > travel(furthest) && !taken.some((pedal) => pedal.signal === signal))
          furthest = candidate;
      }
      const isBack = Math.abs((signals.get(furthest.signal) ?? 0) - furthest.released) < REST_SHARE * travel(furthest);
      return hasTravel(furthest) && isBack ? furthest : undefined;
    };
  }

  private isUnreported(pedal: Pedal, signals: Map<string, number>): boolean {
    const restsAtZero = Math.abs(pedal.released) < REST_SHARE * travel(pedal);
    return (
      signals.get(pedal.signal) === 0 &&
      pedal.signal.startsWith('axis ') &&
      !restsAtZero &&
      !this.reportedAxes.has(pedal.signal)
    );
  }

  private uses(signal: string): boolean {
    return this.mapping?.some((pedal) => pedal.signal === signal) ?? false;
  }

  /** The board's channels beyond four are not wired, and float. */
  private signals(): Map<string, number> {
    const signals = new Map(this.board.values.slice(0, 4).map((value, channel) => [`board ${channel}`, value]));
    for (const pad of connectedGamepads()) {
      pad.axes.forEach((value, axis) => signals.set(`axis ${axis} of ${pad.id}`, value));
      pad.buttons.forEach(({ value }, button) => signals.set(`button ${button} of ${pad.id}`, value));
    }
    for (const key of this.keys) signals.set(key, 1);
    for (const axis of this.reportedAxes) if (!signals.has(axis)) this.reportedAxes.delete(axis);
    for (const [signal, value] of signals) if (value !== 0 && signal.startsWith('axis ')) this.reportedAxes.add(signal);
    return signals;
  }
}

function travel({ released, pressed }: Pedal): number {
  return Math.abs(pressed - released);
}

function hasTravel(pedal: Pedal): boolean {
  return travel(pedal) >= (pedal.signal.startsWith('board') ? MIN_TRAVEL / 3 : MIN_TRAVEL);
}

/** What Astra's page has left in the browser. */
function fromAstra(): Pedal[] | undefined {
  const ends = (key: string): number[] => (readPreference(key) ?? '').replace(/[[\]]/g, '').split(',').map(Number);
  const pedals = ends('pedalMin').map((released, channel) => ({
    signal: `board ${channel}`,
    released,
    pressed: ends('pedalMax')[channel] ?? NaN,
  }));
  return pedals.length === 4 && pedals.every(hasTravel) ? pedals : undefined;
}
