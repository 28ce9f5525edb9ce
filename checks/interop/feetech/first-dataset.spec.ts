import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { openConsole } from '../../support/console';
import { ROOT } from '../../support/daemon';
import { expect, test } from '../../support/fixtures';
import type { RegisterWrite, ServoBus } from '../../support/servo-bus';
import { setUpArm } from '../../support/wizard';

const MAX_TICKS = 2;
const TASK = 'Wave';

async function python(script: string, ...words: string[]) {
  const run = promisify(execFile)('python', [path.join(import.meta.dirname, script), ...words], { maxBuffer: 1 << 26 });
  return (await run).stdout;
}

/** All servos' goals after each packet that held any. */
function goalsOf(writes: RegisterWrite[], joints: string[]): number[][] {
  const goals = joints.map(() => NaN);
  const byTime = new Map<number, number[]>();
  for (const { time, joint, register, value } of writes) {
    if (register !== 'GOAL_POSITION') continue;
    goals[joints.indexOf(joint)] = value;
    byTime.set(time, [...goals]);
  }
  return [...byTime.values()];
}

async function restingPositions(bus: ServoBus): Promise<number[]> {
  const joints = async () => Object.values((await bus.state()).joints);
  await expect.poll(async () => Math.max(...(await joints()).map(({ speed }) => Math.abs(speed)))).toBeLessThan(0.001);
  return (await joints()).map(({ position }) => position);
}

const ticksApart = (one: number[], other: number[]) => Math.max(...one.map((ticks, i) => Math.abs(ticks - other[i])));

function ticksFromLine(point: number[], start: number[], end: number[]): number {
  const along = (other: number[]) => other.reduce((sum, ticks, i) => sum + (ticks - start[i]) * (end[i] - start[i]), 0);
  const share = Math.min(1, Math.max(0, along(point) / (along(end) || 1)));
  return ticksApart(
    point,
    start.map((ticks, i) => ticks + share * (end[i] - ticks)),
  );
}

test('from a new arm to a dataset that lerobot merges with its own, trains on and replays', async ({
  page,
  serve,
  servoBuses,
}, info) => {
  test.setTimeout(600_000);
  const { buses, pattern } = await servoBuses([{ kit: 'mujoco', condition: 'uncalibrated' }]);
  const [bus] = buses;
  const [ours, theirs, merged, calibrations] = ['ours', 'theirs', 'merged', 'calibration'].map((name) =>
    info.outputPath(name),
  );
  fs.copyFileSync(path.join(ROOT, 'docs/images/tutorial-above.png'), info.outputPath('camera0.png'));
  const daemon = await serve(['--record', ours, '--task', TASK], {
    command: 'setup',
    env: {
      TELEOPD_PORT_PATTERN: pattern,
      TELEOPD_CAMERA_PATTERN: info.outputPath('camera*.png'),
      HF_LEROBOT_CALIBRATION: calibrations,
    },
  });
  const operator = await openConsole(page, `${daemon.url}/signin#${daemon.codes().operator}`, { connects: false });
  const id = await setUpArm(page, bus, { cameras: ['front'] });
  await operator.connected();

  await page.keyboard.press('r');
  await expect.poll(async () => (await operator.state()).recording.episode).not.toBeNull();
  await operator.press('1', 'arm');
  await operator.holdUntil('e', 'arms.left.pose.p[2] > 0.13');
  await operator.holdUntil('a', 'arms.left.pose.p[1] > 0.08');
  await operator.holdUntil('c', 'arms.left.gripper < 0.3');
  await operator.holdUntil('s', 'arms.left.pose.p[0] < 0.19');
  await operator.press('0', 'none');
  const driven = await restingPositions(bus);
  // The replay must have as long to come to rest.
  await page.waitForTimeout(500);
  await page.keyboard.press('f');
  await expect.poll(async () => (await operator.state()).recording.episodes).toBe(1);
  await page.goto('about:blank');
  daemon.child.kill();
  await daemon.exited;
  const joints = Object.keys((await bus.state()).joints);
  const sent = goalsOf(await bus.writes(), joints);

  // With a calibration that did not fit the servos, lerobot would ask a question here, and fail.
  const arm = ['--port', bus.port, '--calibration', path.join(calibrations, `robots/so_follower/${id}.json`)];
  const { features, total_frames } = JSON.parse(fs.readFileSync(path.join(ours, 'meta/info.json'), 'utf8'));
  const [height, width] = features['observation.images.front'].shape;
  await python('lerobot_arm.py', 'record', ...arm, '--root', theirs, '--camera', `front=${width}x${height}`);
  console.log((await python('merge_and_train.py', merged, theirs, ours)).trim().split('\n').at(-1));

  expect(ticksApart(await restingPositions(bus), driven)).toBeGreaterThan(50);
  await bus.writes();
  await python('lerobot_arm.py', 'replay', ...arm, '--root', merged, '--episode', '1');
  const replayed = goalsOf(await bus.writes(), joints);
  expect(replayed).toHaveLength(total_frames);
  expect(ticksApart(replayed[0], replayed.at(-1))).toBeGreaterThan(200);
  // Each frame lies on the path that the servos' goals took, in its order. It may fall between two packets.
  let from = 0;
  const offPath = replayed.filter((goals) => {
    const at = sent.findIndex(
      (start, i) => i >= from && ticksFromLine(goals, start, sent[i + 1] ?? start) <= MAX_TICKS,
    );
    from = Math.max(from, at);
    return at < 0;
  });
  // Where a move turns back, control may replace its farthest goal before the line is free for it.
  expect(offPath.length, offPath.join(' | ')).toBeLessThanOrEqual(1);
  const miss = ticksApart(await restingPositions(bus), driven);
  console.log(`${replayed.length} frames replayed, ${offPath.length} off the path; the arm rests within ${miss} ticks`);
  expect(miss).toBeLessThanOrEqual(MAX_TICKS);
});
