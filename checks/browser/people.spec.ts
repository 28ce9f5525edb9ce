import { expectMovingVideo, openConsole } from '../support/console';
import { expect, SLOW_VIDEO, test } from '../support/fixtures';

test('a viewer watches and cannot command; the seat is asked for, refused, and handed over disengaged', async ({
  page,
  browser,
  rig,
  robot,
  astra,
}) => {
  const first = await openConsole(page, rig.url);
  const context = await browser.newContext();
  const second = await openConsole(await context.newPage(), rig.url);
  await expectMovingVideo(second.page, 'head', 160);
  await expect(page.locator('#viewers')).toHaveText('1 watching');
  expect((await astra(rig.url)).status).toBe(400);

  await first.press('Backquote', 'base');
  await second.page.keyboard.press('1');
  await expect(second.page.locator('#messages')).toContainText('a viewer can only press the emergency stop');
  await second.page.evaluate(() =>
    [0, 1, 1].forEach((lift, t) =>
      setTimeout(() => window['input'].send(JSON.stringify({ type: 'jog', t: 1e6 + t, base: [lift, 0] })), 60 * t),
    ),
  );
  await second.page.getByRole('button', { name: 'Ask for the seat' }).click();
  await page.getByRole('button', { name: 'Keep it' }).click();
  await expect(second.page.locator('#messages')).toContainText('the operator keeps the seat');
  expect(await second.state()).toMatchObject({ mode: 'base', seat: { operator: 'other' } });
  expect(robot.log.filter(({ linear }) => linear)).toEqual([]);

  await second.page.getByRole('button', { name: 'Ask for the seat' }).click();
  await page.keyboard.down('ArrowUp');
  await expect.poll(() => robot.last('base').linear).toBeGreaterThan(0);
  await page.getByRole('button', { name: 'Hand over' }).click();
  await expect.poll(second.state).toMatchObject({ mode: 'none', seat: { operator: 'you', viewers: 1 } });
  await second.press('Backquote', 'base');
  await expect(page.locator('#notice')).toContainText('You are watching');
  expect(robot.last('base').linear, "the first operator's key is still down").toBe(0);
  await second.page.getByRole('button', { name: 'Give up the seat' }).click();
  await expect(second.page.locator('#notice')).toContainText('The seat is free');
  await second.page.goto('about:blank');
  await context.close();
  await page.getByRole('button', { name: 'Take the seat' }).click();
  await expect.poll(first.state).toMatchObject({ mode: 'none', seat: { operator: 'you', viewers: 0 } });
});

test("a viewer's code never gets the seat, and the fifth viewer is refused", async ({ browser, serve }) => {
  const daemon = await serve(['--camera', 'head=mock'], { settings: SLOW_VIDEO });
  const context = await browser.newContext({ extraHTTPHeaders: { Authorization: `Bearer ${daemon.codes().viewer}` } });
  const page = await context.newPage();
  await page.goto(`${daemon.url}/healthz`);
  const outcomes = await page.evaluate(async () => {
    const results = [];
    for (let i = 0; i < 5; i++) {
      const peer = (window[`peer${i}`] = new RTCPeerConnection());
      const [control, seat] = ['control', 'seat'].map((label) => peer.createDataChannel(label));
      await peer.setLocalDescription();
      const response = await fetch('/offer', {
        method: 'POST',
        body: JSON.stringify({ ...peer.localDescription.toJSON(), watch: true }),
      });
      if (!response.ok) return [...results, await response.text()];
      seat.onopen = () => seat.send('"request"');
      const answer = new Promise((resolve) => (control.onmessage = ({ data }) => resolve(data)));
      await peer.setRemoteDescription(await response.json());
      results.push(await answer);
    }
    return results;
  });
  expect(outcomes).toEqual([
    ...Array(4).fill(expect.stringContaining("a viewer's code cannot have the seat")),
    expect.stringContaining('4 viewers'),
  ]);
  await context.close();
});
