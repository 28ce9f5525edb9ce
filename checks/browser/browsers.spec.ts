// Other browsers and keyboards, emulated in Chromium.
import { openConsole } from '../support/console';
import { expect, test } from '../support/fixtures';
import { hangSteps } from '../support/hung-steps';
import { layoutMap } from '../support/layouts';
import { interceptVideo } from '../support/video-faults';

function countNoFrames() {
  HTMLVideoElement.prototype.getVideoPlaybackQuality = () => ({ totalVideoFrames: 0 }) as VideoPlaybackQuality;
  delete HTMLVideoElement.prototype.requestVideoFrameCallback;
}

function removeOptionalFeatures() {
  delete AbortSignal.any;
  delete AbortSignal.timeout;
  for (const name of ['userActivation', 'mediaDevices', 'getGamepads', 'keyboard']) delete Navigator.prototype[name];
  for (const name of ['VideoFrame', 'AudioContext']) delete window[name];
  Object.defineProperty(window, 'localStorage', {
    get() {
      throw new DOMException('Access is denied.', 'SecurityError');
    },
  });
}

test('a browser with few features outlasts hung steps, drives, and is held by frozen, late or paused video', async ({
  page,
  sim,
}) => {
  const steps = ['/info', 'body of /info', 'createOffer', 'setLocalDescription', '/offer'];
  for (const script of [countNoFrames, removeOptionalFeatures, interceptVideo]) await page.addInitScript(script);
  await page.addInitScript(hangSteps, { steps, hurry: true });
  const operator = await openConsole(page, sim.url);
  expect(await page.evaluate(() => window['hung'])).toEqual(steps);
  await expect.poll(operator.state).toMatchObject({ seat: { operator: 'you' }, blind: false });
  await operator.press('Backquote', 'base');
  await operator.holdUntil('ArrowLeft', 'base.angular > 0');
  const blind = () => expect.poll(async () => (await operator.state()).blind, { intervals: [50] });
  const setVideo = (video: string) => page.evaluate((video) => (window['video'] = video), video);
  await setVideo('late');
  await blind().toBe(true);
  await setVideo('live');
  await blind().toBe(false);
  await page.locator('#main-camera video').evaluate((video: HTMLVideoElement) => video.pause());
  await blind().toBe(true);
  await operator.tab('Handles');
  await blind().toBe(false);
  await page.getByRole('button', { name: 'Start webcam' }).click();
  await expect(page.locator('#advice')).toContainText("cannot read a webcam's frames");
  await setVideo('frozen');
  await blind().toBe(true);
  expect(operator.errors).toEqual([]);
});

test('a browser that cannot tell whether video is live does not drive, and says why', async ({ page, sim }) => {
  await page.addInitScript(countNoFrames);
  await page.addInitScript(() => {
    for (const owner of [RTCRtpReceiver, RTCPeerConnection]) owner.prototype.getStats = () => new Promise(() => {});
  });
  const operator = await openConsole(page, sim.url, { connects: false });
  await expect(page.locator('#notice')).toContainText('cannot tell whether the video is live');
  await operator.press('Backquote', 'base');
  await page.keyboard.down('ArrowLeft');
  await page.waitForTimeout(300);
  expect(await operator.state()).toMatchObject({ blind: true, base: { angular: 0 } });
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/unverifiable.png` });
});

test('on a French keyboard the hints are French, ? moves nothing, and an emergency stop is told once', async ({
  page,
  sim,
}) => {
  await page.addInitScript((map) => {
    navigator['keyboard'].getLayoutMap = async () => new Map(map);
  }, layoutMap('French'));
  const operator = await openConsole(page, sim.url);
  await expect.poll(operator.state).toMatchObject({ seat: { operator: 'you' } });
  await expect(page.locator('.arm.left kbd')).toHaveText([...'ZSQDAECV']);
  const send = (type: string, code: string, key: string, shiftKey = false) =>
    page.evaluate((init) => dispatchEvent(new KeyboardEvent(init.type, init)), { type, code, key, shiftKey });
  await send('keydown', 'Digit1', '1', true);
  await expect.poll(operator.state).toMatchObject({ mode: 'arm' });
  await operator.holdUntil('n', 'arms.right.gripper < 0.7');
  await page.waitForTimeout(300);
  const { gripper } = (await operator.state()).arms.right;

  await send('keydown', 'KeyM', '?', true);
  await expect(page.locator('#help')).toBeVisible();
  // Shift is let go first, and the key repeats as a comma.
  await send('keydown', 'KeyM', ',');
  await page.waitForTimeout(300);
  expect((await operator.state()).arms.right.gripper).toBeCloseTo(gripper, 2);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/french.png` });
  await send('keyup', 'KeyM', ',');
  await send('keydown', 'KeyM', '?', true);

  const confirmed = page.waitForResponse('**/estop');
  await operator.press('Space', 'none');
  await confirmed;
  const body = 'The emergency stop is not released: control does not answer. Try again';
  await page.route('**/estop', (route) => route.fulfill({ status: 503, contentType: 'text/plain', body }), {
    times: 1,
  });
  await page.getByRole('button', { name: 'Release' }).click();
  await expect(page.locator('#notice')).toContainText('latched. It is not released: control does not answer');
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/refused.png` });
  await page.getByRole('button', { name: 'Release' }).click();
  await expect(page.locator('#messages')).toContainText(': Released');
  await expect(page.locator('#messages li', { hasText: ': Latched' })).toHaveCount(1);
});
