import { keyLabel } from '../input/keymap';
import { element, setText } from './dom';

export function key(code: string): HTMLElement {
  return element('kbd', '', keyLabel(code));
}

export function keyList(rows: [codes: readonly string[], meaning: string][]): HTMLElement {
  return element(
    'dl',
    'keys',
    ...rows.flatMap(([codes, meaning]) => [element('dt', '', ...codes.map(key)), element('dd', '', meaning)]),
  );
}

export function button(label: string, onClick: () => void, className = ''): HTMLButtonElement {
  return Object.assign(element('button', className, label), { onclick: onClick });
}

/** A labelled bar with its value in words. */
export class Gauge {
  readonly root: HTMLElement;
  private readonly fill = element('span', '');
  private readonly value = element('span', '', '–');

  /** The bar grows from `origin`: 0 for an amount, 0.5 for something with a sign. */
  constructor(
    label: string,
    private readonly origin = 0,
  ) {
    this.root = element('div', 'gauge', element('span', 'muted', label), element('div', 'bar', this.fill), this.value);
  }

  show(fraction: number, text: string): void {
    this.fill.style.left = `${100 * Math.min(fraction, this.origin)}%`;
    this.fill.style.width = `${100 * Math.abs(fraction - this.origin)}%`;
    setText(this.value, text);
  }
}
