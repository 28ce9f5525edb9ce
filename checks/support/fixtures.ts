import { test as base } from '@playwright/test';
import { type AstraClient, connectAstra } from './astra-client';
import { type Daemon, startDaemon } from './daemon';
import { expect } from './expect';
import { type Robot, startRobot } from './robot';
import { type ServoBuses, startServoBuses } from './servo-bus';

export { expect };
export const MOCK_CAMERAS = ['head', 'wrist_left', 'wrist_right'].flatMap((name) => ['--camera', `${name}=mock`]);
export const SMALL_VIDEO = 'camera_defaults: { width: 160, height: 90 }\n';
/** For a test that does not depend on the frame rate. Each frame costs the daemon and the browser alike. */
export const SLOW_VIDEO = 'camera_defaults: { width: 160, height: 90, fps: 10 }\n';

/** Two tests run at once, but never two of these, which each keep a core busy. A lock holds for a whole file. */
export const BUSY = { lock: 'processor' };
/** No other test runs beside these: they change the network, or keep a core busy while the robot must not stop. */
export const ALONE = { lock: '-exclusive-' };

export interface Options {
  /** Without it the console draws no 3D view, which is costly where the processor has to draw it. */
  webGl: boolean;
}

interface Fixtures extends Options {
  /** One simulated robot for many tests, each of which resets it and finds the seat free. */
  sim: Daemon;
  serve: typeof startDaemon;
  robot: Robot;
  servoBuses: typeof startServoBuses;
  /** A daemon on the mock TCP robot, without a code. */
  rig: Daemon;
  astra: (url: string, options?: Parameters<typeof connectAstra>[2]) => Promise<AstraClient>;
}

interface Shared {
  sim?: Daemon;
}

function removeWebGl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind: string, options) {
    return kind.startsWith('webgl') ? null : getContext.call(this, kind, options);
  };
}

/** Each of these ends what it started, and a failed test shows the daemon's log. */
export const test = base.extend<Fixtures, { shared: Shared }>({
  webGl: [true, { option: true }],
  context: async ({ context, webGl }, use) => {
    if (!webGl && !process.env.SCREENSHOTS) await context.addInitScript(removeWebGl);
    await use(context);
  },
  shared: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const shared: Shared = {};
      await use(shared);
      await shared.sim?.stop();
    },
    { scope: 'worker' },
  ],
  sim: async ({ shared, page }, use) => {
    await use((shared.sim ??= await startDaemon(['--no-auth', ...MOCK_CAMERAS], { settings: SLOW_VIDEO })));
    // Closing the context would end the page before it could give up the seat.
    await page.goto('about:blank');
  },
  serve: async ({ shared }, use, info) => {
    // It would go on rendering for nobody.
    await shared.sim?.stop();
    delete shared.sim;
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
    const daemon = await serve(['--no-auth', '--robot', robot.address, ...MOCK_CAMERAS], { settings: SLOW_VIDEO });
    await expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).status()).toBe(200);
    await use(daemon);
  },
  astra: async ({ browser }, use) => {
    const clients: AstraClient[] = [];
    await use(async (...given) => clients[clients.push(await connectAstra(browser, ...given)) - 1]);
    for (const client of clients) await client.close();
  },
});
