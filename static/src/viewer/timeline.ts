import { byId, element } from '../ui/dom';
import type { EpisodeDetail, Step } from './api';
import type { Player } from './player';
import { followDrag } from './drag';

/** The subtasks along an episode, and the tools that correct them. Every correction is saved at once. */
export class Timeline {
  private readonly track = byId('timeline', HTMLElement);
  private readonly text = byId('step-text', HTMLInputElement);
  private readonly moveButton = byId('step-move', HTMLButtonElement);
  private readonly removeButton = byId('step-remove', HTMLButtonElement);
  private steps: Step[] = [];
  private interventions: EpisodeDetail['interventions'] = [];
  private editable = false;
  /** The frame that the text being typed is meant for, and whether it begins a step there. */
  private typing?: { frame: number; isNew: boolean };

  constructor(
    private readonly player: Player,
    private readonly save: (steps: Step[]) => void,
  ) {
    this.track.onpointerdown = (event) => this.press(event);
    this.text.addEventListener('focus', () => {
      player.seek(player.frame);
      this.typing ??= { frame: player.frame, isNew: false };
    });
    this.text.onblur = () => this.finishTyping();
    this.text.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') this.typing = undefined;
      if (!event.isComposing && ['Enter', 'Escape'].includes(event.key)) this.text.blur();
    });
    byId('step-add', HTMLElement).onclick = () => this.add();
    this.moveButton.onclick = () => this.moveNearest();
    this.removeButton.onclick = () => this.commit(this.steps.filter((step) => step !== this.stepAt(player.frame)));
  }

  load({ subtasks, interventions }: EpisodeDetail, editable: boolean): void {
    this.steps = subtasks;
    this.interventions = interventions;
    this.editable = editable;
    this.typing = undefined;
    byId('step-tools', HTMLElement).hidden = !editable;
    this.track.ariaValueMax = String(this.player.length - 1);
    this.draw();
  }

  show(frame: number): void {
    this.track.ariaValueNow = String(frame);
    if (!this.typing) this.text.value = this.stepAt(frame)?.text ?? '';
    this.moveButton.disabled = !this.steps.length;
    this.removeButton.disabled = !this.stepAt(frame);
  }

  add(): void {
    if (!this.editable) return;
    this.typing = { frame: this.player.frame, isNew: true };
    this.text.value = '';
    this.text.focus();
  }

  moveNearest(): void {
    if (!this.editable || !this.steps.length) return;
    const { frame } = this.player;
    const nearest = this.steps.reduce((a, b) => (Math.abs(b.start - frame) < Math.abs(a.start - frame) ? b : a));
    nearest.start = frame;
    this.commit(this.steps);
  }

  private stepAt(frame: number): Step | undefined {
    return this.steps.filter((step) => step.start <= frame).at(-1);
  }

  private finishTyping(): void {
    const { typing } = this;
    const text = this.text.value.trim();
    this.typing = undefined;
    const step = typing && this.stepAt(typing.frame);
    if (!typing || !text || (text === step?.text && !typing.isNew)) this.show(this.player.frame);
    else {
      const start = step && !typing.isNew ? step.start : typing.frame;
      this.commit([...this.steps.filter((other) => other.start !== start), { text, start }]);
    }
  }

  private press(event: PointerEvent): void {
    const { length } = this.player;
    const at = [...this.track.querySelectorAll('.boundary')].findIndex((handle) => handle === event.target);
    const { steps } = this;
    const step = steps[at];
    if (!step) {
      followDrag(this.track, event, length, (frame) => this.player.seek(frame));
      return;
    }
    const was = step.start;
    const first = (steps[at - 1]?.start ?? -1) + 1;
    const last = (steps.at(at + 1)?.start ?? length) - 1;
    let grabbed: number | undefined;
    const move = (frame: number): void => {
      grabbed ??= frame;
      step.start = Math.max(first, Math.min(last, was + frame - grabbed));
      this.player.seek(step.start);
      this.draw();
    };
    followDrag(this.track, event, length, move, () => {
      if (step.start !== was && steps === this.steps) this.commit(steps);
    });
  }

  private commit(steps: Step[]): void {
    this.steps = [...steps].sort((a, b) => a.start - b.start);
    this.draw();
    this.save(this.steps);
  }

  private draw(): void {
    const { length } = this.player;
    const span = (className: string, start: number, end: number, title: string, ...text: string[]): HTMLElement => {
      const made = element('div', className, ...text);
      made.style.setProperty('--start', String(start / length));
      made.style.setProperty('--end', String(end / length));
      made.title = title;
      return made;
    };
    this.track.replaceChildren(
      ...this.steps.map(({ start, text }, at) =>
        span('step', start, this.steps.at(at + 1)?.start ?? length, text, text),
      ),
      ...this.interventions.map(([start, end]) => span('intervention', start, end, 'A person had taken over')),
      ...(this.editable ? this.steps.map(({ start }) => span('boundary', start, start, 'Drag to correct')) : []),
    );
    this.show(this.player.frame);
  }
}
