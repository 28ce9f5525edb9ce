import { byId, element, pluralize } from '../ui/dom';
import type { EpisodeEntry, Listing } from './api';

/** Empty for an episode without gaps and with under 1 % of its frames repeated. */
export function describeFlaws({ gaps, repeatedFrames, length }: EpisodeEntry): string {
  return gaps || repeatedFrames > length / 100
    ? `${pluralize(repeatedFrames, 'repeated frame')}, ${pluralize(gaps, 'gap')}`
    : '';
}

export class EpisodeList {
  private readonly container = byId('episodes', HTMLElement);
  private readonly filter = byId('filter', HTMLInputElement);
  private rows: { entry: EpisodeEntry; button: HTMLButtonElement }[] = [];

  constructor(private readonly onChoice: (entry: EpisodeEntry) => void) {
    this.filter.oninput = () => this.applyFilter();
  }

  show({ episodes, fps }: Listing): void {
    if (episodes.length === this.rows.length && episodes.every(({ id }, at) => id === this.rows[at]?.entry.id)) return;
    this.rows = episodes.map((entry) => {
      const seconds = `${(entry.length / fps).toFixed(1)} s`;
      const button = element(
        'button',
        '',
        element('b', '', String(entry.index)),
        element('span', '', entry.task),
        describeFlaws(entry) ? element('span', 'warning', `⚠ ${seconds}`) : element('span', 'muted', seconds),
      );
      button.title = [entry.task, describeFlaws(entry)].filter(Boolean).join('\n');
      button.onclick = () => this.onChoice(entry);
      return { entry, button };
    });
    this.container.replaceChildren(...this.rows.map(({ button }) => button));
    this.applyFilter();
  }

  mark(id: string | undefined, reveal: boolean): void {
    for (const { entry, button } of this.rows) {
      button.ariaCurrent = String(entry.id === id);
      if (reveal && entry.id === id) button.scrollIntoView({ block: 'nearest' });
    }
  }

  /** Chooses the episode so many rows from the marked one. */
  step(rows: number): void {
    const shown = this.rows.filter(({ button }) => !button.hidden);
    const at = shown.findIndex(({ button }) => button.ariaCurrent === 'true') + rows;
    const next = shown[at];
    if (next) this.onChoice(next.entry);
  }

  private applyFilter(): void {
    const wanted = this.filter.value.trim().toLowerCase();
    for (const { entry, button } of this.rows) {
      button.hidden = String(entry.index) !== wanted && !entry.task.toLowerCase().includes(wanted);
    }
  }
}
