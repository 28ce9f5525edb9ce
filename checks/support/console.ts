import type { Page } from '@playwright/test';
import { expect } from './expect';

export type Console = Awaited<ReturnType<typeof openConsole>>;

/** Opens our page, and listens in on the state that the daemon sends it. */
export async function openConsole(page: Page, url: string, { connects = true } = {}) {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.addInitScript(() => {
    const create = RTCPeerConnection.prototype.createDataChannel;
    RTCPeerConnection.prototype.createDataChannel = function (label, options) {
      const channel = create.call(this, label, options);
      if (label === 'state') channel.addEventListener('message', ({ data }) => (window['state'] = JSON.parse(data)));
      if (label === 'input') window['input'] = channel;
      const send = channel.send.bind(channel);
      channel.send = (text) => {
        if (String(text).startsWith('{"type":"hand"')) window['lastHand'] = JSON.parse(String(text));
        if (String(text).startsWith('{"type":"lead"')) window['lastLead'] = JSON.parse(String(text));
        send(text);
      };
      return channel;
    };
  });
  await page.goto(url);
  // As text, since Playwright is slow to carry an object over.
  const state = async () => JSON.parse(await page.evaluate(() => JSON.stringify(window['state'] ?? null)));
  const self = {
    page,
    errors,
    state,
    pose: async (side: string) => (await state()).arms[side].pose,
    async connected() {
      await expect(page.locator('#link')).toHaveAttribute('data-connected', 'true');
      await expect.poll(async () => (await state()).robotProblem).toBeNull();
      await expect(page.locator('#main-camera .cover')).toBeHidden();
      await expect.poll(async () => (await state()).blind, { intervals: [20] }).toBe(false);
    },
    tab: (name: string) => page.locator('#tabs').getByRole('button', { name }).click(),
    async press(key: string, mode: string) {
      await page.keyboard.press(key);
      await expect.poll(async () => (await state()).mode, { intervals: [20] }).toBe(mode);
    },
    /** Holds a key until the daemon's state, judged in the page, meets the condition. */
    async holdUntil(key: string, condition: string) {
      await page.keyboard.down(key);
      await page.evaluate(`new Promise((resolve) => {
        const timer = setInterval(() => (({ arms, base, lift, joints }) => ${condition})(state) && resolve(clearInterval(timer)), 5);
      })`);
      await page.keyboard.up(key);
    },
    /** The pose once the arm has come to rest. */
    async settled(side: string) {
      let last = '';
      await expect
        .poll(async () => last === (last = JSON.stringify((await self.pose(side)).p.map((x) => x.toFixed(4)))), {
          intervals: [150],
        })
        .toBe(true);
      return self.pose(side);
    },
  };
  if (connects) await self.connected();
  return self;
}

/** A video's present picture, shrunk to 64 by 36, as RGBA. */
export function thumbnail(page: Page, camera: string): Promise<number[]> {
  return page.locator(`video[data-camera="${camera}"]`).evaluate((video: HTMLVideoElement) => {
    const pen = new OffscreenCanvas(64, 36).getContext('2d');
    pen.drawImage(video, 0, 0, 64, 36);
    return [...pen.getImageData(0, 0, 64, 36).data];
  });
}

export async function expectMovingVideo(page: Page, camera: string, width = 640) {
  const video = page.locator(`video[data-camera="${camera}"]`);
  const frames = () =>
    video.evaluate((element: HTMLVideoElement) => element.getVideoPlaybackQuality().totalVideoFrames);
  await expect.poll(frames).toBeGreaterThan((await frames()) + 10);
  await expect.poll(() => video.evaluate((element: HTMLVideoElement) => element.videoWidth)).toBe(width);
  const before = await thumbnail(page, camera);
  await expect.poll(() => thumbnail(page, camera)).not.toEqual(before);
}
