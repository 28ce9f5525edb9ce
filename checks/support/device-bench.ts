import type { Page } from '@playwright/test';
import { openConsole } from './console';
import { expect } from './fixtures';
import { subtract } from './geometry';
import { emulateHardware } from './hardware';

/** Our page on a simulated robot that has just been reset, with emulated hardware. */
export async function openBench(page: Page, url: string, tab = 'Devices') {
  await page.addInitScript(emulateHardware);
  const operator = await openConsole(page, url);
  await expect.poll(operator.state).toMatchObject({ seat: { operator: 'you' } });
  await page.keyboard.press('r');
  await expect(page.locator('#messages')).toContainText('Reset event');
  await operator.tab(tab);
  const home = { left: await operator.settled('left'), right: await operator.settled('right') };
  const poll = (read: (state) => unknown) => expect.poll(async () => read(await operator.state()), { intervals: [25] });
  return {
    ...operator,
    poll,
    row: (name: string) => page.getByRole('group', { name, exact: true }),
    /** Runs a statement in the page, with the emulation as `hardware`. */
    do: (statement: string) => page.evaluate(`{ ${statement} }`),
    travel: (side: string, axis: number) => poll(({ arms }) => arms[side].pose.p[axis] - home[side].p[axis]),
    offset: async (side: string) => subtract((await operator.settled(side)).p, home[side].p),
    focus: (focused: boolean) => page.evaluate((type) => dispatchEvent(new Event(type)), focused ? 'focus' : 'blur'),
    activity: (side: string) => poll(({ arms }) => arms[side].activity),
  };
}

export const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));
