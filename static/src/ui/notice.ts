// The one line that says what to do next.
import type { KeyCommand } from '../input/keymap';
import type { Info, State } from '../protocol';

export type NoticeAction = 'release' | 'ask' | 'take' | 'withdraw' | 'handOver' | 'keep';
export type Notice = [level: 'plain' | 'warning' | 'danger', text: string, ...actions: NoticeAction[]];

export interface PageStatus {
  keyLabel(command: KeyCommand): string;
  /** The browser shows video, but cannot tell whether it is live. */
  isVideoUnverifiable: boolean;
  /** Why the emergency stop could not be released. */
  releaseProblem: string | undefined;
}

/** A request for the seat is added to a warning, and never takes its place. */
export function notice(state: State, info: Info, page: PageStatus): Notice {
  if (state.seat.operator !== 'you') return forViewer(state, info);
  const warning = warningOf(state, page);
  if (state.seat.asker !== 'other') return warning ?? ['plain', hint(state, info, page)];
  if (!warning) return ['warning', 'Someone asks for the seat. Handing over stops the robot.', 'handOver', 'keep'];
  const [level, text, ...actions] = warning;
  // Release keeps its place at the end, or a double click on an answer would land on it.
  return [level, `${text} Someone asks for the seat.`, 'handOver', 'keep', ...actions];
}

function forViewer({ emergencyStop, seat }: State, { role }: Info): Notice {
  const [level, situation] = emergencyStop
    ? (['danger', 'The emergency stop is latched.'] as const)
    : (['plain', 'You are watching.'] as const);
  if (role === 'viewer') return [level, `${situation} A viewer can only stop the robot in an emergency.`];
  if (seat.asker === 'you')
    return [level, `${situation} You have asked for the seat. Wait for the operator to answer.`, 'withdraw'];
  return seat.operator === 'nobody'
    ? [level, `${situation} The seat is free.`, 'take']
    : [level, `${situation} Another operator has the seat.`, 'ask'];
}

function warningOf(
  { emergencyStop, robotProblem, stopReason, mode, blind, servos, leaders }: State,
  { isVideoUnverifiable, releaseProblem }: PageStatus,
): Notice | undefined {
  if (emergencyStop) {
    const rest = releaseProblem?.replace(/^The emergency stop /, 'It ') ?? 'Check that all is clear';
    return ['danger', `The emergency stop is latched. ${rest}.`, 'release'];
  }
  if (robotProblem) return ['warning', `${robotProblem}.${namesCure(robotProblem) ? '' : ' Check the robot.'}`];
  if (isVideoUnverifiable)
    return ['warning', 'This browser cannot tell whether the video is live, so motion is held. Use another browser.'];
  if (stopReason && namesCure(stopReason)) return ['warning', `Stopped. ${stopReason}. Then choose a mode to go on.`];
  if (stopReason) return ['warning', `${stopReason}, so the robot stopped. Choose a mode to go on.`];
  if (blind && mode !== 'none')
    return ['warning', 'The large picture is over a second old, so motion is held until it is back.'];
  const servo = servos?.each.find(({ warning }) => warning)?.warning ?? leaders.find(({ problem }) => problem)?.problem;
  return servo ? ['warning', `${servo}.`] : undefined;
}

/** A problem of more than one sentence does. */
function namesCure(problem: string): boolean {
  return problem.includes('. ');
}

function hint({ mode, policy }: State, { base, lift, arms }: Info, page: PageStatus): string {
  if (policy?.stage === 'taken_over')
    return `You have taken over. ${page.keyLabel('policy_next')} hands back to the policy; 0 stops.`;
  const [subject, verb] = arms.length > 1 ? ['arms', 'follow'] : ['arm', 'follows'];
  const orBase = base ? ` or Base (${page.keyLabel('teleop_mode_base')})` : '';
  return {
    none: `The robot holds still. Choose Arms (1)${orBase} to move it.`,
    homing: 'The robot is going home. Press 0 to stop it.',
    policy: 'The policy drives. Press 1, or any movement key, pedal or grip, to take over.',
    motion: 'Stored motions are armed, and may start at any moment. 0 stops.',
    arm: `The ${subject} ${verb} you${lift ? '; the up and down arrows work the lift' : ''}. 0 stops.`,
    base: `Drive with the arrow keys${base?.lateral ? ', and sideways with Shift' : ''}. Press 0 to stop.`,
  }[mode];
}
