import type { Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openConsole, thumbnail } from '../support/console';
import { ROOT } from '../support/daemon';
import { expect, test } from '../support/fixtures';

const device = `/dev/shm/fake-video-${process.pid}`;
let shim: string;

test.skip(process.platform !== 'linux', 'V4L2 exists only on Linux');

test.beforeEach(() => {
  shim = test.info().outputPath('camera.so');
  const source = path.join(ROOT, 'src/test/c/v4l2_camera.c');
  execFileSync('gcc', ['-Wall', '-Wextra', '-Werror', '-shared', '-fPIC', '-o', shim, source]);
  fs.writeFileSync(device, '');
});

test.afterEach(() => {
  fs.rmSync(device, { force: true });
});

const showsRed = async (page: Page) => (await thumbnail(page, 'head'))[4 * (64 * 4 + 32)] > 200;

test('a V4L2 camera that has only NV12 keeps its colours and a fractional rate', async ({ page, serve }, info) => {
  const frame = info.outputPath('red.nv12');
  fs.writeFileSync(frame, Buffer.concat([Buffer.alloc(320 * 240, 81), Buffer.alloc(320 * 120, '5af0', 'hex')]));
  const daemon = await serve(['--no-auth', '--camera', `head=${device}`], {
    env: { LD_PRELOAD: shim, FAKE_VIDEO_FRAME: frame, FAKE_VIDEO_NV12: '1' },
    settings: 'cameras: {head: {fps: 7.5}}',
  });
  await openConsole(page, daemon.url);
  await expect.poll(() => showsRed(page)).toBe(true);
  expect(daemon.log).toContain('granted NV12 320x240 at 8 fps');
});

test('a V4L2 camera is asked for MJPG, its grant and rate are reported, and it survives unplugging', async ({
  page,
  serve,
}, info) => {
  const jpeg = info.outputPath('picture.jpg');
  await page.setContent('<body style="background: red">');
  await page.screenshot({ path: jpeg, clip: { x: 0, y: 0, width: 320, height: 240 } });
  const daemon = await serve(['--no-auth', '--camera', `head=${device}`], {
    env: { LD_PRELOAD: shim, FAKE_VIDEO_FRAME: jpeg },
  });
  const operator = await openConsole(page, daemon.url);
  const isRed = () => showsRed(page);
  await expect.poll(isRed).toBe(true);
  expect(daemon.log).toContain('was asked for MJPG 640x360 at 30 fps but granted MJPG 320x240 at 15 fps');
  await expect.poll(() => daemon.log).toMatch(/Camera head delivers \d+ frames a second/);

  fs.rmSync(device);
  await expect.poll(isRed).toBe(false);
  await expect.poll(async () => (await operator.state()).cameras[0].problem).toContain('is the camera plugged in?');
  fs.writeFileSync(device, '');
  await expect.poll(isRed).toBe(true);
});
