import { keyLabel } from '../input/keymap';
import type { Link, LinkStats } from '../link';
import type { Info, State } from '../protocol';
import { byId, setText } from './dom';
import { button } from './widgets';

type Level = 'plain' | 'warning' | 'danger';
type Notice = [level: Level, text: string, ...actions: HTMLElement[]];

const MODES = { none: 'Stopped', homing: 'Homing', arm: 'Arms', base: 'Base', policy: 'Policy', motion: 'Motions' };
const STATS_MS = 1000;

/** The mode, the link, the seat, and one line that says what to do next. */
export class StatusBar {
  private readonly actions;
  private connected = false;
  private quality = '';
  private lastStats: LinkStats = { roundTripMs: 0, received: 0, lost: 0 };

  constructor(link: Link) {
    this.actions = {
      release: button('Release', () => link.command('emergency_release')),
      ask: button('Ask for the seat', () => link.seat('request'), 'primary'),
      take: button('Take the seat', () => link.seat('request'), 'primary'),
      withdraw: button('Withdraw', () => link.seat('dismiss')),
      handOver: button('Hand over', () => link.seat('release'), 'primary'),
      keep: button('Keep it', () => link.seat('dismiss')),
    };
    byId('leave-seat', HTMLElement).onclick = () => link.seat('release');
    setInterval(() => void (this.connected && link.stats().then((stats) => this.rate(stats))), STATS_MS);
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

  show(state: State, info: Info): void {
    this.connected = true;
    const { operator, viewers } = state.seat;
    this.draw(
      state.emergencyStop ? 'latched' : state.mode,
      state.emergencyStop ? 'E-stop' : MODES[state.mode],
      this.notice(state, info),
    );
    setText(byId('viewers', HTMLElement), viewers ? `${viewers} watching` : '');
    byId('leave-seat', HTMLElement).hidden = operator !== 'you' || viewers === 0;
  }

  showDisconnected(reason: string): void {
    this.connected = false;
    this.quality = '';
    this.draw('offline', 'No link', ['warning', reason]);
  }

  private notice(
    { emergencyStop, robotProblem, stopReason, mode, seat, blind, policy }: State,
    { role, base, lift, arms }: Info,
  ): Notice {
    const { release, ask, take, withdraw, handOver, keep } = this.actions;
    if (seat.operator !== 'you') {
      const [level, situation] = emergencyStop
        ? (['danger', 'The emergency stop is latched.'] as const)
        : (['plain', 'You are watching.'] as const);
      if (role === 'viewer') return [level, `${situation} A viewer can only stop the robot in an emergency.`];
      if (seat.asker === 'you')
        return [level, 'You have asked for the seat. Wait for the operator to answer.', withdraw];
      return seat.operator === 'nobody'
        ? [level, `${situation} The seat is free.`, take]
        : [level, `${situation} Another operator has the seat.`, ask];
    }
    if (seat.asker === 'other')
      return ['warning', 'Someone asks for the seat. Handing over stops the robot.', handOver, keep];
    if (emergencyStop) return ['danger', 'The emergency stop is latched. Check that all is clear.', release];
    if (robotProblem) return ['warning', `${robotProblem}. Check the robot.`];
    if (stopReason) return ['warning', `${stopReason}, so the robot stopped. Choose a mode to go on.`];
    if (blind && mode !== 'none')
      return ['warning', 'The large picture is over a second old, so motion is held until it is back.'];
    if (policy?.stage === 'taken_over')
      return ['plain', `You have taken over. ${keyLabel('KeyP')} hands back to the policy; 0 stops.`];
    const [subject, verb] = arms.length > 1 ? ['arms', 'follow'] : ['arm', 'follows'];
    return [
      'plain',
      {
        none: `The robot holds still. Choose Arms (1)${base ? ` or Base (${keyLabel('Backquote')})` : ''} to move it.`,
        homing: `The robot is going home. Press 0 to stop it.`,
        policy: 'The policy drives. Press 1, or any movement key, pedal or grip, to take over.',
        motion: 'Stored motions are armed, and may start at any moment. 0 stops.',
        arm: `The ${subject} ${verb} you${lift ? '; the up and down arrows work the lift' : ''}. 0 stops.`,
        base: 'Drive with the arrow keys. Press 0 to stop.',
      }[mode],
    ];
  }

  private rate(stats: LinkStats): void {
    const [lost, received] = [stats.lost - this.lastStats.lost, stats.received - this.lastStats.received];
    this.lastStats = stats;
    this.quality = `${stats.roundTripMs.toFixed(0)} ms · ${lost > 0 && received >= 0 ? Math.ceil((100 * lost) / (lost + received)) : 0} % loss`;
  }

  private draw(mode: string, label: string, [level, text, ...actions]: Notice): void {
    document.body.dataset.mode = mode;
    setText(byId('mode', HTMLElement), label);
    byId('link', HTMLElement).dataset.connected = String(this.connected);
    setText(byId('link', HTMLElement), this.connected ? this.quality || 'Connected' : 'Not connected');
    byId('notice', HTMLElement).dataset.level = level;
    setText(byId('notice-text', HTMLElement), text);
    // Only on a change: a button that is put in anew loses the click that is under way.
    const holder = byId('notice-actions', HTMLElement);
    if (holder.firstChild !== (actions[0] ?? null)) holder.replaceChildren(...actions);
  }
}
