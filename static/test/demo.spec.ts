import { type Console, expectMovingVideo, openConsole, thumbnail } from './support/console';
import { expect, test } from './support/fixtures';

const KEYS = [
  ['w', 's'],
  ['a', 'd'],
  ['e', 'q'],
];

/** Steers the left tool along one axis as a person would: hold until near, look, and correct with taps. */
async function steer(operator: Console, axis: number, goal: number) {
  for (let tries = 0; tries < 30; tries++) {
    const miss = goal - (await operator.settled('left')).p[axis];
    if (Math.abs(miss) < 0.012) return;
    const key = KEYS[axis][miss > 0 ? 0 : 1];
    if (Math.abs(miss) > 0.05)
      await operator.holdUntil(key, `${Math.sign(miss)} * (${goal} - arms.left.pose.p[${axis}]) < 0.03`);
    else await operator.page.keyboard.press(key, { delay: 200 });
  }
  throw new Error(`The tool did not reach ${goal} on axis ${axis}`);
}

const redPixels = (rgba: number[]) =>
  rgba.filter((red, i) => i % 4 === 0 && red > 150 && rgba[i + 1] < 95 && rgba[i + 2] < 95).length;

test('the jar, in an empty directory, shows three live cameras, and keys put a block in the bin', async ({
  page,
  serve,
}) => {
  const operator = await openConsole(page, (await serve(['--demo'])).url);
  for (const camera of ['head', 'wrist_left', 'wrist_right']) await expectMovingVideo(page, camera);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(redPixels(await thumbnail(page, 'head'))).toBeGreaterThan(0);

  await operator.press('1', 'arm');
  await steer(operator, 1, 0.27);
  await steer(operator, 0, 0.47);
  await steer(operator, 2, 0.815);
  await operator.holdUntil('c', 'arms.left.gripper < 0.1');
  await page.waitForTimeout(400);
  await steer(operator, 2, 0.93);
  expect(redPixels(await thumbnail(page, 'wrist_left')), 'the block is in the gripper').toBeGreaterThan(40);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/carrying.png` });
  await steer(operator, 1, 0.04);
  await steer(operator, 0, 0.51);
  await operator.holdUntil('v', 'arms.left.gripper > 0.9');
  await expect(page.locator('#messages')).toContainText('The red block is in the bin (1 of 3)');

  await page.keyboard.press('r');
  await expect(page.locator('#messages')).toContainText('Reset event');
  expect(operator.errors).toEqual([]);
});
