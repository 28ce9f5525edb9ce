import type { Page } from '@playwright/test';
import { startCameras } from '../bench/support/cameras';
import { expectMovingVideo, openConsole } from './support/console';
import { expect, test } from './support/fixtures';
import type { Robot } from './support/robot';

const WHY = 'The large picture is over a second old, so motion is held';

/** Runs in a page before its scripts: while `lags` is set, video falls behind, but so gradually that it never freezes. */
function lagVideo() {
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(settings) {
      super({ ...settings, encodedInsertableStreams: true });
      this.addEventListener('track', async ({ receiver }) => {
        const { readable, writable } = receiver['createEncodedStreams']();
        const decoder = writable.getWriter();
        let [lagMs, earlier] = [0, Promise.resolve()];
        for await (const frame of readable) {
          lagMs = window['lags'] ? Math.min(lagMs + 50, 1500) : 0;
          const due = new Promise((resolve) => setTimeout(resolve, lagMs));
          earlier = Promise.all([earlier, due]).then(() => decoder.write(frame));
        }
      });
    }
  };
}

async function expectHeldDuring(
  fault: (on: boolean) => unknown,
  { page, url, robot }: { page: Page; url: string; robot: Robot },
  meanwhile: () => Promise<void>,
) {
  const operator = await openConsole(page, url);
  await operator.press('Backquote', 'base');
  await page.keyboard.down('ArrowUp');
  await expect.poll(() => robot.last('base').linear).toBeGreaterThan(0);

  await fault(true);
  await expect(page.locator('#notice')).toContainText(WHY);
  await expect.poll(() => robot.last('base').linear).toBe(0);
  const seen = robot.log.length;
  await page.keyboard.press('w', { delay: 200 });
  await meanwhile();
  await expect(page.locator('#notice')).toContainText(WHY);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/held-${test.info().line}.png` });

  // The key is still down when the picture is back.
  await fault(false);
  await expect(page.locator('#notice')).toContainText('Drive with the arrow keys');
  await page.waitForTimeout(300);
  expect(robot.log.slice(seen).filter(({ op, linear }) => op === 'goal' || linear)).toEqual([]);
  await page.keyboard.up('ArrowUp');
  await page.waitForTimeout(100);
  await operator.holdUntil('ArrowUp', 'base.linear > 0');
}

test('a camera that hangs holds the robot, and the page says why', async ({ browser, page, serve, robot }) => {
  const cameras = await startCameras(browser, { count: 1, width: 160, height: 90 });
  try {
    const daemon = await serve(['--no-auth', '--robot', robot.address, ...cameras.flags], cameras);
    await expectHeldDuring(cameras.hang, { page, url: daemon.url, robot }, () =>
      expect.poll(() => daemon.log).toContain('Camera camera0 has no signal: the camera has stopped sending'),
    );
  } finally {
    cameras.stop();
  }
});

test('video that runs late holds the robot too, although it keeps moving', async ({ page, rig, robot }) => {
  await page.addInitScript(lagVideo);
  const lag = (on: boolean) => page.evaluate((on) => (window['lags'] = on), on);
  await expectHeldDuring(lag, { page, url: rig.url, robot }, () => expectMovingVideo(page, 'head', 160));
});
