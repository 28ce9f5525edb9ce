import { keyLabel } from '../input/key-bindings';
import type { KeyboardLayout } from '../input/keyboard-layout';
import { element, setText } from './dom';

/** The hint for a command or a key's position. `showKeyHints` writes its text. */
export function keyHint(name: string): HTMLElement {
  const hint = element('kbd', '');
  hint.dataset.key = name;
  return hint;
}

export function showKeyHints(layout: KeyboardLayout): void {
  for (const hint of document.querySelectorAll<HTMLElement>('[data-key]'))
    setText(hint, keyLabel(hint.dataset.key ?? '', layout));
}
