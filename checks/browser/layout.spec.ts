import { AxeBuilder } from '@axe-core/playwright';
import { expectMovingVideo, openConsole } from '../support/console';
import { ALONE, expect, SLOW_VIDEO, test } from '../support/fixtures';

test.use({ webGl: true });

test(
  'the console fits, has no serious axe finding, sounds, and says what the browser lacks',
  ALONE,
  async ({ page, serve }) => {
    await page.addInitScript(() => {
      for (const api of ['serial', 'hid', 'xr']) delete Navigator.prototype[api];
      window['notes'] = [];
      const start = OscillatorNode.prototype.start;
      OscillatorNode.prototype.start = function (when) {
        window['notes'].push(this.frequency.value);
        start.call(this, when);
      };
    });
    const operator = await openConsole(
      page,
      (await serve(['--demo'], { settings: process.env.SCREENSHOTS ? '' : SLOW_VIDEO })).url,
    );
    const shoot = async (name: string) =>
      process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
    await expect(page.locator('#link')).toHaveText(/\d+ ms · \d+ % loss/);
    await expect(page.locator('#robot-view canvas')).toBeVisible();
    await operator.press('1', 'arm');
    await expect(page.locator('#start [data-done=true]')).toHaveCount(4);
    await operator.holdUntil('w', "arms.left.activity === 'out_of_reach'");
    await expect(page.locator('.arm.left')).toContainText('Out of reach');
    await shoot('start');
    await operator.press('0', 'none');
    await page.getByRole('button', { name: 'Mute' }).click();
    await operator.press('1', 'arm');
    expect(await page.evaluate(() => window['notes'])).toEqual([523, 784, 784, 523, 392]);
    await operator.press('0', 'none');

    await operator.tab('Devices');
    for (const api of ['Web Serial', 'WebHID', 'WebXR'])
      await expect(page.locator('#devices')).toContainText(`lacks ${api}`);
    for (const tab of ['Start', 'Handles', 'Devices', 'Touch', '?']) {
      await (tab === '?' ? page.keyboard.press('Shift+Slash') : operator.tab(tab));
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll('html, .panel, dialog[open]')]
          .filter((box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1)
          .map((box) => box.id || box.className || box.tagName),
      );
      expect(overflowing, tab).toEqual([]);
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      expect(
        violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .map(({ id, nodes }) => [id, nodes[0].html]),
      ).toEqual([]);
    }
    await expect(page.locator('#help')).toBeVisible();
    await shoot('help');
    await page.keyboard.press('Shift+Slash');

    await page.getByRole('button', { name: 'Enlarge wrist_right' }).click();
    await expect(page.locator('#main-camera')).toContainText('wrist right');
    await expectMovingVideo(page, 'wrist_right', process.env.SCREENSHOTS ? 640 : 160);
    await page.getByRole('button', { name: 'Enlarge head' }).click();
    for (const [name, width, height] of [
      ['monitor', 2560, 1440],
      ['tablet', 820, 1180],
      ['phone', 390, 844],
    ] as const) {
      await page.setViewportSize({ width, height });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      await page.waitForTimeout(500);
      await shoot(name);
    }
    expect(operator.errors).toEqual([]);
  },
);
