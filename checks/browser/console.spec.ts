import { expectMovingVideo, openConsole } from '../support/console';
import { expect, MOCK_CAMERAS, SLOW_VIDEO, test } from '../support/fixtures';
import { angleBetween, distance } from '../support/geometry';

test("the original's keys, and the keys that stand in for pedals", async ({ page, rig, robot }) => {
  const operator = await openConsole(page, rig.url);
  await operator.press('Shift+Backquote', 'base');
  expect(robot.last('head').tilt).toBe(0.26);
  await operator.holdUntil('ArrowUp', 'base.linear > 0.3');
  await operator.holdUntil('ArrowLeft', 'base.angular > 0.3');
  await expect.poll(() => robot.last('base')).toEqual({ op: 'base', linear: 0, angular: 0 });

  await operator.press('Shift+Digit1', 'arm');
  await operator.holdUntil('ArrowDown', 'lift < 0.77');
  await expect.poll(() => robot.poses.right.p[2]).toBeLessThan(0.89);
  const before = await operator.settled('right');
  await page.keyboard.down('Shift');
  await operator.holdUntil('KeyJ', 'arms.right.pose.q[3] > 0.1');
  await page.keyboard.up('Shift');
  expect(distance(robot.poses.right.p, before.p)).toBeLessThan(2e-5);
  expect(angleBetween(robot.poses.right.q, before.q)).toBeGreaterThan(0.19);

  for (const [key, precision] of [
    ['2', 'raw'],
    ['4', 'more_precise'],
    ['3', 'precise'],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(operator.state).toMatchObject({ precision });
  }
  await page.keyboard.down('Shift');
  await operator.holdUntil('ArrowRight', 'joints.joint_head_pan > 0.05');
  await page.keyboard.up('Shift');
  expect(robot.last('head').pan).toBeGreaterThan(0);
  await page.keyboard.press('z');
  await page.keyboard.press('x');
  await expect.poll(operator.state).toMatchObject({ arms: { left: { lock: 'locked' }, right: { lock: 'locked' } } });
  await page.keyboard.press('f');
  await expect.poll(() => robot.last('done')).toBeDefined();
  await operator.press('0', 'none');
  expect(operator.errors).toEqual([]);
});

test('losing the focus releases held keys, and hiding the page also disengages', async ({ page, rig, robot }) => {
  const operator = await openConsole(page, rig.url);
  await operator.press('Backquote', 'base');
  await page.keyboard.down('ArrowUp');
  await expect.poll(() => robot.last('base').linear).toBeGreaterThan(0);
  await page.evaluate(() => dispatchEvent(new Event('blur')));
  await expect.poll(() => robot.last('base').linear).toBe(0);

  // The key's own repeat does not take it up again.
  await page.keyboard.down('ArrowUp');
  await page.waitForTimeout(300);
  expect(robot.last('base').linear).toBe(0);
  await page.keyboard.up('ArrowUp');

  await page.keyboard.down('ArrowUp');
  await expect.poll(() => robot.last('base').linear).toBeGreaterThan(0);
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await expect.poll(operator.state).toMatchObject({ mode: 'none', base: { linear: 0 } });
});

test('the emergency stop is in view, and stays latched across a reload until it is released', async ({
  page,
  rig,
  robot,
}) => {
  const operator = await openConsole(page, rig.url);
  await operator.press('Backquote', 'base');
  await page.keyboard.down('ArrowUp');
  await expect.poll(() => robot.last('base').linear).toBeGreaterThan(0);
  await operator.press('Space', 'none');
  await expect.poll(() => robot.last('base').linear).toBe(0);
  await page.keyboard.up('ArrowUp');

  await page.reload();
  await operator.connected();
  await expect(page.locator('#mode')).toHaveText('E-stop');
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/latched.png` });
  await page.keyboard.press('1');
  await expect(page.locator('#messages')).toContainText('Release it to continue');
  expect((await operator.state()).mode).toBe('none');
  await page.getByRole('button', { name: 'Release' }).click();
  await expect(page.locator('#mode')).toHaveText('Stopped');
  await operator.press('1', 'arm');

  for (const size of [
    { width: 1366, height: 768 },
    { width: 390, height: 700 },
  ]) {
    await page.setViewportSize(size);
    await page.mouse.wheel(0, 2000);
    await expect(page.locator('#estop')).toBeInViewport({ ratio: 1 });
    await expect(page.locator('#mode')).toBeInViewport({ ratio: 1 });
  }
});

test("a robot's text stays text, and its absence is explained", async ({ page, rig, robot, request }) => {
  const operator = await openConsole(page, rig.url);
  robot.send({ op: 'error', message: '<img src=x onerror=alert(1)> 3 < 4\n\u001b[31mforged' });
  await expect(page.locator('#messages')).toContainText('‹img src=x onerror=alert(1)> 3 < 4');
  expect(await page.locator('#messages img').count()).toBe(0);
  await expect.poll(() => rig.log).toContain('3 < 4 [31mforged');

  await operator.press('1', 'arm');
  robot.stop();
  await expect(page.locator('#notice')).toContainText('cannot be reached');
  expect((await operator.state()).mode).toBe('none');
  const health = await request.get(`${rig.url}/healthz`);
  expect([health.status(), (await health.json()).problems]).toEqual([
    503,
    [expect.stringContaining('The robot at 127.0.0.1')],
  ]);
});

test('a missing camera shows no signal beside live ones, and the page outlives a restart with more cameras', async ({
  page,
  serve,
}) => {
  const cameras = [...MOCK_CAMERAS.slice(0, 4), '--camera', 'wrist_right=/dev/video_absent'];
  const daemon = await serve(['--no-auth', ...cameras], { settings: 'camera_defaults: { fps: 10 }' });
  const operator = await openConsole(page, daemon.url);
  await expectMovingVideo(page, 'wrist_left');
  await expect
    .poll(async () => (await operator.state()).cameras[2].problem)
    .toContain('/dev/video_absent does not exist');
  await expect(page.locator('figure:has([data-camera]) .cover:visible')).toHaveCount(0);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/no-signal.png` });

  await operator.press('1', 'arm');
  daemon.child.kill('SIGTERM');
  await expect(page.locator('#mode')).toHaveText('No link');
  await expect(page.locator('figure:has([data-camera]) .cover:visible')).toHaveCount(3);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/disconnected.png` });
  await daemon.exited;
  const more = ['rear', 'top', 'side'].flatMap((name) => ['--camera', `${name}=mock`]);
  await serve(['--no-auth', '--port', new URL(daemon.url).port, ...MOCK_CAMERAS, ...more], { settings: SLOW_VIDEO });
  await expect(page.locator('#mode')).toHaveText('Stopped');
  await expectMovingVideo(page, 'side', 160);
  for (const video of await page.locator('[data-camera]').all()) await expect(video).toBeInViewport({ ratio: 1 });
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/six.png` });
});
