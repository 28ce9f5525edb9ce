import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { type Console, openConsole } from '../support/console';
import type { Daemon } from '../support/daemon';
import { ALONE, expect, MOCK_CAMERAS, SLOW_VIDEO, SMALL_VIDEO, test } from '../support/fixtures';
import { freePort, startPolicyServer } from '../support/policy-server';

const TASK = 'Pose le « cube » dans la boîte <b>"bleue"</b>';

test.use({ webGl: true });
// So that the first test's lock is its own.
test.describe.configure({ mode: 'parallel' });

const until = (operator: Console, pick: (state) => unknown) =>
  expect.poll(async () => pick(await operator.state()), { intervals: [30] });
const said = (operator: Console, text: string) => expect(operator.page.locator('#messages')).toContainText(text);
const episodesIn = (daemon: Daemon, folder: string) =>
  JSON.parse(fs.readFileSync(path.join(daemon.directory, folder, 'meta/info.json'), 'utf8')).total_episodes;

async function shot({ page }: Console, name: string) {
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
}

test(
  'an operator records, discards and redoes; a policy replays it, is taken over, and dies',
  ALONE,
  async ({ page, serve }) => {
    const port = await freePort();
    const daemon = await serve(['--no-auth', '--record', 'data', '--policy', `tcp://127.0.0.1:${port}`], {
      settings: `${SMALL_VIDEO}policy: { timeout: 1.5 }`,
    });
    const operator = await openConsole(page, daemon.url);
    await operator.tab('Record');
    await page.locator('#record').getByRole('button', { name: 'Edit' }).click();
    await page.getByLabel('What is to be done').fill(TASK);
    await page.getByLabel('Its steps').fill('reach\n\nlift it\n');
    await page.getByRole('button', { name: 'Apply' }).click();
    await expect(page.locator('#record strong')).toHaveText(TASK);

    const recordAMoment = async (key: string) => {
      await page.keyboard.press(key);
      await until(operator, (state) => state.recording.episode?.seconds).toBeGreaterThan(0.2);
    };
    await recordAMoment('5');
    await page.keyboard.press('8');
    await until(operator, (state) => state.recording.episode).toBeNull();
    await said(operator, 'The episode is discarded');
    await recordAMoment('r');
    await page.keyboard.press('r');
    await said(operator, 'The unfinished episode is set aside');
    await page.waitForTimeout(300);
    await until(operator, (state) => state.recording.episode?.seconds).toBeGreaterThan(0.2);
    await page.keyboard.press('f');
    await said(operator, 'Episode 0 is saved');
    await until(operator, (state) => state.recording.episode).toBeNull();
    await recordAMoment('7');
    await said(operator, 'Episode 0 is taken back');
    expect(episodesIn(daemon, 'data/.teleopd/set-aside')).toBe(2);

    await operator.press('1', 'arm');
    await operator.holdUntil('c', 'arms.left.gripper < 0.3');
    await page.keyboard.press('6');
    await operator.holdUntil('e', 'arms.left.pose.p[2] > 1.2');
    await expect(page.locator('#recording-mark')).toContainText('lift it');
    await shot(operator, 'recording');
    const end = await operator.settled('left');
    await page.keyboard.press('f');
    await until(operator, (state) => state.recording.episodes).toBe(1);

    const stopServer = await startPolicyServer(path.join(daemon.directory, 'data'), port, '--delay', '0.1');
    try {
      await operator.tab('Policy');
      await until(operator, (state) => state.policy.problem).toBeNull();
      await page.keyboard.press('p');
      await until(operator, (state) => state.policy.stage).toBe('ready');
      expect((await operator.state()).task.step).toBe(0);
      const start = await operator.settled('left');
      await page.getByRole('button', { name: 'Preview' }).click();
      await until(operator, (state) => state.policy.preview.left?.at(-1).p[2]).toBeGreaterThan(1.05);
      await shot(operator, 'preview');
      expect(await operator.pose('left')).toEqual(start);

      await operator.press('p', 'policy');
      await until(operator, (state) => state.arms.left.pose.p[2]).toBeGreaterThan(0.96);
      await operator.press('1', 'arm');
      expect((await operator.state()).arms.left.gripper).toBeLessThan(0.3);
      await expect(page.locator('#notice')).toContainText('You have taken over');
      await operator.press('p', 'policy');
      await until(operator, (state) => state.arms.left.pose.p[2]).toBeCloseTo(end.p[2], 2);
      await shot(operator, 'policy');
    } finally {
      await stopServer();
    }
    await expect(page.locator('#notice')).toContainText('gave no answer');
    expect(operator.errors).toEqual([]);
  },
);

test('the original protocol records with reset and done alone', async ({ serve, astra }) => {
  const daemon = await serve(['--no-auth', '--record', 'data', '--task', 'wait', ...MOCK_CAMERAS], {
    settings: SMALL_VIDEO,
  });
  const client = await astra(daemon.url);
  await client.command('reset', 'Reset event');
  await expect.poll(() => daemon.log).toContain('Recording has started');
  await new Promise((resolve) => setTimeout(resolve, 500));
  await client.command('done', 'Done event');
  await expect.poll(() => daemon.log).toContain('Episode 0 is saved');
  expect(episodesIn(daemon, 'data')).toBe(1);
});

test('a desk arm shows no trace of what it lacks, and plays a clip when a datagram asks and motions are armed', async ({
  page,
  serve,
}) => {
  const port = await freePort();
  const daemon = await serve(['--demo', '--profile', 'so101'], {
    settings: `${process.env.SCREENSHOTS ? '' : SLOW_VIDEO}motions: { udp_port: ${port} }`,
  });
  const operator = await openConsole(page, daemon.url);
  await expect(page.locator('video[data-camera]')).toHaveCount(2);
  for (const tab of ['Devices', 'Touch', 'Motions']) {
    await operator.tab(tab);
    expect(await page.locator('body').innerText()).not.toMatch(/base|lift|head\b|right (arm|leader)|drive|policy/i);
  }
  await page.keyboard.press('?');
  expect(await page.locator('#help').innerText()).not.toMatch(/base|lift|head|look|episode/i);
  await page.keyboard.press('?');

  const home = await operator.pose('left');
  await page.getByRole('button', { name: 'Record a clip' }).click();
  await operator.press('1', 'arm');
  await operator.holdUntil('a', 'arms.left.pose.p[1] > 0.08');
  expect((await operator.settled('left')).p[0]).toBeCloseTo(home.p[0], 2);
  await page.getByLabel('Name of the clip').fill('swing');
  await page.keyboard.press('Enter');
  await said(operator, 'Motion: swing is saved');

  const socket = dgram.createSocket('udp4');
  const ask = async (text: string) => {
    socket.send(text, port, '127.0.0.1');
    return String((await once(socket, 'message'))[0]).trim();
  };
  try {
    expect(await ask('swing')).toContain('not armed');
    await operator.press('9', 'motion');
    expect(await ask('swing\n')).toBe('Playing swing');
    expect(await ask('swing')).toContain('must finish and return to default');
  } finally {
    socket.close();
  }
  await until(operator, (state) => state.motions.progress).toBeGreaterThan(0);
  await shot(operator, 'desk-arm');
  await said(operator, 'Motion: at default');
  expect((await operator.settled('left')).p[1]).toBeCloseTo(home.p[1], 2);
  expect(operator.errors).toEqual([]);
});
