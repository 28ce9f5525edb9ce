import { AstraFrameDecoder } from '../../static/src/input/astra-frames';
import { openConsole } from '../support/console';
import { near, openBench } from '../support/device-bench';
import { expect, SLOW_VIDEO, test } from '../support/fixtures';
import { emulateHardware } from '../support/hardware';

test("the pedal board's frames are found wherever the stream starts and however it is cut", () => {
  // Each value but the last would pass for the start of a frame.
  const values = [0x15a, 0x203, 0x05a, 0x200, 0x15a, 0x200, 0, 7];
  const frame = [0x5a, 2, ...values.flatMap((value) => [value >> 8, value & 255])];
  for (let start = 0; start < 18; start++) {
    for (let piece = 1; piece <= 18; piece++) {
      const frames = new AstraFrameDecoder(2, 8);
      const read = [frame.slice(start), frame, frame].flatMap((bytes, index) =>
        Array.from({ length: Math.ceil(bytes.length / piece) }, (_, i) =>
          frames.push(Uint8Array.from(bytes.slice(i * piece, (i + 1) * piece)), 100 * index),
        ),
      );
      expect(read.filter(Boolean)).toEqual(Array(start ? 2 : 3).fill(values));
    }
  }
});

test('the pedal board is calibrated once, drives, stops on blur and unplugging, and reopens', async ({ page, sim }) => {
  const bench = await openBench(page, sim.url);
  await bench.do("hardware.plug('pedals')");
  await expect(bench.row('Pedals')).toContainText('now calibrate');
  await bench.row('Pedals').getByRole('button', { name: 'Calibrate' }).click();
  await page.getByRole('button', { name: 'Next' }).click();
  for (let pedal = 0; pedal < 4; pedal++) {
    await expect(page.locator('#guide')).toContainText(`Pedal ${pedal + 1} of 4`);
    await bench.do(`hardware.pedals[${pedal}] += 2000`);
    await page.waitForTimeout(350);
    await bench.do(`hardware.pedals[${pedal}] -= 2000`);
  }
  await expect(bench.row('Pedals')).toContainText('Ready');

  await page.reload();
  await bench.connected();
  await bench.do("hardware.plug('pedals')");
  await expect(bench.row('Pedals')).toContainText('Ready');
  await bench.press('1', 'arm');
  await bench.do('hardware.pedals[0] += 1000');
  await bench.poll(({ arms }) => [arms.left.gripper, arms.right.gripper]).toEqual(near(0.5, 1));
  await bench.do('hardware.pedals[0] -= 1000');
  await bench.press('Backquote', 'base');
  await page.waitForTimeout(300);
  await bench.do('hardware.pedals[2] += 600');
  await bench.poll(({ base }) => base.linear).toBeCloseTo(-0.25);
  await bench.focus(false);
  await bench.poll(({ base }) => base.linear).toBe(0);
  await bench.focus(true);
  await page.waitForTimeout(400);
  expect((await bench.state()).base.linear, 'a held pedal must be released first').toBe(0);
  await bench.do('hardware.pedals[2] -= 600');
  await page.waitForTimeout(300);
  await bench.do('hardware.pedals[2] += 600');
  await bench.poll(({ base }) => base.linear).toBeLessThan(0);
  await bench.do('hardware.unplug()');
  await bench.poll(({ base }) => base.linear).toBe(0);
  await bench.do("hardware.plug('pedals')");
  await expect(bench.row('Pedals')).toContainText('Ready');
  expect(bench.errors).toEqual([]);
});

test("pedals may be a gamepad's axes and keys, which then do nothing else", async ({ page, sim }) => {
  const bench = await openBench(page, sim.url);
  await bench.do("hardware.plug('gamepad'); hardware.pads[0].axes = [1, 1, 0, 0]");
  await bench.row('Pedals').getByRole('button', { name: 'Calibrate' }).click();
  await page.getByRole('button', { name: 'Next' }).click();
  for (const [index, pedal] of [0, 1, 'w', 'r'].entries()) {
    await expect(page.locator('#guide')).toContainText(`Pedal ${index + 1} of 4`);
    if (typeof pedal === 'string') await page.keyboard.press(pedal, { delay: 200 });
    else
      await bench.do(
        `hardware.pads[0].axes[${pedal}] = -1; setTimeout(() => (hardware.pads[0].axes[${pedal}] = 1), 200)`,
      );
  }
  await expect(bench.row('Pedals')).toContainText('Ready');
  await bench.press('1', 'arm');
  await bench.do('hardware.pads[0].axes[0] = 0');
  await page.keyboard.down('r');
  await bench.poll(({ arms, mode }) => [mode, arms.left.gripper, arms.right.gripper]).toEqual(['arm', 0.5, 0]);

  await bench.do('hardware.pads[0].axes[0] = 1');
  await bench.focus(false);
  await bench.focus(true);
  await expect(bench.row('Pedals')).toContainText('the pedal that was down');
  await page.waitForTimeout(300);
  expect((await bench.state()).arms.right.gripper, 'the pedal is still down').toBe(0);
  await page.keyboard.up('r');
  await expect(bench.row('Pedals')).toContainText('Ready');

  // The left pedal was let go while the page could not see it.
  await bench.poll(({ arms }) => [arms.left.gripper, arms.left.gripperKept]).toEqual([0.5, true]);
  await expect(page.locator('#left-arm')).toContainText('Kept');
  await bench.do('hardware.pads[0].axes[0] = -1');
  await bench.poll(({ arms }) => arms.left.gripper).toBe(0);
  await bench.do('hardware.pads[0].axes[0] = 1');
  await bench.poll(({ arms }) => arms.left.gripper).toBe(1);
  await bench.do('hardware.unplug()');
  await expect(bench.row('Pedals')).toContainText('Not connected');
  await bench.do("hardware.plug('gamepad')");
  await expect(bench.row('Pedals')).toContainText('each pedal once');
  await page.waitForTimeout(200);
  expect((await bench.state()).arms.left.gripper, 'an axis that has not moved reads 0').toBe(1);
  await bench.do('hardware.pads[0].axes = [1, 1, 0, 0]');
  await expect(bench.row('Pedals')).toContainText('Ready');
});

test('a gamepad moves only while a bumper is held, and stops on blur and unplugging', async ({ page, sim }) => {
  const bench = await openBench(page, sim.url);
  const set = (what: string) => bench.do(`const { axes, buttons } = hardware.pads[0]; ${what}`);
  await bench.do("hardware.plug('gamepad')");
  await expect(bench.row('Gamepad')).toContainText('Hold a bumper');
  await set('buttons[0].value = 1; axes[1] = -0.4');
  await bench.poll(({ mode }) => mode).toBe('arm');
  await set('buttons[5].value = 1');
  await page.waitForTimeout(300);
  expect(await bench.offset('right'), 'a stick that was deflected first does not count').toEqual(near(0, 0, 0));
  const push = async () => {
    await set('axes[1] = 0.1');
    await page.waitForTimeout(200);
    await set('axes[1] = -0.3');
    await bench.activity('right').toBe('following');
  };
  await push();
  await bench.travel('right', 0).toBeGreaterThan(0.02);
  await bench.focus(false);
  await bench.activity('right').toBe('holding');
  await bench.focus(true);
  await push();
  await bench.do('hardware.unplug()');
  await bench.activity('right').toBe('holding');
  expect((await bench.offset('right')).slice(1)).toEqual(near(0, 0));
  expect(await bench.offset('left')).toEqual(near(0, 0, 0));
});

test("any gamepad's stop buttons work without the focus, and its other buttons do not", async ({ page, sim }) => {
  const bench = await openBench(page, sim.url);
  await bench.do("hardware.plug('gamepad')");
  await bench.press('1', 'arm');
  await bench.focus(false);
  await bench.do('hardware.pads[0].buttons[1].value = 1');
  await bench.poll(({ mode }) => mode).toBe('none');
  await bench.do('hardware.pads[0].buttons[0].value = 1');
  await bench.focus(true);
  await page.waitForTimeout(200);
  expect((await bench.state()).mode).toBe('none');

  // A browser shows a gamepad only once a button is down.
  await bench.focus(false);
  await bench.do(`const second = { ...structuredClone(hardware.pads[0]), index: 1 };
    second.buttons[8].value = 1;
    hardware.pads.push(second)`);
  await expect(page.locator('#messages')).toContainText('Latched');
  await page.getByRole('button', { name: 'Release' }).click();
  await bench.poll(({ emergencyStop }) => emergencyStop).toBe(false);
});

for (const [side, key] of [
  ['left', 'W'],
  ['right', 'I'],
]) {
  test(`the devices and hints of a robot with only a ${side} arm are for that arm`, async ({ page, sim }) => {
    await page.route('**/info', async (route) =>
      route.fulfill({ json: { ...(await (await route.fetch()).json()), arms: [side] } }),
    );
    const bench = await openBench(page, sim.url);
    await bench.do("hardware.plug('mouse'); hardware.plug('gamepad')");
    await bench.row('SpaceMouse').getByRole('button', { name: 'Connect' }).click();
    await bench.press('1', 'arm');
    for (const reports of [
      '[1, 0, 0, -120, 0, 0, 0]',
      '[3, 3], [1, 0, 0, 0, 0, 0, 0]',
      '[3, 0], [1, 0, 0, 120, 0, 0, 0]',
    ]) {
      await bench.do(`hardware.report(${reports})`);
      await bench.activity(side).toBe(reports.includes('120') ? 'following' : 'holding');
    }
    await expect(bench.row('Gamepad')).toContainText(`the ${side} bumper`);
    await expect(page.locator('#start')).toContainText(`then ${key}.`);
    await expect(page.locator('#touch select')).toHaveValue(side);
  });
}

test('a SpaceMouse moves in both report layouts, grips, switches arms, and stops on blur and unplugging', async ({
  page,
  sim,
}) => {
  const bench = await openBench(page, sim.url);
  await bench.do("hardware.plug('mouse')");
  await bench.row('SpaceMouse').getByRole('button', { name: 'Connect' }).click();
  await bench.press('1', 'arm');
  await bench.do('hardware.report([1, 0, -120, 0], [2, 0, 0, -120])');
  await bench.travel('right', 0).toBeGreaterThan(0.02);
  await bench.focus(false);
  await bench.activity('right').toBe('holding');
  expect((await bench.offset('right')).slice(1)).toEqual(near(0, 0));
  expect((await bench.pose('right')).q[3]).toBeGreaterThan(0.03);

  await bench.focus(true);
  await bench.do('hardware.report([1, 0, 0, 0], [2, 0, 0, 0], [3, 2])');
  await bench.poll(({ arms }) => arms.right.gripper).toBe(0);
  await bench.do('hardware.report([3, 3])');
  await expect(bench.row('SpaceMouse')).toContainText('left arm');
  await bench.do('hardware.report([3, 0], [1, 0, 0, -120, 0, 0, 0])');
  await bench.travel('left', 2).toBeGreaterThan(0.02);
  await bench.do('hardware.unplug()');
  await bench.activity('left').toBe('holding');
  expect((await bench.state()).arms.left.gripper).toBe(1);
});

test('touch sticks move an arm and the base, and stop on lifting the finger and on blur', async ({ page, sim }) => {
  const bench = await openBench(page, sim.url, 'Touch');
  const screen = await page.context().newCDPSession(page);
  const box = await page.locator('.pad').first().boundingBox();
  const touch = (down: boolean) =>
    screen.send('Input.dispatchTouchEvent', {
      type: down ? 'touchStart' : 'touchEnd',
      touchPoints: down ? [{ x: box.x + box.width / 2, y: box.y + 0.3 * box.height }] : [],
    });
  await bench.press('1', 'arm');
  await touch(true);
  await bench.travel('left', 0).toBeGreaterThan(0.02);
  await touch(false);
  await bench.activity('left').toBe('holding');
  await page.getByLabel('Part to move').selectOption('Body');
  await bench.press('Backquote', 'base');
  await touch(true);
  await bench.poll(({ base }) => base.linear).toBeGreaterThan(0);
  await bench.focus(false);
  await bench.poll(({ base }) => base.linear).toBe(0);
});

test('an Athena takes hold on opening and closing, at twice the travel, and lets go on blur and unplugging', async ({
  page,
  sim,
}) => {
  const bench = await openBench(page, sim.url);
  const leader = bench.row('Right leader');
  await bench.do("hardware.ticks = [2048, 2048, 2048, 2048, 2048, 2048, 2040]; hardware.plug('athena')");
  await leader.getByRole('button', { name: 'Athena' }).click();
  await bench.press('1', 'arm');
  const takeHold = async () => {
    await expect(leader).toContainText('Open its gripper');
    await bench.do('hardware.ticks[6] = 1640');
    await expect(leader).toContainText('Close its gripper');
    await bench.do('hardware.ticks[6] = 2040');
    await bench.activity('right').toBe('following');
  };
  await takeHold();
  expect(await bench.offset('right')).toEqual(near(0, 0, 0));
  // A turn of the base by 0.046 rad to the right swings the tip, 0.386 m out, by 18 mm.
  await bench.do('hardware.ticks[0] += 30');
  await bench.travel('right', 1).toBeCloseTo(-0.0355, 3);
  expect((await bench.state()).arms.right.gripper).toBe(0);

  await bench.focus(false);
  await bench.activity('right').toBe('holding');
  await bench.do('hardware.ticks[0] += 300');
  await bench.focus(true);
  await takeHold();
  await bench.do('hardware.unplug()');
  await bench.activity('right').toBe('holding');
  expect(await bench.offset('right')).toEqual(near(0, -0.0355, 0));
});

test('an SO-101 is calibrated and leads one arm at its scale while keys move the other', async ({ page, sim }) => {
  const bench = await openBench(page, sim.url);
  const leader = bench.row('Left leader');
  await bench.do("hardware.ticks = [2000, 2100, 4090, -300, 900, 1500]; hardware.plug('so101')");
  await leader.getByRole('button', { name: 'SO-101' }).click();
  await leader.getByRole('button', { name: 'Calibrate' }).click();
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(page.locator('#guide')).toContainText('Open the gripper fully');
  await bench.do('hardware.ticks[5] = 2500');
  await page.waitForTimeout(200);
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(leader).toContainText('Close its gripper');
  await leader.getByLabel('Scale of travel').selectText();
  await page.keyboard.type('03');
  await page.keyboard.press('Enter');
  await bench.press('1', 'arm');
  expect(sim.log, 'typing in a field commands nothing').not.toContain('precise_mode');
  await bench.do('hardware.ticks[5] = 1700');
  await bench.activity('left').toBe('following');
  // Across the encoder's wrap, the elbow drops the tip, 0.294 m out, by 13.5 mm.
  await bench.do('hardware.ticks[2] = 24');
  await bench.travel('left', 2).toBeCloseTo(-0.0406, 3);
  await bench.holdUntil('o', 'arms.right.pose.p[2] > 0.94');
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/devices.png` });
  await bench.do('hardware.unplug()');
  await bench.activity('left').toBe('holding');
  expect(bench.errors).toEqual([]);
});

test("LeKiwi's base slides with keys, a gamepad and touch, and its arm follows a calibrated leader's joints", async ({
  page,
  serve,
}) => {
  const daemon = await serve(['--no-auth', '--profile', 'lekiwi', '--camera', 'front=mock'], { settings: SLOW_VIDEO });
  await page.addInitScript(emulateHardware);
  const operator = await openConsole(page, daemon.url);
  const poll = (read: (state) => unknown) => expect.poll(async () => read(await operator.state()));
  await expect.poll(operator.state).toMatchObject({ seat: { operator: 'you' } });
  await page.keyboard.down('Shift');
  await page.keyboard.down('ArrowLeft');
  await page.getByRole('button', { name: /^Base/ }).click();
  await poll(({ mode }) => mode).toBe('base');
  await page.waitForTimeout(300);
  expect((await operator.state()).base.lateral, 'a key that was held counts only once released').toBe(0);
  await page.keyboard.up('ArrowLeft');
  await page.waitForTimeout(100);
  await page.keyboard.down('ArrowLeft');
  await poll(({ base }) => base).toEqual({ linear: 0, angular: 0, lateral: 0.088 });
  await page.keyboard.up('ArrowLeft');
  await page.keyboard.up('Shift');
  await poll(({ base }) => base.lateral).toBe(0);

  await page.evaluate("hardware.plug('gamepad'); for (const i of [4, 5]) hardware.pads[0].buttons[i].value = 1");
  await page.waitForTimeout(200);
  await page.evaluate('hardware.pads[0].axes[2] = 1');
  await poll(({ base }) => base).toEqual({ linear: 0, angular: 0, lateral: -0.11 });
  await page.evaluate('hardware.unplug()');
  await poll(({ base }) => base.lateral).toBe(0);

  await operator.tab('Touch');
  await page.getByLabel('Part to move').selectOption('Body');
  await page
    .locator('.pad')
    .nth(1)
    .hover({ position: { x: 15, y: 50 } });
  await page.mouse.down();
  await poll(({ base }) => base.lateral).toBeGreaterThan(0);
  await page.mouse.up();
  await poll(({ base }) => base.lateral).toBe(0);

  await operator.tab('Devices');
  await page.evaluate(`hardware.ranges = Array(6).fill([1000, 3000]);
    hardware.ticks = [2300, 2000, 2000, 2500, 1500, 3000]; hardware.plug('so101')`);
  const leader = page.getByRole('group', { name: 'Left leader' });
  await leader.getByRole('button', { name: 'SO-101' }).click();
  await operator.press('1', 'arm');
  await expect(leader).toContainText('Close its gripper');
  await page.evaluate('hardware.ticks[5] = 1000');
  await poll(({ joints }) => [joints.arm_shoulder_pan, joints.arm_wrist_roll]).toEqual(near(0.46, -0.767));
});
