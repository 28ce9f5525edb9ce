// The steps that calibrate one arm.
import { element, setText } from '../ui/dom';
import { button, buttons, heading, list, paragraph, type Part, row, toggle } from './parts';
import type { Act, ChoiceStep, JointsStep, Live } from './state';

export const CAPTIONS = {
  middle: 'The pose to copy. Drag to look from another side.',
  sweep: 'Your arm, live. Drag to look from another side.',
  directions: 'Your arm, live. Drag to look from another side.',
};

const L_SHAPE = [
  'The base points straight ahead.',
  'The upper arm stands upright.',
  'The forearm and the hand are level.',
];
const MIDDLE_POSES = {
  follower: [...L_SHAPE, 'The wrist is turned so that the moving jaw is on top.'],
  leader: [...L_SHAPE, "The wrist is turned as you hold it when the model's moving jaw is on top."],
  other: ['Each joint is in the middle of its range.'],
};

export function choiceStep({ arm, note, file, servosUsable, fileUsable, differences }: ChoiceStep, act: Act): Part[] {
  const line = (tag: 'th' | 'td', ...cells: string[]): HTMLElement =>
    element('tr', '', ...cells.map((cell) => element(tag, '', cell)));
  return [
    heading(`The ${arm} and its calibration file disagree`),
    paragraph(note),
    element('code', '', file),
    element(
      'table',
      '',
      line('th', 'Offset, range', 'In the servos', 'In the file'),
      ...differences.map(({ title, servos, file }) => line('td', title, servos, file)),
    ),
    paragraph('What is replaced is kept in a backup.', 'muted'),
    buttons(
      servosUsable ? button("Use the servos' calibration", () => act('use-servos'), 'primary') : '',
      fileUsable ? button("Use the file's", () => act('use-file')) : '',
      button('Calibrate again', () => act('recalibrate'), servosUsable ? '' : 'primary'),
    ),
  ];
}

export function middleStep({ arm, kind, stiff, note }: JointsStep, act: Act): Part[] {
  return [
    heading(`Hold the ${arm} like the model`),
    note ? paragraph(note, 'note') : '',
    list('ul', ...MIDDLE_POSES[kind]),
    paragraph("By eye is good enough. Take most care with the wrist's turn, which only this pose sets.", 'muted'),
    stiff ? releaseRow(act) : buttons(button('It is in this pose', () => act('middle'), 'primary')),
  ];
}

export function sweepStep({ arm, stiff, joints }: JointsStep, act: Act): Part[] {
  return [
    heading(`Move the ${arm}'s joints`),
    paragraph("Take each joint gently to both of its stops, even once its bar is green. Leave the wrist's turn."),
    stiff ? releaseRow(act) : '',
    element('div', 'joints', ...joints.map(({ name, title }) => jointLine(name, title))),
    buttons(
      button('All are done', () => act('sweep'), 'primary'),
      button('Start again', () => act('recalibrate')),
    ),
  ];
}

export function directionsStep({ arm, stiff, note, joints }: JointsStep, act: Act): Part[] {
  const lines = joints.map(({ name, title, reversed }) =>
    jointLine(
      name,
      title,
      toggle('Reverse', reversed, () => act('reverse', { joint: name, reversed: !reversed })),
    ),
  );
  return [
    heading(`Does the model follow the ${arm}?`),
    note ? paragraph(note, 'note') : '',
    paragraph('Move each joint by hand. Reverse one that turns the other way in the model.'),
    stiff ? releaseRow(act) : '',
    element('div', 'joints', ...lines),
    buttons(
      button('Yes, it follows', () => act('directions'), 'primary'),
      button('Calibrate again', () => act('recalibrate')),
    ),
  ];
}

export function showBars(holder: HTMLElement, { bars }: Live): void {
  for (const line of holder.querySelectorAll<HTMLElement>('.joint')) {
    const bar = bars[line.dataset.joint ?? ''];
    const text = line.querySelector('output');
    if (!bar || !text) continue;
    for (const key of ['at', 'from', 'to'] as const) line.style.setProperty(`--${key}`, `${100 * bar[key]}%`);
    line.dataset.done = String(bar.done);
    setText(text, bar.done ? `${bar.text} ✓` : bar.text);
  }
}

function jointLine(name: string, title: string, ...actions: Part[]): HTMLElement {
  const value = element('output', '');
  // It changes too often to be read aloud.
  value.setAttribute('aria-live', 'off');
  const line = element('div', 'joint', element('span', '', title), element('div', 'bar'), value, buttons(...actions));
  line.dataset.joint = name;
  return line;
}

function releaseRow(act: Act): HTMLElement {
  return row(
    'The arm is stiff',
    'Release it before you move it by hand.',
    button('Release', () => act('release'), 'primary'),
  );
}
