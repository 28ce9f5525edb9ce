import fs from 'node:fs';
import path from 'node:path';
import { boardViews, DISTORTING } from '../support/board-views';
import { launchOptions } from '../support/browser';
import { openConsole } from '../support/console';
import { ROOT } from '../support/daemon';
import { openCv, webcamFlags, writeFilm } from '../support/film';
import { BUSY, expect, SLOW_VIDEO, test } from '../support/fixtures';

const FILM = path.join(ROOT, 'target/films/board.y4m');

test.use({ launchOptions: launchOptions(...webcamFlags(FILM)) });
test.beforeAll(async () =>
  writeFilm(
    FILM,
    DISTORTING,
    boardViews(await openCv(), DISTORTING).flatMap((view) => Array(7).fill(view)),
    10,
  ),
);
test.afterAll(() => fs.rmSync(FILM));

test(
  "the page adopts Astra's calibration, calibrates by itself within 1 %, keeps it, and exports and imports it",
  BUSY,
  async ({ page, serve }) => {
    const operator = await openConsole(
      page,
      (await serve(['--no-auth', '--camera', 'head=mock'], { settings: SLOW_VIDEO })).url,
    );
    await operator.tab('Handles');
    const sentFocal = () => page.evaluate(() => window['lastHand']?.data[0][0]);
    await page.evaluate(() =>
      Object.assign(localStorage, {
        camera_matrix: '[[950,0,640],[0,950,360],[0,0,1]]',
        distortion_coefficients: '[[0,0,0,0,0]]',
      }),
    );
    await page.getByRole('button', { name: 'Start webcam' }).click();
    await expect.poll(sentFocal).toBe(950);

    await operator.press('1', 'arm');
    await page.getByRole('button', { name: 'Calibrate' }).click();
    await expect.poll(operator.state).toMatchObject({ mode: 'none' });
    await page.getByRole('button', { name: 'Solve now' }).click();
    await expect(page.locator('#calibration-advice')).toContainText('Show the board in more places');
    await expect(page.locator('#calibration-advice')).toContainText(/Calibrated, with an error of 0\.[0-4]\d pixels/, {
      timeout: 60_000,
    });
    await page.locator('#estop').click({ trial: true });
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/calibration.png` });

    const download = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Export' }).click();
    const exported = fs.readFileSync(await (await download).path());
    const { matrix, distortion } = JSON.parse(exported.toString());
    for (const focal of [matrix[0], matrix[4]]) expect(Math.abs(focal / DISTORTING.focal - 1)).toBeLessThan(0.01);
    expect(distortion[0]).toBeCloseTo(DISTORTING.k1, 1);

    await page
      .locator('#import-file')
      .setInputFiles({ name: '<b>notes.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') });
    await expect(page.locator('#calibration-advice')).toContainText(
      '<b>notes.txt was not imported. The file has no camera matrix',
    );
    await page.reload();
    await page.getByRole('button', { name: 'Start webcam' }).click();
    await expect.poll(sentFocal).toBe(matrix[0]);

    await page.evaluate(() => localStorage.clear());
    await page.getByRole('button', { name: 'Calibrate' }).click();
    await expect(page.locator('#calibration-kept')).toContainText('not calibrated');
    await page
      .locator('#import-file')
      .setInputFiles({ name: 'mine.json', mimeType: 'application/json', buffer: exported });
    await expect(page.locator('#calibration-kept')).toContainText(`focal length ${matrix[0].toFixed(1)}`);
    await page.getByRole('button', { name: 'Close' }).click();

    await page.getByRole('button', { name: 'Print' }).click();
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/print.png` });
    for (const link of await page.locator('#printing a').all()) {
      const pdf = await page.request.get(await link.evaluate((anchor: HTMLAnchorElement) => anchor.href));
      expect((await pdf.body()).toString('latin1', 0, 5)).toBe('%PDF-');
    }
    expect(operator.errors).toEqual([]);
  },
);
