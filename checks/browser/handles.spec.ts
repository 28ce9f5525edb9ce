import fs from 'node:fs';
import path from 'node:path';
import { launchOptions } from '../support/browser';
import { openConsole } from '../support/console';
import { ROOT } from '../support/daemon';
import { handlesAt, openCv, photograph, WEBCAM, webcamFlags, writeFilm } from '../support/film';
import { ALONE, expect, MOCK_CAMERAS, SLOW_VIDEO, test } from '../support/fixtures';
import { distance } from '../support/geometry';

const FILM = path.join(ROOT, 'target/films/handles.y4m');
const TRAVEL = 0.08;
const FRAMES = 90;

test.use({ launchOptions: launchOptions(...webcamFlags(FILM)), webGl: true });

// The left handle swings along its own x axis, which is the tool's forward; the right one rests.
test.beforeAll(async () => {
  const cv = await openCv();
  const swing = (frame: number) => (TRAVEL * (1 - Math.cos((2 * Math.PI * frame) / FRAMES))) / 2;
  const outward = Array.from({ length: FRAMES / 2 + 1 }, (_, frame) =>
    photograph(cv, WEBCAM, handlesAt(cv, [0.1 + swing(frame), 0.02, 0.55], [-0.16, 0.02, 0.55])),
  );
  writeFilm(FILM, WEBCAM, [...outward, ...outward.slice(1, -1).reverse()]);
});
test.afterAll(() => fs.rmSync(FILM));

for (const direct of [true, false]) {
  test(
    `handles in the webcam's footage move the simulated arm, ${direct ? 'with' : 'without'} MediaStreamTrackProcessor`,
    ALONE,
    async ({ page, serve }) => {
      if (!direct) await page.addInitScript(() => delete window['MediaStreamTrackProcessor']);
      const operator = await openConsole(
        page,
        (await serve(['--no-auth', ...MOCK_CAMERAS], { settings: SLOW_VIDEO })).url,
      );
      const start = await operator.pose('right');
      await operator.tab('Handles');
      await page.getByRole('button', { name: 'Start webcam' }).click();
      await operator.press('1', 'arm');
      await expect(page.locator('.arm .activity')).toHaveText(['Following', 'Following']);
      expect(distance((await operator.state()).hands.right.p, [-0.16, 0.02, 0.55])).toBeLessThan(0.005);
      expect(await page.evaluate(() => [window['input'].ordered, window['input'].maxRetransmits])).toEqual([false, 0]);

      const path = [];
      const span = (axis: number) => Math.max(...path.map((p) => p[axis])) - Math.min(...path.map((p) => p[axis]));
      await expect
        .poll(async () => path.push((await operator.pose('left')).p) && span(0), { intervals: [30] })
        .toBeGreaterThan(0.93 * TRAVEL);
      expect(Math.max(span(1), span(2))).toBeLessThan(0.01);
      expect(distance((await operator.pose('right')).p, start.p)).toBeLessThan(0.004);

      if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/handles.png` });
      await page.keyboard.down('b');
      await expect(page.locator('.arm .activity')).toHaveText(['Holding', 'Holding']);
      await page.keyboard.up('b');
      await expect(page.locator('.arm .activity')).toHaveText(['Following', 'Following']);

      // Time stamps go on rising through a restart, or the daemon would drop every frame as overtaken.
      await page.getByRole('button', { name: 'Stop webcam' }).click();
      await expect(page.locator('.arm .activity')).toHaveText(['Holding', 'Holding']);
      await page.getByRole('button', { name: 'Start webcam' }).click();
      await expect(page.locator('.arm .activity')).toHaveText(['Following', 'Following']);
      expect(operator.errors).toEqual([]);
    },
  );
}
