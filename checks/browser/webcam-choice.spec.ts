import { launchOptions } from '../support/browser';
import { openConsole } from '../support/console';
import { expect, SLOW_VIDEO, test } from '../support/fixtures';

test.use({
  launchOptions: launchOptions('--use-fake-ui-for-media-stream', '--use-fake-device-for-media-stream=device-count=2'),
  permissions: ['camera'],
});

test('the operator picks a webcam, which is remembered and shown mirrored', async ({ page, serve }) => {
  const operator = await openConsole(
    page,
    (await serve(['--no-auth', '--camera', 'head=mock'], { settings: SLOW_VIDEO })).url,
  );
  await operator.tab('Handles');
  const shown = () =>
    page
      .locator('#preview-video')
      .evaluate((video: HTMLVideoElement) => (video.srcObject as MediaStream)?.getTracks()[0].label);
  await page.getByRole('button', { name: 'Start webcam' }).click();
  await expect.poll(shown).toBe('fake_device_0');
  await expect(page.locator('#preview-video')).toHaveCSS('transform', 'matrix(-1, 0, 0, 1, 0, 0)');
  await page.getByLabel('Webcam', { exact: true }).selectOption({ label: 'fake_device_1' });
  await expect.poll(shown).toBe('fake_device_1');
  await page.reload();
  await page.getByRole('button', { name: 'Start webcam' }).click();
  await expect.poll(shown).toBe('fake_device_1');
});
