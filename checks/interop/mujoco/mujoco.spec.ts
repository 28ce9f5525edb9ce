// The main job on the physics robot. interop/mujoco/run names the library, and KEEP a directory for the datasets.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { type Console, openConsole } from '../../support/console';
import { ROOT } from '../../support/daemon';
import { expect, test } from '../../support/fixtures';
import { distance } from '../../support/geometry';
import { steer } from '../../support/steering';

const TASK = 'Put the cube in the bin';
const IN_THE_BIN = 'The cube is in the bin';
const [X, Y, Z] = [0, 1, 2];
const CUBE_METRES = 0.03;
/** The tool's frame is on the fixed jaw, which must come down beside the cube. */
const BESIDE_METRES = 0.024;
const PRECISION_METRES = 0.005;
const CARRYING_HEIGHT_METRES = 0.09;

const until = (operator: Console, pick: (state) => unknown) =>
  expect.poll(async () => pick(await operator.state()), { intervals: [30] });

/** Where the daemon's log says that a thing is. */
function placeOf(thing: string, log: string): number[] {
  return JSON.parse(new RegExp(`the ${thing} (?:is )?at (\\[.*?])`).exec(log)[1]);
}

/** Twice, since the arm sags differently once it has moved along the other axis. */
async function hover(operator: Console, [x, y]: number[]) {
  for (let pass = 0; pass < 2; pass++) {
    await steer(operator, Y, y + BESIDE_METRES, PRECISION_METRES);
    await steer(operator, X, x, PRECISION_METRES);
  }
}

/** Neither the stop nor the resuming may move the tool by a millimetre, or change the squeeze. */
async function interrupt(operator: Console, stop: () => Promise<void>) {
  const before = await operator.settled('left');
  const jaw = (await operator.state()).joints.gripper;
  for (const step of [stop, () => operator.press('1', 'arm')]) {
    await step();
    await operator.page.waitForTimeout(700);
    const { mode, arms, joints } = await operator.state();
    const moved = distance(arms.left.pose.p, before.p);
    console.log(`in mode ${mode} the tool is ${(1000 * moved).toFixed(2)} mm from where it was`);
    expect(moved).toBeLessThan(0.001);
    expect(joints.gripper).toBeCloseTo(jaw, 2);
  }
}

test('the SO-101 holds the cube through stops, drops it in the bin, and lerobot loads the episode', async ({
  page,
  serve,
}, info) => {
  test.setTimeout(300_000);
  const profile = path.join(ROOT, 'config/robots/so101.yaml');
  const daemon = await serve([
    '--no-auth',
    '--robot',
    'mujoco',
    '--profile',
    profile,
    '--record',
    'data',
    '--task',
    TASK,
  ]);
  const dataset = path.join(daemon.directory, 'data');
  const operator = await openConsole(page, daemon.url);

  await page.keyboard.press('r');
  await until(operator, (state) => state.recording.episode).not.toBeNull();
  await operator.press('1', 'arm');
  await hover(operator, placeOf('cube', daemon.log));
  await steer(operator, Z, CUBE_METRES / 2, PRECISION_METRES);
  await operator.holdUntil('c', 'arms.left.gripper < 0.02');
  await page.waitForTimeout(400);
  await steer(operator, Z, CARRYING_HEIGHT_METRES);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/mujoco.png` });

  await interrupt(operator, () => operator.press('0', 'none'));
  await interrupt(operator, async () => {
    await operator.press('Space', 'none');
    await page.getByRole('button', { name: 'Release' }).click();
    await until(operator, (state) => state.emergencyStop).toBe(false);
  });

  await hover(operator, placeOf('bin', daemon.log));
  expect(daemon.log).not.toContain(IN_THE_BIN);
  await operator.holdUntil('v', 'arms.left.gripper > 0.9');
  await expect(page.locator('#messages')).toContainText(IN_THE_BIN);
  await page.keyboard.press('f');
  await until(operator, (state) => state.recording.episodes).toBe(1);
  expect(operator.errors).toEqual([]);

  await page.goto('about:blank');
  daemon.child.kill();
  await daemon.exited;
  if (process.env.KEEP)
    fs.cpSync(dataset, path.join(process.env.KEEP, `run-${info.repeatEachIndex}`), { recursive: true });
  const judged = await promisify(execFile)('python', [
    path.join(ROOT, 'checks/interop/mujoco/judge_episode.py'),
    dataset,
    TASK,
  ]);
  console.log(judged.stdout.trim());
});
