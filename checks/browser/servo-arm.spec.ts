import { openConsole } from '../support/console';
import { expect, SLOW_VIDEO, test } from '../support/fixtures';
import { hasTorque } from '../support/servo-bus';

test.skip(process.platform !== 'linux', 'The emulated bus needs Linux');

test('an SO-101 on USB follows its leader, shows its servos, outlasts its cable, and is relaxed', async ({
  page,
  serve,
  servoBuses,
}, info) => {
  const { buses, pattern } = await servoBuses([{ kit: 'follower' }, { kit: 'leader' }]);
  const [arm, leader] = buses;
  const daemon = await serve(['--no-auth', '--robot', 'so101', '--camera', 'front=mock'], {
    settings: `${SLOW_VIDEO}robot: { port_pattern: '${pattern}', leader_port: '${leader.port}', calibration_dir: . }`,
  });
  const operator = await openConsole(page, daemon.url);
  await operator.tab('Servos');
  await expect(page.locator('#servos')).toContainText('Motors off until the first move, 12.0 V.');
  await expect(page.locator('#servos')).toContainText('The leader is ready.');
  await operator.press('1', 'arm');
  expect(await arm.writes()).toEqual([]);

  const pan = async () => (await arm.state()).joints.shoulder_pan.angle;
  // In small steps, since a leap would be taken for a glitch.
  for (let step = 1; step <= 20; step++) {
    await leader.move({ shoulder_pan: step / 100, shoulder_lift: -1.74 + step / 100, elbow_flex: 1.69 - step / 100 });
    await page.waitForTimeout(20);
  }
  await expect.poll(pan).toBeCloseTo(0.2, 2);
  await arm.command('temperature shoulder_lift 63');
  await expect(page.locator('#notice')).toContainText('shoulder_lift (id 2) is getting hot');
  await expect(page.locator('#left-arm')).toContainText('63 °C');
  await expect(page.getByRole('button', { name: 'Relax…' })).toBeDisabled();
  await page.screenshot({ path: `${process.env.SCREENSHOTS ?? info.outputDir}/servos.png` });

  await arm.command('unplug');
  await expect(page.locator('#notice')).toContainText(/Plug the .*cable in/);
  await leader.move({ shoulder_pan: 0.4 });
  await arm.command('plug');
  await expect(page.locator('#notice')).toContainText('Stopped. The USB connection');
  expect(await pan()).toBeCloseTo(0.2, 2);

  await page.getByRole('button', { name: 'Relax…' }).click();
  expect(await hasTorque(arm)).toEqual(Array(6).fill(true));
  await page.getByRole('button', { name: 'Switch the motors off' }).click();
  await expect.poll(() => hasTorque(arm)).toEqual(Array(6).fill(false));
  expect(operator.errors).toEqual([]);
});
