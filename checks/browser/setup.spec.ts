import fs from 'node:fs';
import path from 'node:path';
import { openConsole } from '../support/console';
import { ROOT } from '../support/daemon';
import { expect, SMALL_VIDEO, test } from '../support/fixtures';
import { type ServoBuses, startServoBuses } from '../support/servo-bus';
import { atStep, press, screenshots, setUpArm } from '../support/wizard';

test.skip(process.platform !== 'linux', 'The emulated servo bus needs Linux');

let servos: ServoBuses;
test.beforeEach(async () => void (servos = await startServoBuses([{ kit: 'follower', condition: 'uncalibrated' }])));
test.afterEach(() => servos.stop());

test('the wizard takes a new arm from an empty state folder to the console', async ({ page, serve }, info) => {
  const [bus] = servos.buses;
  const lerobot = info.outputPath('lerobot');
  fs.copyFileSync(path.join(ROOT, 'docs/images/tutorial-above.png'), info.outputPath('camera0.png'));
  const daemon = await serve([], {
    command: 'setup',
    settings: SMALL_VIDEO,
    env: {
      TELEOPD_PORT_PATTERN: servos.pattern,
      TELEOPD_CAMERA_PATTERN: info.outputPath('camera*.png'),
      HF_LEROBOT_CALIBRATION: lerobot,
    },
  });
  const operator = await openConsole(page, `${daemon.url}/signin#${daemon.codes().operator}`, { connects: false });
  const id = await setUpArm(page, bus, { cameras: ['front'], look: screenshots(page) });

  const file = JSON.parse(fs.readFileSync(path.join(lerobot, `robots/so_follower/${id}.json`), 'utf8'));
  for (const [name, joint] of Object.entries((await bus.state()).joints))
    expect(file[name]).toEqual({
      id: joint.id,
      drive_mode: 0,
      homing_offset: joint.homing_offset,
      range_min: joint.min_position,
      range_max: joint.max_position,
    });
  await operator.connected();
  await operator.press('1', 'arm');
  await expect(page.locator('#setup')).toBeDisabled();
  expect((await page.request.post(`${daemon.url}/setup/open`)).status()).toBe(409);
  await operator.holdUntil('a', 'Math.abs(joints.shoulder_pan) > 0.1');
  expect(Math.abs((await bus.state()).joints.shoulder_pan.angle)).toBeGreaterThan(0.09);
  await operator.press('0', 'none');

  // Again from the console. The arm holds its pose until the user agrees to let it go.
  await page.locator('#setup').click();
  await atStep(page, 'robot');
  for (const button of [/^SO-101/, 'Look for arms', 'Continue', 'Release']) await press(page, button);
  await expect(page.locator('#question')).toContainText('Hold the arm');
  await screenshots(page)('release');
  expect((await bus.state()).joints.elbow_flex.torque).toBe(true);
  await press(page, 'It is supported');
  await expect.poll(async () => (await bus.state()).joints.elbow_flex.torque).toBe(false);
});
