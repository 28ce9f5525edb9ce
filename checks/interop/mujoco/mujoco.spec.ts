// The main job on the physics robot. The run script names the library, and KEEP a directory for the datasets.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { type Console, openConsole } from '../../support/console';
import { ROOT } from '../../support/daemon';
import { expect, test } from '../../support/fixtures';
import { distance } from '../../support/geometry';

const TASK = 'Put the cube in the bin';
const IN_THE_BIN = 'The cube is in the bin';
const [X, Y, Z] = [0, 1, 2];
const KEYS = ['ws', 'ad', 'eq'];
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

/** A busy machine makes the daemon stop, or let go of a held key, as it should. A person would press again. */
async function engageAfterStall(operator: Console) {
  const { mode, stopReason } = await operator.state();
  if (mode === 'arm') return;
  expect(stopReason).toMatch(/loop stalled|fell silent|a second old/);
  console.log(`engaging again: ${stopReason}`);
  await operator.press('1', 'arm');
}

async function hold(operator: Console, key: string, condition: string) {
  await expect(async () => {
    await engageAfterStall(operator);
    await operator.holdUntil(key, `${condition} || Date.now() > ${Date.now() + 2000}`);
    expect(await operator.page.evaluate(`(({ arms }) => ${condition})(state)`), condition).toBe(true);
  }).toPass({ intervals: [100], timeout: 20_000 });
}

/** Holds a key until the tool is near, and corrects with taps. */
async function steer(operator: Console, axis: number, goal: number) {
  for (let tries = 0; tries < 30; tries++) {
    const miss = goal - (await operator.settled('left')).p[axis];
    if (Math.abs(miss) < PRECISION_METRES) return;
    const key = KEYS[axis][miss > 0 ? 0 : 1];
    await engageAfterStall(operator);
    if (Math.abs(miss) > 0.05)
      await hold(operator, key, `${Math.sign(miss)} * (${goal} - arms.left.pose.p[${axis}]) < 0.035`);
    else await operator.page.keyboard.press(key, { delay: Math.abs(miss) < 0.012 ? 90 : 200 });
  }
  throw new Error(`The tool did not reach ${goal} on axis ${axis}`);
}

/** Twice, since the arm sags differently once it has moved along the other axis. */
async function hover(operator: Console, [x, y]: number[]) {
  for (let pass = 0; pass < 2; pass++) {
    await steer(operator, Y, y + BESIDE_METRES);
    await steer(operator, X, x);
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
  test.setTimeout(180_000);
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
  await steer(operator, Z, CUBE_METRES / 2);
  await hold(operator, 'c', 'arms.left.gripper < 0.02');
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
  await hold(operator, 'v', 'arms.left.gripper > 0.9');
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
