import type { Input } from '../protocol';
import type { Keyboard } from './keyboard';

const ACTIVE_MS = 30;
const IDLE_MS = 100;

/** Streams the held keys. At rest it is the heartbeat, which the daemon needs to stay engaged. */
export class JogStream {
  private sentAt = 0;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly send: (input: Input) => void,
  ) {
    setInterval(() => this.tick(), ACTIVE_MS / 3);
  }

  /** Sends if it is due. A hidden page's timers crawl, so arriving messages should call this too. */
  tick(): void {
    if (performance.now() - this.sentAt >= (this.keyboard.isActive ? ACTIVE_MS : IDLE_MS)) this.sendNow();
  }

  sendNow(): void {
    this.sentAt = performance.now();
    this.send({ type: 'jog', t: this.sentAt / 1000, ...this.keyboard.jog() });
  }
}
