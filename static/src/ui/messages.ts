import { byId, element } from './dom';

const MAX_MESSAGES = 30;
export const LATCHED = 'Emergency Stop: Latched. Release it to continue';
const RELEASED = 'Emergency Stop: Released';
const STOPPED = 'Teleop Mode: None';

/** The daemon's texts, newest at the bottom. */
export class Messages {
  private readonly list = byId('messages', HTMLElement);
  /** The line of the emergency stop that is latched now. */
  private latch: HTMLElement | undefined;

  add(wireText: string): void {
    if (wireText.startsWith('Cmd: ')) return;
    const text = wireText.replace('Percise', 'Precise');
    // An emergency stop goes to the daemon by two ways, and is answered each time.
    if (text === LATCHED && this.latch) {
      if (this.list.firstElementChild?.textContent === STOPPED) this.list.firstElementChild.remove();
      this.latch.remove();
    }
    // A line that only updates the one before, such as the lift's height, takes its place.
    const newest = this.list.firstElementChild;
    if (newest?.textContent.replace(/[\d.]+$/, '') === text.replace(/[\d.]+$/, '')) newest.remove();
    const line = element('li', '', text);
    if (text === LATCHED) this.latch = line;
    if (text === RELEASED) this.latch = undefined;
    this.list.prepend(line);
    this.list.children[MAX_MESSAGES]?.remove();
  }
}
