// The run script puts teleopd-lerobot on the PATH, with the plug-in and the pattern camera beside it.
import fs from 'node:fs';
import { type Console, expectMovingVideo, openConsole, thumbnail } from '../../support/console';
import { expect } from '../../support/fixtures';
import type { JointState, ServoBus } from '../../support/servo-bus';
import { FREE_PORTS, test } from './rig';

const CAMERAS = '--robot.discover_packages_path=lerobot_camera_pattern';
const PATTERN = { type: 'pattern', width: 160, height: 120, fps: 15 };
const SETTINGS = { settings: 'camera_defaults: { width: 160, height: 120, fps: 15 }\n' };

test.describe.configure({ timeout: 240_000 });

async function each<Key extends keyof JointState>(bus: ServoBus, key: Key) {
  return Object.values((await bus.state()).joints).map((joint) => joint[key]);
}

const wheels = async (bus: ServoBus) => (await each(bus, 'speed')).slice(6).map((speed) => Math.sign(speed) + 0);
const gap = (one: number[], other: number[]) => Math.max(...one.map((value, i) => Math.abs(value - other[i])));
const problem = (operator: Console) => expect.poll(async () => (await operator.state()).robotProblem);

async function release(operator: Console, key: string) {
  for (const part of key.split('+').reverse()) await operator.page.keyboard.up(part);
}

/** A busy machine makes the daemon stop, as it should. A person would press again. */
async function holdKey(operator: Console, mode: 'arm' | 'base', key: string, done: () => Promise<boolean>) {
  await expect(async () => {
    await release(operator, key);
    if ((await operator.state()).mode !== mode) await operator.page.keyboard.press(mode === 'arm' ? '1' : '`');
    await expect.poll(async () => (await operator.state()).mode, { timeout: 2000 }).toBe(mode);
    for (const part of key.split('+')) await operator.page.keyboard.down(part);
    await expect.poll(done, { timeout: 4000, intervals: [30] }).toBe(true);
  }).toPass({ timeout: 30_000 });
}

async function pan(operator: Console, key: string, angle: () => Promise<number>, by: number) {
  const start = await angle();
  await holdKey(operator, 'arm', key, async () => ((await angle()) - start) / by > 1);
  await operator.page.keyboard.up(key);
}

const panOf = (bus: ServoBus) => async () => (await each(bus, 'angle'))[0];

async function expectTrueJoints(operator: Console, bus: ServoBus, prefix = '') {
  await expect(async () => {
    const { joints } = await operator.state();
    for (const [name, { angle }] of Object.entries((await bus.state()).joints).slice(0, 6)) {
      expect(joints[prefix + name], name).toBeCloseTo(angle, 2);
    }
  }).toPass({ timeout: 10_000 });
}

async function expectRedVideo(operator: Console, camera: string) {
  await expectMovingVideo(operator.page, camera, PATTERN.width);
  const pixels = await thumbnail(operator.page, camera);
  const channel = (index: number) => pixels.filter((_, i) => i % 4 === index).reduce((sum, value) => sum + value);
  expect(channel(0)).toBeGreaterThan(2 * channel(2));
}

test('an SO-101 is driven, and holds whatever else fails', async ({ arms, bridge, serve, page }, info) => {
  const { buses, calibration } = await arms({ arm: 'mujoco' });
  const [bus] = buses;
  const hang = info.outputPath('hang');
  const before = await each(bus, 'position');
  const program = await bridge([
    ...['--robot.type=so101_follower', `--robot.port=${bus.port}`, '--robot.id=arm', calibration, CAMERAS],
    `--robot.cameras=${JSON.stringify({ front: PATTERN, wrist: { ...PATTERN, hangs_while: hang } })}`,
  ]);
  expect(await each(bus, 'goal_position')).toEqual(before);

  const daemon = await serve([...program.daemonFlags, '--profile', 'so101'], SETTINGS);
  const operator = await openConsole(page, daemon.url);
  await expectRedVideo(operator, 'front');
  await expectTrueJoints(operator, bus);
  await operator.press('1', 'arm');
  await page.waitForTimeout(500);
  expect(gap(await each(bus, 'goal_position'), before), 'engaging moves nothing').toBeLessThanOrEqual(2);

  fs.writeFileSync(hang, '');
  await pan(operator, 'a', panOf(bus), -0.2);
  await holdKey(operator, 'arm', 'c', async () => (await each(bus, 'angle'))[5] < -0.15);
  await page.keyboard.up('c');
  await expectTrueJoints(operator, bus);
  expect(program.output).not.toContain('The robot failed');
  fs.rmSync(hang);
  await expectRedVideo(operator, 'wrist');

  await operator.press('0', 'none');
  await operator.settled('left');
  const held = await each(bus, 'goal_position');
  await bus.command('unplug');
  await problem(operator).not.toBeNull();
  await bus.command('plug');
  await problem(operator).toBeNull();
  await pan(operator, 'd', panOf(bus), 0.05);
  expect((await each(bus, 'goal_position'))[5]).toBeLessThanOrEqual(held[5] + 1);

  await bus.writes();
  await daemon.stop();
  await expect.poll(() => program.output).toContain('The daemon is gone');
  program.child.kill('SIGTERM');
  expect(await program.exited).toEqual([0, null]);
  expect((await bus.writes()).filter(({ register }) => register === 'TORQUE_ENABLE')).toEqual([]);
  expect(await each(bus, 'torque')).not.toContain(false);
});

test('an arm that fell without power is not pulled back up', async ({ arms, bridge, serve, page }) => {
  const { buses, calibration } = await arms({ pair_left: 'follower', pair_right: 'follower' });
  const [left, right] = buses;
  const program = await bridge([
    ...['--robot.type=bi_so_follower', '--robot.id=pair', calibration],
    ...[`--robot.left_arm_config.port=${left.port}`, `--robot.right_arm_config.port=${right.port}`],
  ]);
  const daemon = await serve([...program.daemonFlags, '--profile', 'so101-pair', '--camera', 'front=mock'], SETTINGS);
  const operator = await openConsole(page, daemon.url);
  await pan(operator, 'l', panOf(right), 0.2);
  expect(await panOf(left)()).toBeCloseTo(0, 2);
  await expectTrueJoints(operator, left, 'left_');
  await expectTrueJoints(operator, right, 'right_');

  await right.command('power-off');
  await expect.poll(async () => (await operator.state()).mode).toBe('none');
  await expect.poll(() => program.output).toContain('The robot failed');
  await page.waitForTimeout(1500);
  await right.move({ shoulder_pan: -0.5, elbow_flex: 0.4 });
  await right.command('power-on');
  await problem(operator).toBeNull();
  expect(await each(right, 'torque')).not.toContain(true);
  await pan(operator, 'a', panOf(left), -0.05);
  expect(await panOf(right)()).toBeCloseTo(-0.5, 1);
});

test("LeKiwi's base drives, and stops without the daemon or the bridge", async ({ arms, bridge, serve, page }) => {
  const { buses, calibration } = await arms({ kiwi: 'lekiwi' });
  const [bus] = buses;
  // As a program that was killed leaves a wheel.
  await bus.command('set base_left_wheel goal_velocity 500');
  const program = await bridge([
    ...['--robot.type=lekiwi', `--robot.port=${bus.port}`, '--robot.id=kiwi', calibration, CAMERAS],
    `--robot.cameras=${JSON.stringify({ front: PATTERN })}`,
  ]);
  expect((await each(bus, 'angle')).slice(6)).toEqual([0, 0, 0]);
  const start = async () => {
    const daemon = await serve([...program.daemonFlags, '--profile', 'lekiwi'], SETTINGS);
    return { daemon, operator: await openConsole(page, daemon.url) };
  };
  let { daemon, operator } = await start();
  const drive = (key: string, signs: number[]) =>
    holdKey(operator, 'base', key, async () => gap(await wheels(bus), signs) === 0);
  const stands = () => expect.poll(() => wheels(bus)).toEqual([0, 0, 0]);

  await expectTrueJoints(operator, bus);
  for (const [key, signs] of [
    ['ArrowLeft', [1, 1, 1]],
    ['Shift+ArrowLeft', [1, -1, 1]],
  ] as [string, number[]][]) {
    await drive(key, signs);
    await release(operator, key);
    await stands();
  }

  await drive('ArrowUp', [-1, 0, 1]);
  daemon.child.kill('SIGSTOP');
  await stands();
  expect(program.output, 'the silence alone stopped it').not.toContain('The daemon is gone');
  await daemon.stop();

  ({ daemon, operator } = await start());
  await drive('ArrowUp', [-1, 0, 1]);
  await bus.command('unplug');
  await problem(operator).not.toBeNull();
  expect(await wheels(bus), 'nothing can stop them without the cable').toEqual([-1, 0, 1]);
  await bus.command('plug');
  await stands();
  await problem(operator).toBeNull();

  await drive('ArrowUp', [-1, 0, 1]);
  program.child.kill('SIGINT');
  expect(await program.exited).toEqual([0, null]);
  await stands();
  expect(daemon.child.exitCode).toBeNull();
});

test('a LeKiwi behind its host is driven, and missed', async ({ arms, run, bridge, serve, page }) => {
  test.skip(!process.env.IN_NAMESPACE, "LeKiwi's host listens on every interface, so it needs a network namespace");
  const { buses, calibration } = await arms({ kiwi: 'lekiwi' });
  const [bus] = buses;
  const cameras = `--robot.cameras=${JSON.stringify({ front: PATTERN })}`;
  const host = run('python', [
    ...['-c', 'import lerobot_camera_pattern, lerobot.robots.lekiwi.lekiwi_host as host; host.main()'],
    ...[`--robot.port=${bus.port}`, '--robot.id=kiwi', calibration, cameras, '--host.connection_time_s=300'],
  ]);
  await expect.poll(() => each(bus, 'torque'), { timeout: 90_000 }).not.toContain(false);
  const program = await bridge(['--robot.type=lekiwi_client', '--robot.remote_ip=127.0.0.1', CAMERAS, cameras]);
  const daemon = await serve([...program.daemonFlags, '--profile', 'lekiwi'], SETTINGS);
  const operator = await openConsole(page, daemon.url);
  await expectRedVideo(operator, 'front');
  await expectTrueJoints(operator, bus);
  await holdKey(operator, 'base', 'ArrowUp', async () => gap(await wheels(bus), [-1, 0, 1]) === 0);
  await page.keyboard.up('ArrowUp');
  await expect.poll(() => wheels(bus)).toEqual([0, 0, 0]);
  host.child.kill('SIGKILL');
  await problem(operator).not.toBeNull();
});

test('a plug-in is driven in units of its own', async ({ bridge, serve, page }, info) => {
  const [file, log] = [info.outputPath('toy.yaml'), info.outputPath('action.json')];
  const names = ['shoulder_pan', 'shoulder_lift', 'elbow_flex', 'wrist_flex', 'wrist_roll'];
  fs.writeFileSync(
    file,
    `robot: {type: toy}
joints:
${names.map((name, i) => `  ${name}: {key: j${i + 1}.pos, scale: 0.001}`).join('\n')}
grippers:
  left: {key: claw.pos, closed: 1, open: 0, metres: 0.04}
constants: {stiffness: 0.5}
`,
  );
  const program = await bridge([`--config_path=${file}`, `--robot.log=${log}`]);
  const daemon = await serve([...program.daemonFlags, '--profile', 'so101'], SETTINGS);
  const operator = await openConsole(page, daemon.url);
  await expectRedVideo(operator, 'eye');
  expect((await operator.state()).joints.wrist_flex).toBeCloseTo(1.4);
  expect(fs.existsSync(log)).toBe(false);
  await pan(operator, 'a', async () => (await operator.state()).joints.shoulder_pan, -0.2);
  const action = JSON.parse(fs.readFileSync(log, 'utf8'));
  expect(action['j1.pos']).toBeLessThan(-200);
  expect(action['claw.pos']).toBeCloseTo(0.2);
  expect(action).toMatchObject({ 'j1.vel': 0, stiffness: 0.5 });
});

test('what cannot be served is refused with the cure, and no servo is written to', async ({ arms, run }) => {
  const { buses, calibration } = await arms({ arm: 'follower' });
  const arm = ['--robot.type=so101_follower', `--robot.port=${buses[0].port}`, calibration];
  const toy = ['--robot.type=toy', '--units=radians'];
  for (const [flags, cure] of [
    [[...arm, '--robot.id=other'], 'check --robot.id, or run lerobot-calibrate'],
    [[...arm, '--robot.id=arm', '--robot.use_degrees=false'], 'add --robot.use_degrees=true'],
    [toy, 'the action stiffness is unknown'],
    [[...toy, '--constants={stiffness: 1}', '--robot.asks=true'], 'asks a question as it connects'],
    [['--robot.type=so102'], 'so101_follower'],
  ] as [string[], string][]) {
    const program = run('teleopd-lerobot', [...FREE_PORTS, ...flags]);
    expect((await program.exited)[0]).toBeGreaterThan(0);
    expect(program.output).toContain(cure);
    expect(program.output).not.toContain('Traceback');
  }
  expect(await buses[0].writes()).toEqual([]);
});
