import { near, openBench } from '../support/device-bench';
import { BUSY, expect, test } from '../support/fixtures';

test.use({ webGl: true });

test(
  'in VR the grip is the clutch, the trigger the gripper and the stick the base; taking it off stops',
  BUSY,
  async ({ page, sim }) => {
    await page.addInitScript({ path: 'node_modules/iwer/build/iwer.min.js' });
    await page.addInitScript(
      'window.headset = new IWER.XRDevice(IWER.metaQuest3); headset.installRuntime({ forceInstall: true });',
    );
    await page.setViewportSize({ width: 700, height: 500 });
    const bench = await openBench(page, sim.url);
    const hands = (what: string) => bench.do(`const { left, right } = headset.controllers; ${what}`);
    const click = async (hand: string, button: string, mode: string) => {
      await hands(`${hand}.updateButtonValue('${button}-button', 1)`);
      await bench.poll((state) => state.mode).toBe(mode);
      await hands(`${hand}.updateButtonValue('${button}-button', 0)`);
    };
    await bench.row('VR').getByRole('button', { name: 'Enter VR' }).click();
    await expect.poll(() => page.evaluate(() => window['lastLead']?.left)).toBeDefined();
    await click('right', 'a', 'arm');
    await hands(
      "left.position.z -= 0.3; left.updateButtonValue('squeeze', 1); right.updateButtonValue('trigger', 0.75)",
    );
    await bench.activity('left').toBe('following');
    await hands('left.position.z -= 0.03; left.position.y += 0.02');
    await bench.travel('left', 0).toBeCloseTo(0.03, 3);
    expect(await bench.offset('left')).toEqual(near(0.03, 0, 0.02));
    expect((await bench.state()).arms.right.gripper).toBe(0.25);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/vr.png` });
    // The controllers are put down, and the headset follows bare hands.
    await bench.do("headset.primaryInputMode = 'hand'");
    await bench.activity('left').toBe('holding');
    await page.waitForTimeout(300);
    expect((await bench.state()).arms.right.gripper).toBe(0.25);
    await bench.do("headset.primaryInputMode = 'controller'");
    await bench.activity('left').toBe('following');
    await hands('left.connected = false');
    await bench.activity('left').toBe('holding');
    await hands('left.connected = true');
    await page.waitForTimeout(300);
    await click('left', 'x', 'none');
    await click('right', 'b', 'base');
    await hands("left.updateAxes('thumbstick', 0, 0.5)");
    await bench.poll(({ base }) => base.linear).toBeLessThan(0);
    await bench.do("headset.updateVisibilityState('hidden')");
    await bench.poll(({ mode, base }) => [mode, base.linear]).toEqual(['none', 0]);
    expect(bench.errors).toEqual([]);
  },
);
