import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type Page, test } from '@playwright/test';
import { expect } from '../support/expect';
import { ROOT } from '../support/daemon';
import { recordDataset, viewDataset } from '../support/datasets';
import { hangSteps } from '../support/hung-steps';

/** The frame that each video shows, read from the bars in its picture. */
function framesShown(page: Page) {
  return page.locator('video').evaluateAll((videos: HTMLVideoElement[]) =>
    videos.map((video) => {
      const canvas = new OffscreenCanvas(8, 4).getContext('2d')!;
      canvas.drawImage(video, 0, 0, 8, 4);
      const pixels = canvas.getImageData(0, 0, 8, 1).data;
      return [0, 1, 2, 3, 4, 5, 6, 7].reduce((frame, bit) => frame + (pixels[4 * bit] > 128 ? 1 << bit : 0), 0);
    }),
  );
}

async function shoot(page: Page, name: string) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
}

test('dataset view plays, plots, corrects subtasks, and deletes with undo', async ({ page }) => {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'teleopd-test-'));
  recordDataset(directory, '0:120', '1:30', '2:45');
  const viewer = await viewDataset(directory);
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (line) => /Content.Security/i.test(line.text()) && errors.push(line.text()));
  const episodes = page.locator('#episodes button:visible');
  const steps = page.locator('.step');
  const message = page.locator('#message');
  const click = async (selector: string, share: number) => {
    const track = page.locator(selector).first();
    await track.click({ position: { x: (await track.boundingBox())!.width * share, y: 4 } });
  };
  try {
    await page.goto(viewer.url);
    await expect(episodes).toHaveCount(3);
    await expect(page.locator('#task')).toHaveText('Mets le "cube" bleu dans l\'étui 箱');

    await test.step('one cursor moves the videos and the values', async () => {
      await click('.plot .track', 77.5 / 120);
      await expect(page.locator('#time')).toContainText('frame 77');
      await expect.poll(() => framesShown(page)).toEqual([77, 77]);
      await expect(page.locator('p.legend span').first()).toHaveText(
        `x ${Math.sin(74 / 5).toFixed(3)} → ${Math.sin(77 / 5).toFixed(3)}`,
      );
      await page.keyboard.press('ArrowRight');
      await expect.poll(() => framesShown(page)).toEqual([78, 78]);
      await page.keyboard.press('k');
      await expect
        .poll(() =>
          page
            .locator('video')
            .first()
            .evaluate((video: HTMLVideoElement) => video.played.length),
        )
        .toBeGreaterThan(0);
      await expect(page.locator('#time')).toContainText('frame 119');
      await expect.poll(() => framesShown(page)).toEqual([119, 119]);
    });

    await test.step('corrections outlive the page', async () => {
      await click('#timeline', 90.5 / 120);
      await page.keyboard.press('n');
      await page.keyboard.type('<b>drop</b> it');
      await page.keyboard.press('Enter');
      await expect(message).toHaveText('Subtasks saved');
      const track = (await page.locator('#timeline').boundingBox())!;
      await page.mouse.move(track.x + (track.width * 7.2) / 120, track.y + track.height / 2);
      await page.mouse.down();
      await page.mouse.move(track.x + (track.width * 40.5) / 120, track.y, { steps: 3 });
      await page.mouse.up();
      await expect(message).toHaveText('Subtasks saved');
      await page.reload();
      await expect(steps).toHaveText(['reach', 'saisir « à fond »', '<b>drop</b> it']);
      await click('#timeline', 39.5 / 120);
      await expect(page.getByLabel('Subtask')).toHaveValue('reach');
      await page.keyboard.press('ArrowRight');
      await expect(page.getByLabel('Subtask')).toHaveValue('saisir « à fond »');
      await expect.poll(() => framesShown(page)).toEqual([40, 40]);
      await shoot(page, 'viewer');
    });

    await test.step('a deletion can be undone', async () => {
      await page.keyboard.press('ArrowDown');
      await expect(page.locator('#task')).toHaveText('wave');
      await page.keyboard.press('Delete');
      await expect(message).toHaveText('Deleted episode 1');
      await expect(episodes).toHaveText([/^0Mets.*4\.0 s/, /^1Mets.*1\.5 s/]);
      await page.setViewportSize({ width: 390, height: 844 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
      await shoot(page, 'viewer-phone');
      await page.getByRole('button', { name: 'Undo deleting episode 1' }).click();
      await expect(message).toHaveText('Put back');
      await expect(page.locator('#task')).toHaveText('wave');
      await page.getByRole('searchbox').fill('ÉTUI');
      await expect(episodes).toHaveText([/^0/, /^2/]);
    });

    expect((await page.request.get(new URL('/api/list', viewer.url).href)).status()).toBe(404);
    expect(errors).toEqual([]);
    await viewer.stop();
    await page.getByRole('button', { name: /^Delete/ }).click();
    await expect(message).toContainText('does not answer');
  } finally {
    await viewer.stop();
    fs.rmSync(directory, { recursive: true, force: true });
  }
});

test("an episode is found inside lerobot's shared AV1 file, after a request that hung", async ({ page }) => {
  await page.addInitScript(hangSteps, { steps: ['body of api/(?!list).*', 'no further step'], hurry: true });
  const viewer = await viewDataset(path.join(ROOT, 'src/test/datasets/v3.0'));
  try {
    await page.goto(`${viewer.url}#1`);
    await expect.poll(() => framesShown(page)).toEqual([50]);
    expect(await page.evaluate(() => window['hung'])).toHaveLength(1);
    await expect(page.locator('#message')).toBeEmpty();
    await page.keyboard.press('k');
    await expect(page.locator('#time')).toContainText('frame 13');
    await expect.poll(() => framesShown(page)).toEqual([63]);
    await expect(page.locator('p.legend span').first()).toHaveText('shoulder.pos 62.0 → 63.0');
    await expect(page.locator('#step-tools')).toBeHidden();
  } finally {
    await viewer.stop();
  }
});
