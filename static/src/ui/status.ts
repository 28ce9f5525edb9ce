import type { State } from '../protocol';
import { byId, setText } from './dom';

type Level = 'plain' | 'warning' | 'danger';

const MODES = { none: 'Stopped', homing: 'Homing', arm: 'Arms', base: 'Base' };
const HINTS = {
  none: 'The robot holds still. Press 1 to move the arms, or ` to drive.',
  homing: 'The arms are going home. Press 0 to stop them.',
  arm: 'The arms follow your handles or keys. Press 0 to stop.',
  base: 'Drive with the arrow keys. Press 0 to stop.',
};

/** The mode, the link, and one line that says what to do next. */
export function showStatus(state: State): void {
  show(
    state.emergencyStop ? 'latched' : state.mode,
    state.emergencyStop ? 'E-stop' : MODES[state.mode],
    true,
    ...notice(state),
  );
}

export function showDisconnected(reason: string): void {
  show('offline', 'No link', false, 'warning', reason);
}

function notice(state: State): [Level, string] {
  if (state.emergencyStop)
    return ['danger', 'The emergency stop is latched. Make sure that all is clear, then release it.'];
  if (state.robotProblem) return ['warning', `${state.robotProblem}. Check the robot.`];
  if (state.stopReason) return ['warning', `${state.stopReason}, so the robot stopped. Choose a mode to go on.`];
  return ['plain', HINTS[state.mode]];
}

function show(mode: string, label: string, connected: boolean, level: Level, text: string): void {
  document.body.dataset.mode = mode;
  setText(byId('mode', HTMLElement), label);
  byId('link', HTMLElement).dataset.connected = String(connected);
  setText(byId('link', HTMLElement), connected ? 'Connected' : 'Not connected');
  byId('notice', HTMLElement).dataset.level = level;
  setText(byId('notice-text', HTMLElement), text);
  byId('release', HTMLElement).hidden = mode !== 'latched';
}
