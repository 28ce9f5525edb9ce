import { COMMAND_KEYS } from '../input/keymap';
import type { Shortcut } from '../shortcuts';
import { element, setText } from './dom';
import { keyHint } from './key-hints';
import { showOnlyWith, type Capability } from './capabilities';

/** A row with parts is shown only if the daemon has one of them. */
export function keyList(
  rows: [codes: readonly (string | [string, Capability])[], meaning: string, ...parts: Capability[]][],
): HTMLElement {
  const cap = (code: string | [string, Capability]): HTMLElement =>
    typeof code === 'string' ? keyHint(code) : showOnlyWith(keyHint(code[0]), code[1]);
  return element(
    'dl',
    'keys',
    ...rows.flatMap(([codes, meaning, ...parts]) =>
      [element('dt', '', ...codes.map(cap)), element('dd', '', meaning)].map((cell) => showOnlyWith(cell, ...parts)),
    ),
  );
}

/** With its key, if it has one. */
export function shortcutButton(
  label: string,
  shortcut: Shortcut,
  perform: (shortcut: Shortcut) => void,
): HTMLButtonElement {
  const hint = shortcut in COMMAND_KEYS ? keyHint(shortcut) : '';
  return Object.assign(element('button', '', label, hint), { onclick: () => perform(shortcut) });
}

export function clockTime(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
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
