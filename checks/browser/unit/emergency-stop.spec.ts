import { expect, test } from '@playwright/test';
import { EmergencyStop } from '../../../static/src/emergency-stop';

const realFetch = globalThis.fetch;
test.afterEach(() => (globalThis.fetch = realFetch));

function stopWith(answer: (method: string) => Promise<Response>) {
  const told: string[] = [];
  globalThis.fetch = (_, { method }) => answer(method);
  const stop = new EmergencyStop(
    { command: () => undefined },
    { onLatched: () => told.push('latched'), onProblem: (text) => told.push(text) },
  );
  return { stop, told };
}

test('a press or a release that fails says why', async () => {
  const page = { status: 502, headers: { 'Content-Type': 'text/html' } };
  const answers = [new Response('Only an operator can.\n', { status: 403 }), new Response('<html>', page)];
  const { stop, told } = stopWith(async () => answers.shift() ?? Promise.reject(new TypeError('Failed to fetch')));
  stop.follow(true);
  await stop.release();
  expect(stop.releaseProblem).toBe('Only an operator can');
  await stop.release();
  stop.follow(false);
  expect(stop.releaseProblem).toBeUndefined();
  await stop.press();
  expect(told).toEqual([
    'Only an operator can',
    'The daemon did not confirm the release (502)',
    "The daemon did not confirm the emergency stop. Use the robot's own stop button",
  ]);
});

test('a slow release cannot undo a later press', async () => {
  const arrived: string[] = [];
  const { stop } = stopWith(async (method) => {
    if (method === 'DELETE') await new Promise((resolve) => setTimeout(resolve, 20));
    arrived.push(method);
    return new Response();
  });
  await Promise.all([stop.release(), stop.release(), stop.press()]);
  await expect.poll(() => arrived).toEqual(['POST', 'DELETE', 'POST']);
});
