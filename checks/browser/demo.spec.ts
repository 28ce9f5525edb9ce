import { expectMovingVideo, openConsole, thumbnail } from '../support/console';
import { ALONE, expect, test } from '../support/fixtures';
import { dropIntoBin, pickUpRedBlock } from '../support/steering';

const redPixels = (rgba: number[]) =>
  rgba.filter((red, i) => i % 4 === 0 && red > 150 && rgba[i + 1] < 95 && rgba[i + 2] < 95).length;

test.use({ webGl: true });

// DEMO_URL names a demo that is running already: a clone's, or the installed package's.
test('the demo shows three live cameras, and keys put a block in the bin', ALONE, async ({ page, serve }) => {
  const operator = await openConsole(page, process.env.DEMO_URL ?? (await serve(['--demo'])).url);
  for (const camera of ['head', 'wrist_left', 'wrist_right']) await expectMovingVideo(page, camera);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(redPixels(await thumbnail(page, 'head'))).toBeGreaterThan(0);

  await operator.press('1', 'arm');
  await pickUpRedBlock(operator);
  expect(redPixels(await thumbnail(page, 'wrist_left')), 'the block is in the gripper').toBeGreaterThan(40);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/carrying.png` });
  await dropIntoBin(operator);
  await expect(page.locator('#messages')).toContainText('The red block is in the bin (1 of 3)');

  await page.keyboard.press('r');
  await expect(page.locator('#messages')).toContainText('Reset event');
  expect(operator.errors).toEqual([]);
});
