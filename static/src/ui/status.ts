import type { Link, LinkStats } from '../link';
import type { Info, State } from '../protocol';
import { byId, setText } from './dom';
import { type PageStatus, type Notice, notice } from './notice';
import { button } from './widgets';

const MODES = { none: 'Stopped', homing: 'Homing', arm: 'Arms', base: 'Base', policy: 'Policy', motion: 'Motions' };
const STATS_PERIOD_MS = 1000;

/** The mode, the link, the seat, and one line that says what to do next. */
export class StatusBar {
  private readonly actions;
  private connected = false;
  private quality = '';
  private lastStats: LinkStats = { roundTripMs: 0, received: 0, lost: 0 };

  constructor(link: Link, release: () => void) {
    this.actions = {
      release: button('Release', release),
      ask: button('Ask for the seat', () => link.seat('request'), 'primary'),
      take: button('Take the seat', () => link.seat('request'), 'primary'),
      withdraw: button('Withdraw', () => link.seat('dismiss')),
      handOver: button('Hand over', () => link.seat('release'), 'primary'),
      keep: button('Keep it', () => link.seat('dismiss')),
    };
    byId('leave-seat', HTMLElement).onclick = () => link.seat('release');
    setInterval(() => {
      if (this.connected)
        link.stats().then(
          (stats) => this.rate(stats),
          () => undefined,
        );
    }, STATS_PERIOD_MS);
  }

  /** For the headset. */
  get lines(): [string, string] {
    const isHint = byId('notice', HTMLElement).dataset.level === 'plain';
    const mark = byId('recording-mark', HTMLElement);
    return [
      byId('mode', HTMLElement).textContent + (mark.hidden ? '' : `   ${mark.textContent}`),
      isHint
        ? 'A: arms   B: base   X: stop   Y: emergency stop   Grip: take hold'
        : byId('notice-text', HTMLElement).textContent,
    ];
  }

  show(state: State, info: Info, page: PageStatus): void {
    this.connected = true;
    const { operator, viewers } = state.seat;
    this.draw(
      state.emergencyStop ? 'latched' : state.mode,
      state.emergencyStop ? 'E-stop' : MODES[state.mode],
      notice(state, info, page),
    );
    setText(byId('viewers', HTMLElement), viewers ? `${viewers} watching` : '');
    byId('leave-seat', HTMLElement).hidden = operator !== 'you' || viewers === 0;
  }

  showDisconnected(reason: string): void {
    this.connected = false;
    this.quality = '';
    this.draw('offline', 'No link', ['warning', reason]);
  }

  private rate(stats: LinkStats): void {
    const [lost, received] = [stats.lost - this.lastStats.lost, stats.received - this.lastStats.received];
    this.lastStats = stats;
    this.quality = `${stats.roundTripMs.toFixed(0)} ms · ${lost > 0 && received >= 0 ? Math.ceil((100 * lost) / (lost + received)) : 0} % loss`;
  }

  private draw(mode: string, label: string, [level, text, ...names]: Notice): void {
    document.body.dataset.mode = mode;
    setText(byId('mode', HTMLElement), label);
    byId('link', HTMLElement).dataset.connected = String(this.connected);
    setText(byId('link', HTMLElement), this.connected ? this.quality || 'Connected' : 'Not connected');
    byId('notice', HTMLElement).dataset.level = level;
    setText(byId('notice-text', HTMLElement), text);
    // Only on a change: a button that is put in anew loses the click that is under way.
    const holder = byId('notice-actions', HTMLElement);
    const actions = names.map((name) => this.actions[name]);
    if (holder.children.length !== actions.length || actions.some((action, at) => holder.children[at] !== action))
      holder.replaceChildren(...actions);
  }
}
