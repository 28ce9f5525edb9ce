// The cameras, and the summary that is saved.
import { element } from '../ui/dom';
import { button, buttons, heading, list, paragraph, type Part, toggle } from './parts';
import type { Act, CamerasStep, SaveStep } from './state';

const PICTURE_PAUSE_MS = 120;

export function camerasStep({ names, cameras }: CamerasStep, act: Act): Part[] {
  const cards = cameras.map(({ number, title, problem, name, rotation }) => {
    const choices = names.map((choice) =>
      toggle(choice, choice === name, () => act('camera', { number, name: choice === name ? null : choice, rotation })),
    );
    const turn = button('Rotate', () => act('camera', { number, name, rotation: (rotation + 90) % 360 }));
    return element(
      'figure',
      'camera',
      element('div', 'picture', problem ? paragraph(problem, 'muted') : livePicture(number, title, rotation)),
      element('figcaption', 'muted', title),
      buttons(...choices, turn),
    );
  });
  const isAnyChosen = cameras.some(({ name }) => name);
  return [
    heading('Which camera is which?'),
    cameras.length > 0
      ? paragraph(
          'Name each camera that looks at the robot. A name belongs to the USB socket that the camera is in now.',
        )
      : paragraph('No camera is plugged in. Plug one in now, or go on: you can drive an arm that you see.', 'waiting'),
    element('div', 'cards', ...cards),
    buttons(button(isAnyChosen ? 'Continue' : 'Continue without cameras', () => act('cameras-done'), 'primary')),
  ];
}

export function saveStep({ rows, ids, overridden }: SaveStep, act: Act): Part[] {
  const fields = ids.map(({ key, flag, value, fixed }) => ({
    key,
    flag,
    input: Object.assign(element('input', ''), { value, readOnly: fixed, spellcheck: false, autocapitalize: 'none' }),
  }));
  const save = (): void => act('save', Object.fromEntries(fields.map(({ key, input }) => [key, input.value])));
  return [
    heading('Ready to save'),
    element('dl', '', ...rows.flatMap(({ title, text }) => [element('dt', 'muted', title), element('dd', '', text)])),
    paragraph('LeRobot can use the same calibration, under this name:'),
    ...fields.map(({ flag, input }) => element('label', '', element('code', '', flag), input)),
    overridden.length > 0
      ? element(
          'div',
          'note',
          'Until you remove them, your own settings override what is saved here:',
          list('ul', ...overridden),
        )
      : '',
    paragraph('The console opens next. Nothing moves until you choose a mode there.', 'muted'),
    buttons(button('Save and open the console', save, 'primary')),
  ];
}

function livePicture(number: number, title: string, rotation: number): HTMLElement {
  const image = Object.assign(element('img', ''), { alt: `The picture of ${title}` });
  const load = (): void => void (image.src = `/setup/cameras/${number}?${Date.now()}`);
  image.onload = image.onerror = () => setTimeout(() => image.isConnected && load(), PICTURE_PAUSE_MS);
  image.dataset.rotation = String(rotation);
  load();
  return image;
}
