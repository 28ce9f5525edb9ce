import { byId, element, setText } from './dom';

const STEPS = {
  video: ['Video', 'Each camera should show a live picture.'],
  input: ['Input', 'The keyboard is ready; the other tabs have more.'],
  calibration: ['Calibration', 'Only a webcam, pedals and an SO-101 need one.'],
  engaged: ['Engage', 'Press 1, then W. Space stops everything; ? lists all keys.'],
} as const;

type Step = keyof typeof STEPS;

/** What a first-time operator has to do, ticked off as it happens. */
export class Checklist {
  private readonly rows = Object.entries(STEPS).map(([step, [title, hint]], index) => {
    const tick = element('span', 'tick', String(index + 1));
    return {
      step: step as Step,
      tick,
      root: element('li', '', tick, element('strong', '', title), element('span', 'muted', hint)),
    };
  });

  constructor() {
    byId('start', HTMLElement).append(...this.rows.map(({ root }) => root));
  }

  show(done: Record<Step, boolean>): void {
    this.rows.forEach(({ step, tick, root }, index) => {
      root.dataset.done = String(done[step]);
      setText(tick, done[step] ? '✓' : String(index + 1));
    });
  }
}
