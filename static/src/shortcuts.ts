import type { Link } from './link';
import { type Command, PLAIN_REQUESTS, type PlainRequest, type State } from './protocol';

/** What one key or button can do. The last two depend on the state, for controllers that have few buttons. */
export type Shortcut = Command | PlainRequest | 'episode_toggle' | 'policy_next';

export function perform(shortcut: Shortcut, link: Link, state: State | undefined): void {
  if (shortcut === 'episode_toggle') {
    if (state?.recording?.episode) link.command('done');
    else link.request({ type: 'episode_start' });
  } else if (shortcut === 'policy_next') {
    // Never to take over: a second, hurried press would hand the robot back.
    const stage = state?.policy?.stage;
    if (stage === 'idle') link.command('policy_home');
    else if (stage === 'ready' || stage === 'taken_over') link.command('policy_run');
  } else if (isRequest(shortcut)) {
    link.request({ type: shortcut });
  } else {
    link.command(shortcut);
  }
}

function isRequest(shortcut: Shortcut): shortcut is PlainRequest {
  return PLAIN_REQUESTS.some((request) => request === shortcut);
}
