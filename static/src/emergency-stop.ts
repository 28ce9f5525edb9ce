import type { Link } from './link';
import { withTimeout } from './timeout';

const MAX_ANSWER_MS = 2000;

export interface EmergencyStopListener {
  onLatched(): void;
  onProblem(text: string): void;
}

/** Presses and releases the daemon's emergency stop, and tells what became of it. */
export class EmergencyStop {
  /** Why the last release failed, until the next one or the end of the latch. */
  releaseProblem: string | undefined;
  private releasing: Promise<unknown> | undefined;
  private isLatched = false;

  constructor(
    private readonly link: Pick<Link, 'command'>,
    private readonly listener: EmergencyStopListener,
  ) {}

  /** As the daemon's state has it; false without a link. */
  follow(isLatched: boolean): void {
    this.isLatched = isLatched;
    if (!isLatched) this.releaseProblem = undefined;
  }

  /** Goes by both ways, so that it works without the seat and with a failing link. */
  async press(): Promise<void> {
    // A release that is still on its way could arrive after this press.
    void this.releasing?.then(() => this.press());
    this.link.command('emergency_stop');
    const problem = await request('POST');
    if (problem === undefined) this.listener.onLatched();
    else if (!this.isLatched) this.listener.onProblem(withAdvice(problem));
  }

  async release(): Promise<void> {
    if (this.releasing) return;
    this.releaseProblem = undefined;
    const answer = request('DELETE').finally(() => (this.releasing = undefined));
    this.releasing = answer;
    this.releaseProblem = await answer;
    if (this.releaseProblem !== undefined) this.listener.onProblem(this.releaseProblem);
  }
}

/** Resolves with the reason if the daemon refuses or does not answer. */
function request(method: 'POST' | 'DELETE'): Promise<string | undefined> {
  const unconfirmed = `The daemon did not confirm the ${method === 'POST' ? 'emergency stop' : 'release'}`;
  return withTimeout(MAX_ANSWER_MS, async (signal) => {
    // Only a press may outlive the page.
    const response = await fetch('/estop', { method, keepalive: method === 'POST', signal });
    if (response.ok) return undefined;
    // A proxy answers with a page of its own.
    const isText = response.headers.get('Content-Type')?.startsWith('text/plain');
    return (isText ? (await response.text()).trim().replace(/\.$/, '') : '') || `${unconfirmed} (${response.status})`;
  }).catch(() => unconfirmed);
}

function withAdvice(problem: string): string {
  const advice = "Use the robot's own stop button";
  return problem.endsWith(advice) ? problem : `${problem}. ${advice}`;
}
