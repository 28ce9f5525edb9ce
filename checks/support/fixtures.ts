import { test as base } from '@playwright/test';
import { type AstraClient, connectAstra } from './astra-client';
import { type Daemon, startDaemon } from './daemon';
import { expect } from './expect';
import { type Robot, startRobot } from './robot';
import { type ServoBuses, startServoBuses } from './servo-bus';

export { expect };
export const MOCK_CAMERAS = ['head', 'wrist_left', 'wrist_right'].flatMap((name) => ['--camera', `${name}=mock`]);
export const SMALL_VIDEO = 'camera_defaults: { width: 160, height: 90 }\n';

interface Fixtures {
  serve: typeof startDaemon;
  robot: Robot;
  servoBuses: typeof startServoBuses;
  /** A daemon on the mock TCP robot, without a code. */
  rig: Daemon;
  astra: (url: string, options?: Parameters<typeof connectAstra>[2]) => Promise<AstraClient>;
}

/** Each of these ends what it started, and a failed test shows the daemon's log. */
export const test = base.extend<Fixtures, { sim: Daemon }>({
  // One simulated robot for many tests, each of which resets it.
  sim: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const daemon = await startDaemon(['--no-auth', ...MOCK_CAMERAS], { settings: SMALL_VIDEO });
      await use(daemon);
      await daemon.stop();
    },
    { scope: 'worker' },
  ],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  serve: async ({}, use, info) => {
    const daemons: Daemon[] = [];
    await use(async (...given) => daemons[daemons.push(await startDaemon(...given)) - 1]);
    for (const daemon of daemons) {
      if (info.status !== info.expectedStatus) console.log(daemon.log);
      await daemon.stop();
    }
  },
  // eslint-disable-next-line no-empty-pattern
  robot: async ({}, use) => {
    const robot = await startRobot();
    await use(robot);
    robot.stop();
  },
  // eslint-disable-next-line no-empty-pattern
  servoBuses: async ({}, use) => {
    const started: ServoBuses[] = [];
    await use(async (...given) => started[started.push(await startServoBuses(...given)) - 1]);
    for (const buses of started) await buses.stop();
  },
  rig: async ({ serve, robot, request }, use) => {
    const daemon = await serve(['--no-auth', '--robot', robot.address, ...MOCK_CAMERAS], { settings: SMALL_VIDEO });
    await expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).status()).toBe(200);
    await use(daemon);
  },
  astra: async ({ browser }, use) => {
    const clients: AstraClient[] = [];
    await use(async (...given) => clients[clients.push(await connectAstra(browser, ...given)) - 1]);
    for (const client of clients) await client.close();
  },
});
