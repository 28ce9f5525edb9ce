import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openConsole, thumbnail } from './support/console';
import { ROOT } from './support/daemon';
import { expect, test } from './support/fixtures';

test('a V4L2 camera is asked for MJPG, its grant and rate are reported, and it survives unplugging', async ({
  page,
  serve,
}, info) => {
  test.skip(process.platform !== 'linux', 'V4L2 exists only on Linux');
  const [shim, jpeg] = [info.outputPath('camera.so'), info.outputPath('picture.jpg')];
  execFileSync('gcc', [
    '-Wall',
    '-Wextra',
    '-Werror',
    '-shared',
    '-fPIC',
    '-o',
    shim,
    path.join(ROOT, 'src/test/c/v4l2_camera.c'),
  ]);
  await page.setContent('<body style="background: red">');
  await page.screenshot({ path: jpeg, clip: { x: 0, y: 0, width: 320, height: 240 } });
  const device = `/dev/shm/fake-video-${process.pid}`;
  fs.writeFileSync(device, '');
  try {
    const daemon = await serve(['--no-auth', '--camera', `head=${device}`], {
      env: { LD_PRELOAD: shim, FAKE_VIDEO_JPEG: jpeg },
    });
    const operator = await openConsole(page, daemon.url);
    const isRed = async () => (await thumbnail(page, 'head'))[4 * (64 * 4 + 32)] > 200;
    await expect.poll(isRed).toBe(true);
    expect(daemon.log).toContain('was asked for MJPG 640x360 at 30 fps but granted MJPG 320x240 at 15 fps');
    await expect.poll(() => daemon.log).toMatch(/Camera head delivers \d+ frames a second/);

    fs.rmSync(device);
    await expect.poll(isRed).toBe(false);
    await expect.poll(async () => (await operator.state()).cameras[0].problem).toContain('is the camera plugged in?');
    fs.writeFileSync(device, '');
    await expect.poll(isRed).toBe(true);
  } finally {
    fs.rmSync(device, { force: true });
  }
});
