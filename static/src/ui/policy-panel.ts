import type { State } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { byId, element, setText } from './dom';
import { button, Gauge, shortcutButton } from './widgets';

const STAGES = {
  idle: 'Idle. Preview shows its goals in the 3D view, and moves nothing.',
  homing: 'Moving to the start pose.',
  ready: 'At the start pose. Run when all is clear.',
  running: 'Running. Any movement key, pedal or grip takes over.',
  taken_over: 'You are driving. Hand back when it can go on.',
};
/** What the bars count as full. */
const GAUGE_RANGE_SECONDS = 0.6;

export class PolicyPanel {
  private readonly next;
  private readonly takeOver;
  private readonly preview;
  private readonly stage = element('p', '');
  private readonly inference = new Gauge('Inference');
  private readonly buffer = new Gauge('Buffer');

  constructor(task: HTMLElement, perform: (shortcut: Shortcut) => void) {
    this.next = shortcutButton('Start pose', 'policy_next', perform);
    this.takeOver = shortcutButton('Take over', 'teleop_mode_arm', perform);
    this.preview = button('Preview', () =>
      perform(this.preview.ariaPressed === 'true' ? 'policy_preview_off' : 'policy_preview_on'),
    );
    byId('policy', HTMLElement).append(
      task,
      element('div', 'buttons', this.preview, this.next, this.takeOver),
      this.stage,
      element('div', 'pair', this.inference.root, this.buffer.root),
    );
  }

  show({ policy, seat, emergencyStop }: State): void {
    if (!policy) return;
    const { stage, problem, previewing, inference, buffered } = policy;
    const away = seat.operator !== 'you' || emergencyStop;
    const label = { idle: 'Start pose', homing: 'Run', ready: 'Run', running: 'Run', taken_over: 'Hand back' }[stage];
    if (this.next.firstChild?.textContent !== label) this.next.firstChild?.replaceWith(label);
    this.next.disabled = away || problem !== null || stage === 'homing' || stage === 'running';
    this.takeOver.disabled = away || stage !== 'running';
    this.preview.disabled = away || problem !== null;
    this.preview.ariaPressed = String(previewing);
    setText(this.stage, problem ?? STAGES[stage]);
    this.stage.className = problem ? 'warning' : '';
    this.inference.show(Math.min(1, inference / GAUGE_RANGE_SECONDS), `${Math.round(1000 * inference)} ms`);
    this.buffer.show(Math.min(1, buffered / GAUGE_RANGE_SECONDS), `${Math.round(1000 * buffered)} ms`);
  }
}
