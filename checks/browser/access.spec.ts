import fs from 'node:fs';
import path from 'node:path';
import { expectMovingVideo, openConsole } from '../support/console';
import { expect, MOCK_CAMERAS, SLOW_VIDEO, test } from '../support/fixtures';

test('signing in by form and by link; a viewer can stop the robot but not drive it', async ({
  page,
  browser,
  serve,
}) => {
  const daemon = await serve(MOCK_CAMERAS, { settings: SLOW_VIDEO });
  const codes = daemon.codes();
  const operator = await openConsole(page, daemon.url, { connects: false });
  await page.getByLabel('Access code').fill('WRONG-WRONG-WRONG');
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByRole('alert')).toHaveText('That code is wrong');
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/signin.png` });
  await page.getByLabel('Access code').fill(` ${codes.operator.toLowerCase()} `);
  await page.keyboard.press('Enter');
  await operator.connected();
  await expectMovingVideo(page, 'head', 160);
  expect(await page.context().cookies()).toMatchObject([{ httpOnly: true, secure: true, sameSite: 'Strict' }]);
  await operator.press('1', 'arm');

  const other = await browser.newContext();
  const viewer = await other.newPage();
  await viewer.goto(`${daemon.url}/signin#${codes.viewer}`);
  await expect(viewer.locator('#notice')).toContainText('You are watching');
  expect(viewer.url()).toBe(`${daemon.url}/`);
  await viewer.getByRole('button', { name: 'EMERGENCY STOP' }).click();
  await expect.poll(operator.state).toMatchObject({ mode: 'none', emergencyStop: true });
  await other.close();

  expect(daemon.output + daemon.log).not.toContain(codes.operator);
});

test('another page, served with --static, signs in by the same link and may use inline scripts', async ({
  page,
  serve,
}, info) => {
  const directory = info.outputPath('page');
  fs.mkdirSync(directory);
  fs.writeFileSync(
    path.join(directory, 'index.html'),
    "<body><script>fetch('/info').then((r) => (document.body.textContent = `info ${r.status}`))</script>",
  );
  const daemon = await serve(['--static', directory, '--camera', 'head=mock']);
  await page.goto(`${daemon.url}/signin#${daemon.codes().operator}`);
  await expect(page.locator('body')).toHaveText('info 200');
});
