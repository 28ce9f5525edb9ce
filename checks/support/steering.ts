import type { Console } from './console';

const KEYS = [
  ['w', 's'],
  ['a', 'd'],
  ['e', 'q'],
];

/** Steers the left tool along one axis as a person would: hold until near, look, and correct with taps. */
export async function steer(operator: Console, axis: number, goal: number) {
  for (let tries = 0; tries < 30; tries++) {
    const miss = goal - (await operator.settled('left')).p[axis];
    if (Math.abs(miss) < 0.012) return;
    const key = KEYS[axis][miss > 0 ? 0 : 1];
    if (Math.abs(miss) > 0.05)
      await operator.holdUntil(key, `${Math.sign(miss)} * (${goal} - arms.left.pose.p[${axis}]) < 0.03`);
    else await operator.page.keyboard.press(key, { delay: 200 });
  }
  throw new Error(`The tool did not reach ${goal} on axis ${axis}`);
}

/** From the ready pose of the simulated Astra. */
export async function pickUpRedBlock(operator: Console) {
  await steer(operator, 1, 0.27);
  await steer(operator, 0, 0.47);
  await steer(operator, 2, 0.815);
  await operator.holdUntil('c', 'arms.left.gripper < 0.1');
  await operator.page.waitForTimeout(400);
  await steer(operator, 2, 0.93);
}

export async function dropIntoBin(operator: Console) {
  await steer(operator, 1, 0.04);
  await steer(operator, 0, 0.51);
  await operator.holdUntil('v', 'arms.left.gripper > 0.9');
}
