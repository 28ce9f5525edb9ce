import { expect, test } from '@playwright/test';
import { isEmergencyKey, keyLabel, meaningOf } from '../../../static/src/input/key-bindings';
import { KeyboardLayout, latinKey } from '../../../static/src/input/keyboard-layout';
import { COMMAND_KEYS, DRIVING_KEYS, SHIFTED_COMMAND_KEYS } from '../../../static/src/input/keymap';
import { CODES, layoutMap, type LayoutName, LAYOUTS, typedBy } from '../../support/layouts';

const COMMANDS = Object.keys({ ...COMMAND_KEYS, ...SHIFTED_COMMAND_KEYS });

const event = (code: string, key: string, ...held: string[]) => ({
  code,
  key,
  shiftKey: held.includes('Shift'),
  ctrlKey: held.includes('Control'),
  altKey: held.includes('Alt'),
  metaKey: held.includes('Meta'),
  getModifierState: (name: string) => held.includes(name),
});

function keyboard(name: LayoutName, { told = true } = {}) {
  const layout = new KeyboardLayout();
  if (told) layout.adopt(new Map(layoutMap(name)));
  const send = (...given: Parameters<typeof event>) => {
    layout.learn(event(...given));
    return meaningOf(event(...given), layout);
  };
  const press = (code: string, shift = false) => send(code, typedBy(name, code, shift), ...(shift ? ['Shift'] : []));
  return { layout, send, press, label: (what: string) => keyLabel(what, layout) };
}

for (const name of Object.keys(LAYOUTS) as LayoutName[]) {
  test(`${name}: every axis and command has a key, which the hints name`, () => {
    for (const told of [true, false]) {
      const { press, label } = keyboard(name, { told });
      const meanings = [false, true].flatMap((shift) => CODES.map((code) => press(code, shift)));
      expect(meanings).toEqual(expect.arrayContaining(COMMANDS));
      expect(press('Digit0')).toBe('teleop_mode_none');
      for (const code of CODES.filter((any) => DRIVING_KEYS.has(any))) {
        expect(press(code)).toBe('drive');
        expect(press(code, true)).toBe(typedBy(name, code, true) === '?' ? 'help' : 'drive');
      }
      for (const command of COMMANDS) {
        const [, shift, cap] = /^(Shift |⇧)?(.+)$/.exec(label(command));
        const labelled = CODES.filter((any) => label(any) === cap);
        const code = labelled.find((any) => typedBy(name, any) !== 'Dead') ?? labelled[0];
        const shifted = CODES.find((any) => typedBy(name, any, true) === cap);
        if (code ?? shifted) expect(code ? press(code, Boolean(shift)) : press(shifted, true), cap).toBe(command);
        // The layout has a dead key there, or the character behind AltGr.
        else expect(['!', '?', '`']).toContain(cap);
      }
    }
  });
}

test('a command follows its letter, and moves to another key where the letter drives', () => {
  const cases: [LayoutName, string, string | undefined][] = [
    ['German', 'KeyY', 'gripper_lock_left'],
    ['German', 'KeyZ', undefined],
    ['French', 'KeyW', 'drive'],
    ['French', 'KeyZ', 'gripper_lock_left'],
    ['Dvorak', 'KeyR', 'policy_next'],
    ['Dvorak', 'KeyY', 'done'],
    ['Russian', 'KeyR', 'reset'],
    ['Hungarian', 'Backquote', 'teleop_mode_none'],
    ['US', 'KeyG', undefined],
  ];
  for (const [name, code, meaning] of cases)
    for (const told of [true, false]) expect(keyboard(name, { told }).press(code), `${name} ${code}`).toBe(meaning);
  const dvorak = keyboard('Dvorak');
  expect(['KeyG', 'KeyF', 'KeyP'].map((code) => dvorak.press(code))).toEqual(['reset', undefined, undefined]);
});

test('a digit that needs Shift is that digit, and a question mark only opens the help', () => {
  for (const told of [true, false]) {
    const { press, send } = keyboard('French', { told });
    expect([press('Digit1', true), press('Digit1')]).toEqual(['teleop_mode_arm', 'teleop_mode_arm']);
    expect(send('Digit1', '&', 'Shift', 'CapsLock')).toBe('teleop_mode_arm');
    expect(press('Slash')).toBe('teleop_mode_arm_with_reset');
    expect([press('KeyM', true), press('KeyM')]).toEqual(['help', 'drive']);
    expect(keyboard('Russian', { told }).press('Digit7', true)).toBe('help');
  }
});

test('AltGr types commands but never drives, and the shortcuts of the browser do neither', () => {
  const { send } = keyboard('German');
  for (const altGr of [['AltGraph'], ['Control', 'Alt']]) {
    expect(send('KeyQ', '@', ...altGr)).toBeUndefined();
    expect(send('Digit8', '[', ...altGr)).toBeUndefined();
    expect(send('KeyR', 'r', ...altGr)).toBeUndefined();
    expect(send('Digit1', '1', ...altGr)).toBeUndefined();
    expect(send('BracketRight', '~', ...altGr)).toBe('teleop_mode_base_with_reset');
  }
  for (const held of ['Control', 'Alt', 'Meta'])
    expect([send('KeyR', 'r', held), send('KeyW', 'w', held)]).toEqual([undefined, undefined]);
});

test('Caps Lock, dead keys and input methods change no meaning', () => {
  const { send, label } = keyboard('German', { told: false });
  expect(send('KeyY', 'Z', 'CapsLock')).toBe('gripper_lock_left');
  expect(send('Backquote', 'Dead')).toBe('teleop_mode_base');
  expect([send('KeyA', 'â'), label('KeyA')]).toEqual(['drive', 'A']);
  expect(['KeyW', 'KeyR', 'Digit0'].map((code) => send(code, 'Process'))).toEqual([
    'drive',
    'reset',
    'teleop_mode_none',
  ]);
  expect(send('Backquote', 'Zenkaku'), 'the key that turns a Japanese input method on').toBeUndefined();
  expect(send('Numpad0', 'Insert')).toBe('teleop_mode_none');
  for (const [code, key] of [
    ['Space', '^'],
    ['Space', 'Process'],
    ['CapsLock', 'Escape'],
  ])
    expect(isEmergencyKey(event(code, key))).toBe(true);
});

test('hints show what is printed, and follow a change of layout', () => {
  expect(['KeyI', 'Quote'].map(keyboard('Turkish').label)).toEqual(['I', 'İ']);
  const { label, send, layout } = keyboard('French');
  expect(['KeyW', 'KeyM', 'gripper_lock_left', 'teleop_mode_arm'].map(label)).toEqual(['Z', ',', 'W', '1']);
  send('KeyW', 'w');
  layout.adopt(new Map(layoutMap('French')));
  expect(['KeyW', 'gripper_lock_left'].map(label)).toEqual(['W', 'Z']);
});

test("the episode viewer's letters work in other scripts", () => {
  expect([event('KeyK', 'л'), event('KeyV', 'K'), event('Home', 'Home')].map(latinKey)).toEqual(['k', 'k', 'home']);
});
