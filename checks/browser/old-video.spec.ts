import type { Page } from '@playwright/test';
import { startCameras } from '../support/cameras';
import { expectMovingVideo, openConsole } from '../support/console';
import { expect, test } from '../support/fixtures';
import type { Robot } from '../support/robot';
import { interceptVideo } from '../support/video-faults';

const WHY = 'The large picture is over a second old, so motion is held';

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
  await page.addInitScript(interceptVideo);
  const lag = async (on: boolean) => {
    await page.evaluate((on) => (window['video'] = on ? 'late' : 'live'), on);
    // On its way there, the picture's age crosses the limit back and forth with each frame.
    if (on) await expect.poll(() => page.evaluate(() => window['videoLagMs'])).toBe(1500);
  };
  await expectHeldDuring(lag, { page, url: rig.url, robot }, () => expectMovingVideo(page, 'head', 160));
});
