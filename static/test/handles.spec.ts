import fs from 'node:fs';
import path from 'node:path';
import { launchOptions } from './support/browser';
import { openConsole } from './support/console';
import { ROOT } from './support/daemon';
import { handlePatches, openCv, render, webcamFlags, writeFilm } from './support/film';
import { expect, MOCK_CAMERAS, SMALL_VIDEO, test } from './support/fixtures';
import { distance, place, turn } from './support/geometry';

const FILM = path.join(ROOT, 'target/films/handles.y4m');
const CAMERA = { width: 1280, height: 720, focal: 907, k1: 0 };
const TRAVEL = 0.08;
const FRAMES = 90;

test.use({ launchOptions: launchOptions(...webcamFlags(FILM)) });

// The left handle swings along its own x axis, which is the tool's forward; the right one rests.
test.beforeAll(async () => {
  const cv = await openCv();
  const q = turn([1.9, 0, 0]);
  const frames = Array.from({ length: FRAMES }, (_, frame) => {
    const p = place({ p: [0.1, 0.02, 0.55], q }, [(TRAVEL * (1 - Math.cos((2 * Math.PI * frame) / FRAMES))) / 2, 0, 0]);
    return render(CAMERA, [
      ...handlePatches(cv, 'left', { p, q }),
      ...handlePatches(cv, 'right', { p: [-0.16, 0.02, 0.55], q }),
    ]);
  });
  writeFilm(FILM, CAMERA, frames);
});
test.afterAll(() => fs.rmSync(FILM));

test("handles in the webcam's footage move the simulated arm", async ({ page, serve }) => {
  const operator = await openConsole(
    page,
    (await serve(['--no-auth', ...MOCK_CAMERAS], { settings: SMALL_VIDEO })).url,
  );
  const start = { left: await operator.pose('left'), right: await operator.pose('right') };
  await page.getByRole('button', { name: 'Start webcam' }).click();
  await operator.press('1', 'arm');
  await expect(page.locator('.arm .activity')).toHaveText(['Following', 'Following']);

  const path = [];
  const span = (axis: number) => Math.max(...path.map((p) => p[axis])) - Math.min(...path.map((p) => p[axis]));
  await expect
    .poll(async () => path.push((await operator.pose('left')).p) && span(0), { intervals: [30] })
    .toBeGreaterThan(0.93 * TRAVEL);
  expect(span(0)).toBeLessThan(1.1 * TRAVEL);
  expect(Math.max(span(1), span(2))).toBeLessThan(0.01);
  expect(distance((await operator.pose('right')).p, start.right.p)).toBeLessThan(0.004);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/handles.png` });

  await page.getByRole('button', { name: 'Stop webcam' }).click();
  await expect(page.locator('.arm .activity')).toHaveText(['Holding', 'Holding']);
  expect(operator.errors).toEqual([]);
});
