import { readPreference, savePreference } from '../preferences';
import { withTimeout } from '../timeout';
import type { Question, SetupState } from './state';

const MAX_STATE_MS = 5000;
const MAX_ACTION_MS = 30_000;
const REASON_KEY = 'teleopd.setup-reason';

/** The daemon's own words. Any other error means that it did not answer. */
export class Refusal extends Error {}

export function fetchState(): Promise<SetupState> {
  return request('/setup/state', MAX_STATE_MS, {}, (response) => response.json() as Promise<SetupState>);
}

export function sendAction(action: string, body: Record<string, unknown>): Promise<{ question?: Question }> {
  const init = { method: 'POST', body: JSON.stringify(body) };
  return request(`/setup/actions/${action}`, MAX_ACTION_MS, init, (response) => response.json() as Promise<object>);
}

/** Resolves once the wizard has taken the daemon's place. */
export async function openSetup(): Promise<void> {
  const rethrowRefusal = (error: unknown): undefined => {
    if (error instanceof Refusal) throw error;
  };
  // The port closes for a moment, which may cut off the answer.
  await request('/setup/open', MAX_STATE_MS, { method: 'POST' }, (response) => response.text()).catch(rethrowRefusal);
  for (const deadline = performance.now() + MAX_ACTION_MS; performance.now() < deadline;) {
    const state = await fetchState().catch(rethrowRefusal);
    if (state && state.step !== 'closed') return;
    await pause(200);
  }
  throw new Refusal("The set-up did not open. The daemon's log says why");
}

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

function request<T>(path: string, ms: number, init: RequestInit, read: (response: Response) => Promise<T>): Promise<T> {
  return withTimeout(ms, async (signal) => {
    const response = await fetch(path, { ...init, signal });
    if (response.status === 401) location.assign('/signin');
    if (!response.ok) throw new Refusal((await response.text()).trim());
    return read(response);
  });
}

/** With this in its address, the console does not open the wizard again by itself. */
export const AFTER_SETUP = '#after-setup';

export function giveReason(text: string): void {
  savePreference(REASON_KEY, text);
}

export function takeReason(): string {
  const text = readPreference(REASON_KEY) ?? '';
  giveReason('');
  return text;
}
