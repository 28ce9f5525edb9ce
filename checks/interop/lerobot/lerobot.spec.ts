// Records through the console for test_recorded_live.py, which judges what lands in RECORDING.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { type Console, openConsole } from '../../support/console';
import { expect, test } from '../../support/fixtures';
import { freePort, startPolicyServer } from '../../support/policy-server';
import type { Robot } from '../../support/robot';

const { RECORDING = '', PICTURES = '', TASK = '', STEPS = '' } = process.env;
const FPS = 30;

test.setTimeout(240_000);

const until = (operator: Console, pick: (state) => unknown) =>
  expect.poll(async () => pick(await operator.state()), { intervals: [30] });
const report = (facts: object) => fs.writeFileSync(`${RECORDING}.json`, JSON.stringify(facts));

async function begin(operator: Console) {
  await operator.page.keyboard.press('r');
  await until(operator, (state) => state.recording.episode?.seconds).toBeGreaterThan(0.3);
  await operator.press('1', 'arm');
}

/** Presses again and again: on a busy machine the daemon lets go of a held key, as it should. */
async function move(operator: Console, key: string, isThere: (arm) => boolean) {
  await expect(async () => {
    await operator.page.keyboard.press(key, { delay: 600 });
    const { mode, arms, blind } = await operator.state();
    if (mode !== 'arm') await operator.press('1', 'arm');
    expect(isThere(arms.left), JSON.stringify({ blind, ...arms.left })).toBe(true);
  }).toPass({ intervals: [100], timeout: 45_000 });
}

async function save(operator: Console, episodes: number) {
  await operator.page.waitForTimeout(500);
  await operator.page.keyboard.press('f');
  await until(operator, (state) => state.recording.episodes).toBe(episodes);
}

/** An MJPEG camera whose pictures count. For each it notes the height that the robot was last sent to. */
async function startCountingCamera(robot: Robot) {
  const heights: (number | null)[] = [];
  const viewers = new Set<http.ServerResponse>();
  const server = http.createServer({ noDelay: true }, (_, response) => {
    viewers.add(response.writeHead(200, { 'Content-Type': 'multipart/x-mixed-replace; boundary=frame' }));
    response.on('close', () => viewers.delete(response));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const start = performance.now();
  let timer: NodeJS.Timeout;
  const shoot = () => {
    const jpeg = fs.readFileSync(path.join(PICTURES, `${heights.length}.jpg`));
    heights.push(robot.last('goal', 'left')?.p[2] ?? null);
    const header = `--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`;
    for (const viewer of viewers) viewer.write(Buffer.concat([Buffer.from(header), jpeg, Buffer.from('\r\n')]));
    timer = setTimeout(shoot, start + (1000 * heights.length) / FPS - performance.now());
  };
  shoot();
  return {
    heights,
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    stop() {
      clearTimeout(timer);
      server.close().closeAllConnections();
    },
  };
}

test('simulated robot', async ({ page, serve }) => {
  const flags = ['--no-auth', '--record', RECORDING];
  const settings = `camera_defaults: { width: 320, height: 180 }\nrecording: { task: ${JSON.stringify(TASK)}, steps: ${STEPS} }`;
  const daemon = await serve(flags, { settings });
  const operator = await openConsole(page, daemon.url);
  const ends = [];
  for (const [episode, key] of ['e', 'q'].entries()) {
    await begin(operator);
    const [, , height] = (await operator.settled('left')).p;
    await move(operator, 'c', (arm) => arm.gripper < 0.3);
    await page.keyboard.press('6');
    await move(operator, key, (arm) => Math.abs(arm.pose.p[2] - height) > 0.1);
    await operator.settled('left');
    ends.push((await operator.state()).arms.left);
    await save(operator, episode + 1);
  }
  report({ ends });

  await begin(operator);
  await until(operator, (state) => state.recording.episode?.seconds).toBeGreaterThan(1.5);
  daemon.child.kill('SIGKILL');
  await daemon.exited;
  fs.cpSync(RECORDING, `${RECORDING}-killed`, { recursive: true });
  const again = await serve(flags, { settings });
  await expect.poll(() => again.log).toContain('Set aside an interrupted episode');

  await page.goto(`${again.url}/episodes/#0`);
  await expect(page.locator('#episodes button')).toHaveCount(2);
  await page.locator('.step').last().click();
  await expect
    .poll(() => page.locator('video').evaluateAll((all: HTMLVideoElement[]) => all.map((video) => video.readyState)))
    .toEqual([4, 4, 4]);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/episodes.png` });
});

test('joint space', async ({ page, serve }) => {
  const port = await freePort();
  const flags = ['--no-auth', '--profile', 'so101', '--actions', 'joints', '--record', RECORDING, '--task', TASK];
  const settings = 'cameras: { front: { width: 96, height: 64 } }';
  const daemon = await serve([...flags, '--policy', `tcp://127.0.0.1:${port}`], { settings });
  const operator = await openConsole(page, daemon.url);
  await begin(operator);
  await move(operator, 'c', (arm) => arm.gripper < 0.3);
  await move(operator, 'a', (arm) => arm.pose.p[1] > 0.04);
  await operator.settled('left');
  const { joints } = await operator.state();
  await save(operator, 1);
  report({ joints });

  const stopServer = await startPolicyServer(RECORDING, port);
  try {
    await page.keyboard.press('0');
    await until(operator, (state) => state.policy.problem).toBeNull();
    await page.keyboard.press('p');
    await until(operator, (state) => state.policy.stage).toBe('ready');
    await operator.press('p', 'policy');
    const miss = (state) => Math.max(...Object.keys(joints).map((name) => Math.abs(state.joints[name] - joints[name])));
    await expect.poll(async () => miss(await operator.state()), { timeout: 60_000 }).toBeLessThan(0.002);
  } finally {
    await stopServer();
  }

  await page.goto(`${daemon.url}/episodes/#0`);
  await expect(page.getByText('single_arm')).toBeVisible();
  await expect.poll(() => page.locator('video').evaluate((video: HTMLVideoElement) => video.readyState)).toBe(4);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/joint-episodes.png` });
});

test('counting camera', async ({ page, serve, robot }) => {
  const camera = await startCountingCamera(robot);
  try {
    const flags = ['--no-auth', '--record', RECORDING, '--robot', robot.address, '--camera', `head=${camera.address}`];
    const daemon = await serve(flags, { settings: 'camera_defaults: { width: 208, height: 64 }' });
    const operator = await openConsole(page, daemon.url);
    await begin(operator);
    await move(operator, 'e', (arm) => arm.pose.p[2] > 1.3);
    await move(operator, 'q', (arm) => arm.pose.p[2] < 1);
    await save(operator, 1);
    report({ heights: camera.heights, goals: robot.log.filter(({ op, side }) => op === 'goal' && side === 'left') });
  } finally {
    camera.stop();
  }
});
