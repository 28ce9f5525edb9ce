import { openConsole } from '../support/console';
import { expect, test } from '../support/fixtures';
import { hangSteps } from '../support/hung-steps';

// These come after the daemon has given the offer the seat, so each takes as long as the daemon waits.
for (const step of ['body of /offer', 'setRemoteDescription', 'ICE', 'channel']) {
  test(
    `after a hang in ${step}, the page connects again and gets the seat`,
    { tag: '@slow' },
    async ({ page, rig }) => {
      await page.addInitScript(hangSteps, { steps: [step], hurry: false });
      const operator = await openConsole(page, rig.url, { connects: false });
      await expect(page.locator('#notice')).toContainText('Choose Arms', { timeout: 25_000 });
      expect(await page.evaluate(() => [window['hung'], window['input'].readyState])).toEqual([[step], 'open']);
      await operator.press('1', 'arm');
    },
  );
}
