// Gives each press at most one meaning, and each command a key, on the operator's layout.
import { type KeyboardLayout, type KeyPress, typedCharacter } from './keyboard-layout';
import { COMMAND_KEYS, type CommandKey, DRIVING_KEYS, type KeyCommand, SHIFTED_COMMAND_KEYS } from './keymap';

const PLAIN = Object.entries(COMMAND_KEYS) as [KeyCommand, CommandKey][];
const SHIFTED = Object.entries(SHIFTED_COMMAND_KEYS) as [KeyCommand, CommandKey][];
const BY_CHARACTER = new Map<string | undefined, KeyCommand>(
  [...PLAIN, ...SHIFTED].map(([command, { character }]) => [character, command]),
);
/** These hide the character, so the position decides. */
const KEYS_WITHOUT_CHARACTER = ['Dead', 'Process', 'Unidentified'];
const ARROWS: Readonly<Record<string, string>> = { ArrowUp: '↑', ArrowDown: '↓', ArrowLeft: '←', ArrowRight: '→' };

/** By its name too, because many make another key their Esc. */
export function isEscape({ code, key }: KeyPress): boolean {
  return code === 'Escape' || key === 'Escape';
}

export function isEmergencyKey(press: KeyPress): boolean {
  return press.code === 'Space' || isEscape(press);
}

export function isStopKey({ code, key }: KeyPress): boolean {
  return key === '0' || code === 'Numpad0' || (code === 'Digit0' && !BY_CHARACTER.has(key.toLowerCase()));
}

export function hasModifier(press: KeyPress): boolean {
  return press.ctrlKey || press.altKey || press.metaKey || press.getModifierState('AltGraph');
}

/** The layout must have learned from the press already. */
export function meaningOf(press: KeyPress, layout: KeyboardLayout): KeyCommand | 'drive' | undefined {
  const typed = typedCharacter(press);
  const command = BY_CHARACTER.get(typed);
  if (hasModifier(press)) {
    // Windows may report AltGr as Ctrl and Alt. Unlike a shortcut, it changes the character.
    const isAltGr = !press.metaKey && (press.getModifierState('AltGraph') || (press.ctrlKey && press.altKey));
    return isAltGr && !isLetter(typed) && typed !== layout.at(press.code) ? command : undefined;
  }
  if (DRIVING_KEYS.has(press.code)) return command === 'help' ? command : 'drive';
  if (isStopKey(press)) return 'teleop_mode_none';
  if (command || (typed === undefined && !KEYS_WITHOUT_CHARACTER.includes(press.key))) return command;
  // Where digits need Shift, Caps Lock may invert it. A press that may mean 1 must not send the arms home.
  const isShifted = press.shiftKey && !(press.code === 'Digit1' && press.getModifierState('CapsLock'));
  const candidates = isShifted ? [...SHIFTED, ...PLAIN.filter(([, { character }]) => isLetter(character))] : PLAIN;
  return candidates.find(([, key]) => positionOf(key, layout) === press.code)?.[0];
}

/** For a command or a key's position. Any other name stands for itself. */
export function keyLabel(name: string, layout: KeyboardLayout): string {
  const key = [...PLAIN, ...SHIFTED].find(([command]) => command === name)?.[1];
  if (!key) return layout.label(name) ?? ARROWS[name] ?? name;
  const position = positionOf(key, layout);
  if (/\d/.test(key.character))
    return position || layout.codesOf(key.character)[0] ? key.character : `⇧${key.character}`;
  if (name === 'teleop_mode_arm_with_reset') return layout.at(key.code) === '1' ? 'Shift 1' : key.character;
  if (name === 'help' || !position) return key.character.toUpperCase();
  return `${name in SHIFTED_COMMAND_KEYS ? 'Shift ' : ''}${keyLabel(position, layout)}`;
}

/** A letter's own key, unless that drives. The number row has the same meaning whether or not its digits need Shift. */
function positionOf({ character, code, spare }: CommandKey, layout: KeyboardLayout): string | undefined {
  const own = isLetter(character) ? layout.codesOf(character).find((at) => !DRIVING_KEYS.has(at)) : undefined;
  const isFree = (at: string): boolean => {
    const taker = BY_CHARACTER.get(layout.at(at));
    return !taker || PLAIN.some(([command, key]) => command === taker && key.code === code);
  };
  return own ?? [code, spare].find((at) => at !== undefined && isFree(at));
}

function isLetter(character: string | undefined): boolean {
  return /^[a-z]$/.test(character ?? '');
}
