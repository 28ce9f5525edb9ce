import { element } from '../ui/dom';

export type Part = Node | string;

export const heading = (text: string): HTMLElement => element('h2', '', text);
export const paragraph = (text: string, className = ''): HTMLElement => element('p', className, text);
export const buttons = (...children: Part[]): HTMLElement => element('div', 'buttons', ...children);
export const list = (tag: 'ol' | 'ul', ...items: string[]): HTMLElement =>
  element(tag, '', ...items.map((item) => element('li', '', item)));

export function button(label: Part, onClick: () => void, className = ''): HTMLButtonElement {
  return Object.assign(element('button', className, label), { onclick: onClick });
}

export function toggle(label: Part, isOn: boolean, onClick: () => void): HTMLButtonElement {
  const made = button(label, onClick);
  made.setAttribute('aria-pressed', String(isOn));
  return made;
}

/** A line of a list: a title over a text, and what can be done with it. */
export function row(title: string, text: string, ...actions: Part[]): HTMLElement {
  const words = element('div', '', element('strong', '', title), paragraph(text, 'muted'));
  return element('div', 'row', words, buttons(...actions));
}
