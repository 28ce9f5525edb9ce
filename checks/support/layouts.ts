const keys = (letters: string) => Array.from(letters, (letter) => `Key${letter}`);

export const CODES = [
  ...['Backquote', ...Array.from('1234567890', (digit) => `Digit${digit}`), 'Minus', 'Equal'],
  ...[...keys('QWERTYUIOP'), 'BracketLeft', 'BracketRight'],
  ...[...keys('ASDFGHJKL'), 'Semicolon', 'Quote', 'Backslash'],
  ...[...keys('ZXCVBNM'), 'Comma', 'Period', 'Slash'],
];

/** What the keys type, without Shift and with it. A dotted circle is a dead key. */
export const LAYOUTS = {
  US: ["`1234567890-=qwertyuiop[]asdfghjkl;'\\zxcvbnm,./", '~!@#$%^&*()_+QWERTYUIOP{}ASDFGHJKL:"|ZXCVBNM<>?'],
  French: ['²&é"\'(-è_çà)=azertyuiop◌$qsdfghjklmù*wxcvbn,;:!', '~1234567890°+AZERTYUIOP◌£QSDFGHJKLM%µWXCVBN?./§'],
  Belgian: ['²&é"\'(§è!çà)-azertyuiop◌$qsdfghjklmùµwxcvbn,;:=', '³1234567890°_AZERTYUIOP◌*QSDFGHJKLM%£WXCVBN?./+'],
  German: ['◌1234567890ß◌qwertzuiopü+asdfghjklöä#yxcvbnm,.-', '°!"§$%&/()=?◌QWERTZUIOPÜ*ASDFGHJKLÖÄ\'YXCVBNM;:_'],
  Swiss: ["§1234567890'◌qwertzuiopü◌asdfghjklöä$yxcvbnm,.-", '°+"*ç%&/()=?◌QWERTZUIOPè!ASDFGHJKLéà£YXCVBNM;:_'],
  Spanish: ["º1234567890'¡qwertyuiop◌+asdfghjklñ◌çzxcvbnm,.-", 'ª!"·$%&/()=?¿QWERTYUIOP◌*ASDFGHJKLÑ◌ÇZXCVBNM;:_'],
  Czech: [';+ěščřžýáíé=◌qwertzuiopú)asdfghjklů§◌yxcvbnm,.-', '◌1234567890%◌QWERTZUIOP/(ASDFGHJKL"!\'YXCVBNM?:_'],
  Hungarian: ['0123456789öüóqwertzuiopőúasdfghjkléáűyxcvbnm,.-', '§\'"+!%/=()ÖÜÓQWERTZUIOPŐÚASDFGHJKLÉÁŰYXCVBNM?:_'],
  Turkish: ['"1234567890*-qwertyuıopğüasdfghjklşi,zxcvbnmöç.', "é!'^+%&/()=?_QWERTYUIOPĞÜASDFGHJKLŞİ;ZXCVBNMÖÇ:"],
  TurkishF: ['+1234567890/-fgğıodrnhpqwuieaütkmlyşxjövcçzsb.,', '*!"^$%&\'()=?_FGĞIODRNHPQWUİEAÜTKMLYŞXJÖVCÇZSB:;'],
  Dvorak: ["`1234567890[]',.pyfgcrl/=aoeuidhtns-\\;qjkxbmwvz", '~!@#$%^&*(){}"<>PYFGCRL?+AOEUIDHTNS_|:QJKXBMWVZ'],
  Colemak: ["`1234567890-=qwfpgjluy;[]arstdhneio'\\zxcvbkm,./", '~!@#$%^&*()_+QWFPGJLUY:{}ARSTDHNEIO"|ZXCVBKM<>?'],
  Bepo: ['$"«»()@+-/*=%bépoè◌vdljzwauie,ctsrnmçàyx.k\'qghf', '#1234567890°`BÉPOÈ!VDLJZWAUIE;CTSRNMÇÀYX:K?QGHF'],
  Russian: ['ё1234567890-=йцукенгшщзхъфывапролджэ\\ячсмитьбю.', 'Ё!"№;%:?*()_+ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭ/ЯЧСМИТЬБЮ,'],
  Greek: ["`1234567890-=;ςερτυθιοπ[]ασδφγηξκλ◌'\\ζχψωβνμ,./", '~!@#$%^&*()_+:ΣΕΡΤΥΘΙΟΠ{}ΑΣΔΦΓΗΞΚΛ◌"|ΖΧΨΩΒΝΜ<>?'],
};

export type LayoutName = keyof typeof LAYOUTS;

export function typedBy(name: LayoutName, code: string, shift = false): string {
  return LAYOUTS[name][Number(shift)][CODES.indexOf(code)].replace('◌', 'Dead');
}

/** As `getLayoutMap` gives it. */
export function layoutMap(name: LayoutName): [string, string][] {
  return CODES.map((code): [string, string] => [code, typedBy(name, code)]).filter(([, key]) => key !== 'Dead');
}
