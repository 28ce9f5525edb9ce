import { byId, element } from './dom';

const KEPT = 30;

/** The daemon's texts, newest at the bottom. */
export class Messages {
  private readonly list = byId('messages', HTMLElement);

  add(wireText: string): void {
    if (wireText.startsWith('Cmd: ')) return;
    const text = wireText.replace('Percise', 'Precise');
    // A line that only updates the one before, such as the lift's height, takes its place.
    const newest = this.list.firstElementChild;
    if (newest?.textContent.replace(/[\d.]+$/, '') === text.replace(/[\d.]+$/, '')) newest.remove();
    this.list.prepend(element('li', '', text));
    this.list.children[KEPT]?.remove();
  }
}
