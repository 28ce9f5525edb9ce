import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openConsole } from '../support/console';
import { helperFlags, JAR, ROOT } from '../support/daemon';
import { expect, SLOW_VIDEO, test } from '../support/fixtures';

function teleopd(words: string[], env = {}) {
  return spawnSync('java', [...helperFlags(), '-jar', JAR, ...words], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
}

test('a session shows in the metrics and the log, keeps to its UDP ports, and ends with its code', async ({
  page,
  request,
  serve,
}) => {
  const daemon = await serve(['--camera', 'head=mock'], {
    settings: `${SLOW_VIDEO}webrtc: { udp_ports: 50100-50119 }`,
  });
  const codes = daemon.codes();
  const scrape = () => request.get(`${daemon.url}/metrics`, { headers: { Authorization: `Bearer ${codes.viewer}` } });
  const metric = async (name: string) =>
    Number(
      (await (await scrape()).text())
        .split('\n')
        .find((line) => line.startsWith(`teleopd_${name} `))
        ?.split(' ')[1],
    );

  const answer = page.waitForResponse('**/offer');
  const operator = await openConsole(page, `${daemon.url}/signin#${codes.operator}`);
  const ports = [...(await (await answer).json()).sdp.matchAll(/(\d+) typ host/g)].map(([, port]) => Number(port));
  expect(Math.min(...ports)).toBeGreaterThanOrEqual(50100);
  expect(ports.filter((port) => port <= 50119)).toEqual(ports);
  expect(ports).not.toEqual([]);

  await operator.press('1', 'arm');
  await expect.poll(() => metric('input_age_seconds_count')).toBeGreaterThan(0);
  await expect.poll(() => metric('round_trip_seconds')).toBeGreaterThanOrEqual(0);
  await expect.poll(() => metric('camera_frames_per_second{camera="head"}')).toBeGreaterThan(0);
  expect(await metric('connections{role="operator"}')).toBe(1);
  expect(await metric('control_period_seconds_sum')).toBeGreaterThan(0);
  await operator.press('0', 'none');
  expect(await metric('stops_total{cause="operator"}')).toBe(1);

  await operator.press('1', 'arm');
  const renewed = teleopd(['codes', '--renew', 'operator', '--state-dir', daemon.directory]).stdout.trim();
  expect(daemon.codes()).toEqual({ ...codes, operator: renewed });
  await expect(page.getByLabel('Access code')).toBeVisible();
  expect(await metric('stops_total{cause="link"}')).toBe(1);
  expect(daemon.log.match(/(Signed in|Engaged|Stopped|Cmd|Teleop Mode).*/g)).toEqual([
    'Signed in as operator from 127.0.0.1',
    'Engaged: arm',
    'Stopped (operator): The operator asked',
    'Engaged: arm',
    "Stopped (link): The operator's code was renewed",
  ]);
});

test("doctor lists a V4L2 camera's modes, measures its rate, and fails for one that is absent", async ({
  page,
}, info) => {
  test.skip(process.platform !== 'linux', 'V4L2 exists only on Linux');
  const [shim, jpeg, device] = ['camera.so', 'picture.jpg', 'fake-video'].map((name) => info.outputPath(name));
  execFileSync('gcc', ['-shared', '-fPIC', '-o', shim, path.join(ROOT, 'src/test/c/v4l2_camera.c')]);
  await page.screenshot({ path: jpeg, clip: { x: 0, y: 0, width: 320, height: 240 } });
  fs.writeFileSync(device, '');
  const link = `/dev/shm/camera-${process.pid}`;
  fs.symlinkSync(device, link);
  const { status, stdout } = teleopd(
    [
      'doctor',
      '--demo',
      '--port',
      '0',
      '--state-dir',
      info.outputPath(),
      '--camera',
      `head=${link}`,
      '--camera',
      'top=/dev/video_absent',
    ],
    { LD_PRELOAD: shim, FAKE_VIDEO_FRAME: jpeg },
  );
  fs.rmSync(link);
  expect(stdout).toMatch(/warn +head +it grants MJPG 320x240@15, YUYV 320x240@15, but not 640x360@30; set/);
  expect(stdout).toMatch(/warn +head +only \d+ frames a second, of 30; give it more light/);
  expect(stdout).toMatch(/FAIL +top +no signal: .*is the camera plugged in\?/);
  expect(status).toBe(1);
});
