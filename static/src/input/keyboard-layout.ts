export type KeyPress = Pick<
  KeyboardEvent,
  'code' | 'key' | 'shiftKey' | 'ctrlKey' | 'altKey' | 'metaKey' | 'getModifierState'
>;

const US_LAYOUT: ReadonlyMap<string, string> = new Map([
  ...Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => [`Key${letter.toUpperCase()}`, letter] as const),
  ...Array.from('0123456789', (digit) => [`Digit${digit}`, digit] as const),
  ...Object.entries({ Backquote: '`', Minus: '-', Equal: '=', BracketLeft: '[', BracketRight: ']', Backslash: '\\' }),
  ...Object.entries({ Semicolon: ';', Quote: "'", Comma: ',', Period: '.', Slash: '/' }),
]);
/** Keyboards for other scripts have Latin letters printed on them too, and go by those. */
const OTHER_SCRIPT = /[^\p{Script=Latin}\p{Script=Common}]/u;

/** In lower case. A named key, a dead key and one that an input method takes have none. */
export function typedCharacter({ key }: Pick<KeyPress, 'key'>): string | undefined {
  return /^.$/u.test(key) ? key.toLowerCase() : undefined;
}

/** What a press means by its Latin letter, with that of the US position for other scripts. */
export function latinKey(press: Pick<KeyPress, 'code' | 'key'>): string {
  return (OTHER_SCRIPT.test(press.key) ? US_LAYOUT.get(press.code) : undefined) ?? press.key.toLowerCase();
}

/** What each key types without a modifier: as the browser tells or else as in the US, and corrected by each press. */
export class KeyboardLayout {
  private characters = new Map(US_LAYOUT);
  private reportedLayout = '';
  private followsDeadKey = false;

  constructor(private readonly onChange: () => void = () => undefined) {}

  /** Only Chromium tells. An answer that has not changed is no news, and must not undo what presses have shown. */
  async askBrowser(): Promise<void> {
    const { keyboard } = navigator as { keyboard?: { getLayoutMap?(): Promise<ReadonlyMap<string, string>> } };
    const map = await keyboard?.getLayoutMap?.().catch(() => undefined);
    if (map) this.adopt(map);
  }

  adopt(map: ReadonlyMap<string, string>): void {
    const told = [...map].sort().join();
    if (told === this.reportedLayout) return;
    this.reportedLayout = told;
    this.characters = new Map(map.size > 0 ? map : US_LAYOUT);
    this.onChange();
  }

  learn(press: KeyPress): void {
    const typed = typedCharacter(press);
    const isComposed = this.followsDeadKey;
    if (typed !== undefined || press.key === 'Dead') this.followsDeadKey = typed === undefined;
    if (typed === undefined || isComposed || !US_LAYOUT.has(press.code) || OTHER_SCRIPT.test(typed)) return;
    if (press.ctrlKey || press.altKey || press.metaKey || press.getModifierState('AltGraph')) return;
    // A capital shows its key's letter, except for I, which has two small forms in Turkish.
    const isShifted = press.shiftKey || press.getModifierState('CapsLock');
    const before = this.at(press.code);
    if (typed === before || (isShifted && !/^[a-hj-z]$/.test(typed))) return;
    // Layouts mostly differ by swaps, so the old character is taken to be where the new one was.
    const other = this.codesOf(typed)[0];
    if (other !== undefined && before !== undefined) this.characters.set(other, before);
    this.characters.set(press.code, typed);
    this.onChange();
  }

  at(code: string): string | undefined {
    return this.characters.get(code);
  }

  codesOf(character: string): string[] {
    return [...this.characters.keys()].filter((code) => this.at(code) === character);
  }

  /** What is printed on the key. */
  label(code: string): string | undefined {
    const character = this.at(code) ?? US_LAYOUT.get(code);
    const capital = character?.toLocaleUpperCase(this.codesOf('ı').length > 0 ? 'tr' : 'en');
    return capital?.length === character?.length ? capital : character;
  }
}
