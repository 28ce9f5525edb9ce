// The set-up wizard's steps, as a user takes them on an emulated arm.
import type { Page } from '@playwright/test';
import { expect } from './expect';
import type { ServoBus } from './servo-bus';

const SWEPT = ['shoulder_pan', 'shoulder_lift', 'elbow_flex', 'wrist_flex', 'gripper'];
/** Beyond every stop, where the emulated hand ends. */
const FAR = 3;

/** Called at each step, for screenshots. */
export type Look = (step: string) => Promise<void>;
const noLook: Look = async () => undefined;

export const press = (page: Page, name: string | RegExp) =>
  page.locator('body:not([aria-busy="true"]) #step, #question[open]').getByRole('button', { name }).first().click();

export const atStep = (page: Page, step: string) => expect(page.locator('body')).toHaveAttribute('data-step', step);

export async function chooseRobot(page: Page, title = 'SO-101', look = noLook) {
  await atStep(page, 'robot');
  await look('robot');
  await press(page, new RegExp(`^${title}`));
}

export async function findArms(page: Page, look = noLook) {
  await atStep(page, 'ports');
  await look('ports');
  await press(page, 'Look for arms');
  await expect(page.locator('#step')).toContainText('servos answer');
  await look('ports-found');
  await press(page, 'Continue');
}

export async function takeMiddlePose(page: Page, bus: ServoBus, look = noLook) {
  await atStep(page, 'middle');
  await bus.move({ ...Object.fromEntries(SWEPT.map((joint) => [joint, 0])), wrist_roll: 0 });
  await look('middle');
  await press(page, 'It is in this pose');
}

export async function sweep(page: Page, bus: ServoBus, look = noLook) {
  await atStep(page, 'sweep');
  const moveAll = (radians: number) => bus.move(Object.fromEntries(SWEPT.map((joint) => [joint, radians])));
  await moveAll(-FAR);
  for (const joint of SWEPT) await expect(page.locator(`[data-joint="${joint}"] output`)).not.toHaveText(/^(0°|$)/);
  await look('sweep-half');
  await moveAll(FAR);
  await expect(page.locator('.joint[data-done="true"]')).toHaveCount(SWEPT.length);
  await moveAll(0);
  await look('sweep-done');
  await press(page, 'All are done');
}

/** Leaves the arm in `pose`, held by the emulated hand until its torque comes on. */
export async function confirmDirections(page: Page, bus: ServoBus, look = noLook, pose: Record<string, number> = {}) {
  await atStep(page, 'directions');
  await bus.move({ elbow_flex: Math.PI / 6 });
  await expect(page.locator('[data-joint="elbow_flex"] output')).toHaveText('30°');
  await look('directions');
  await bus.move({ shoulder_lift: -0.3, elbow_flex: 0.1, wrist_flex: 1.4, ...pose });
  await press(page, 'Yes, it follows');
}

/** `names` are for the cameras that `TELEOPD_CAMERA_PATTERN` finds, in the order of their files. */
export async function nameCameras(page: Page, names: string[] = [], look = noLook) {
  await atStep(page, 'cameras');
  await expect(page.locator('.camera img')).toHaveCount(names.length);
  for (const [index, name] of names.entries()) {
    const camera = page.locator('body:not([aria-busy="true"]) .camera').nth(index);
    await camera.getByRole('button', { name, exact: true }).click();
    await expect(camera.getByRole('button', { pressed: true })).toHaveText(name);
    await expect.poll(() => camera.locator('img').evaluate((img: HTMLImageElement) => img.naturalWidth)).toBe(320);
  }
  await look('cameras');
  await press(page, /^Continue/);
}

/** Ends in the console. Returns LeRobot's `--robot.id`. */
export async function save(page: Page, look = noLook) {
  await atStep(page, 'save');
  await expect(page.locator('#step')).not.toContainText('override');
  const id = await page.getByLabel('--robot.id').inputValue();
  await look('save');
  await press(page, 'Save and open the console');
  await expect(page.locator('#link')).toHaveAttribute('data-connected', 'true', { timeout: 30_000 });
  return id;
}

/** From the wizard's first step to the console, for one arm without a calibration. */
export async function setUpArm(page: Page, bus: ServoBus, { cameras = [] as string[], look = noLook } = {}) {
  await chooseRobot(page, 'SO-101', look);
  await findArms(page, look);
  await takeMiddlePose(page, bus, look);
  await sweep(page, bus, look);
  await confirmDirections(page, bus, look);
  await nameCameras(page, cameras, look);
  return save(page, look);
}

/** Saves each step at a laptop's and a phone's size, if `SCREENSHOTS` names a folder. */
export function screenshots(page: Page): Look {
  return async (step) => {
    if (!process.env.SCREENSHOTS) return;
    const laptop = page.viewportSize();
    for (const [name, size] of Object.entries({ phone: { width: 390, height: 780 }, laptop })) {
      await page.setViewportSize(size);
      // The 3D view is drawn slowly without a graphics card.
      await page.waitForTimeout(700);
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/setup-${step}-${name}.png`, fullPage: true });
    }
  };
}
