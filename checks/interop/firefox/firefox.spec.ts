// Playwright drives only its own build of Firefox, so Debian's is driven by Puppeteer.
import { execSync } from 'node:child_process';
import puppeteer from 'puppeteer-core';
import { expect, MOCK_CAMERAS, test } from '../../support/fixtures';

test('video, its interlock, keyboard driving and the emergency stop work in Firefox', async ({ serve, robot }) => {
  const daemon = await serve(['--no-auth', '--robot', robot.address, ...MOCK_CAMERAS]);
  const executablePath = process.env.FIREFOX ?? execSync('command -v firefox-esr').toString().trim();
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    acceptInsecureCerts: true,
    defaultViewport: { width: 1366, height: 768 },
  });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.evaluateOnNewDocument(() => {
      const { addTransceiver } = RTCPeerConnection.prototype;
      RTCPeerConnection.prototype.addTransceiver = function (...given) {
        return addTransceiver.apply((window['peer'] = this), given);
      };
    });
    await page.goto(daemon.url);
    const text = (selector: string) => page.$eval(selector, (found) => found.textContent);
    await expect.poll(() => text('#mode')).toBe('Stopped');
    const videos = () =>
      page.$$eval('video[data-camera]', (all) =>
        all.map((video) => [video.videoWidth, video.parentElement.querySelector<HTMLElement>('.cover').hidden]),
      );
    await expect.poll(videos).toEqual(Array(3).fill([640, true]));
    expect(await text('#devices')).toContain('lacks WebHID');

    await page.keyboard.press('1');
    await expect.poll(() => text('#mode')).toBe('Arms');
    await page.keyboard.down('w');
    await expect.poll(() => robot.poses.left.p[0]).toBeGreaterThan(0.33);
    await page.keyboard.up('w');
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/firefox.png` });
    await page.keyboard.press('Backquote');
    await expect.poll(() => text('#mode')).toBe('Base');
    await page.keyboard.down('ArrowUp');
    await expect.poll(() => robot.last('base').linear).toBeGreaterThan(0);
    await page.keyboard.up('ArrowUp');
    await expect.poll(() => robot.last('base').linear).toBe(0);

    // A transform that nobody serves swallows the frames, while the channels stay open.
    const freeze = (on: boolean) =>
      page.evaluate((on) => {
        window['idle'] ??= new Worker('/tracking/detector.worker.js');
        for (const receiver of window['peer'].getReceivers())
          receiver.transform = on ? new RTCRtpScriptTransform(window['idle']) : null;
      }, on);
    await freeze(true);
    await expect.poll(() => text('#notice')).toContain('motion is held');
    await freeze(false);
    await expect.poll(() => text('#notice')).toContain('Drive with the arrow keys');

    await page.keyboard.press(' ');
    await expect.poll(() => text('#mode')).toBe('E-stop');
    await page.click('#notice button');
    await expect.poll(() => text('#mode')).toBe('Stopped');
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
