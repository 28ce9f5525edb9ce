import { ARM_KEYS } from '../input/keymap';
import type { Info } from '../protocol';
import { byId, element, setText } from './dom';

const STEPS = {
  video: ['Video', 'Each camera should show a live picture.'],
  input: ['Input', 'The keyboard is ready; the other tabs have more.'],
  calibration: ['Calibration', 'Only a webcam, pedals and a leader arm need one.'],
  engaged: ['Engage', '. Space stops everything; ? lists all keys.'],
} as const;

type Step = keyof typeof STEPS;

/** What a first-time operator has to do, ticked off as it happens. */
export class Checklist {
  /** `showKeyHints` writes its letter. */
  private readonly forwardKey = element('span', '');
  private readonly rows = Object.entries(STEPS).map(([step, [title, hint]], index) => {
    const tick = element('span', 'tick', String(index + 1));
    const words = step === 'engaged' ? ['Press 1, then ', this.forwardKey, hint] : [hint];
    return {
      step: step as Step,
      tick,
      root: element('li', '', tick, element('strong', '', title), element('span', 'muted', ...words)),
    };
  });

  constructor() {
    this.forwardKey.dataset.key = ARM_KEYS.left.x[0];
    byId('start', HTMLElement).append(...this.rows.map(({ root }) => root));
  }

  configure({ arms: [side = 'left'], cameras }: Info): void {
    const video = this.rows[0]?.root.lastElementChild;
    if (video)
      video.textContent = cameras.length > 0 ? STEPS.video[1] : 'There is no camera, so watch the robot itself.';
    this.forwardKey.dataset.key = ARM_KEYS[side].x[0];
  }

  show(done: Record<Step, boolean>): void {
    this.rows.forEach(({ step, tick, root }, index) => {
      root.dataset.done = String(done[step]);
      setText(tick, done[step] ? '✓' : String(index + 1));
    });
  }
}
