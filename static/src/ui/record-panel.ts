import type { State } from '../protocol';
import type { Shortcut } from '../shortcuts';
import { byId, element, pluralize, setText } from './dom';
import { clockTime, shortcutButton } from './widgets';

/** The episode's buttons and figures, and the mark on the large picture while it is recorded. */
export class RecordPanel {
  private readonly buttons;
  private readonly episode = element('span', '');
  private readonly dataset = element('span', 'muted');

  constructor(task: HTMLElement, perform: (shortcut: Shortcut) => void) {
    this.buttons = {
      start: shortcutButton('Start', 'episode_start', perform),
      step: shortcutButton('Next step', 'next_step', perform),
      save: shortcutButton('Save', 'done', perform),
      redo: shortcutButton('Redo', 'episode_redo', perform),
      discard: shortcutButton('Discard', 'episode_discard', perform),
    };
    const review = Object.assign(element('a', '', 'Review'), { href: '/episodes/', target: '_blank' });
    byId('record', HTMLElement).append(
      task,
      element('div', 'buttons', ...Object.values(this.buttons)),
      element('div', '', element('p', '', this.episode), element('p', 'spread', this.dataset, review)),
    );
  }

  show(state: State | undefined): void {
    const episode = state?.recording?.episode;
    const mark = byId('recording-mark', HTMLElement);
    mark.hidden = !episode;
    if (!state?.recording) return;
    const { recording, task, seat } = state;
    const { start, step, save, redo, discard } = this.buttons;
    const away = seat.operator !== 'you';
    start.disabled = away || Boolean(episode);
    step.disabled = away || task.step >= task.steps.length - 1;
    save.disabled = discard.disabled = away || !episode;
    redo.disabled = away || state.emergencyStop;

    const time = episode?.seconds ? clockTime(episode.seconds) : 'waits for movement';
    const subtask = task.steps[task.step];
    setText(mark, `REC ${time}${subtask ? ` · ${subtask}` : ''}`);
    setText(
      this.episode,
      episode
        ? `Recording ${time} · ${pluralize(episode.repeats, 'repeated frame')} · ${pluralize(episode.gaps, 'gap')}`
        : (recording.problem ?? 'Not recording. Reset starts an episode too.'),
    );
    this.episode.className = (episode ? episode.gaps : recording.problem) ? 'warning' : '';
    setText(
      this.dataset,
      `${pluralize(recording.episodes, 'episode')} · ${clockTime(recording.seconds)} in all · ${(recording.freeBytes / 1e9).toFixed(1)} GB free`,
    );
  }
}
