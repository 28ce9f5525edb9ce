import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import type { AstraClient } from '../support/astra-client';
import { expect, test } from '../support/fixtures';
import type { Robot } from '../support/robot';

async function drive(client: AstraClient, robot: Robot) {
  await client.pedals([0, 0, 0, 0]);
  await client.command('teleop_mode_base', 'Teleop Mode: Base');
  await client.page.waitForTimeout(200);
  await client.pedals([0, 0, 0, 0.5]);
  await expect.poll(() => robot.last('base').linear).toBe(0.5);
}

test('one seat: refused while taken, free after silence or a closed tab, and always disengaged', async ({
  rig,
  robot,
  astra,
}) => {
  const first = await astra(rig.url);
  await drive(first, robot);
  expect(await astra(rig.url)).toMatchObject({ status: 400, body: expect.stringContaining('Another operator') });

  await first.pedals(null);
  await expect.poll(first.texts).toContain("Stopped: The operator's input fell silent");
  const second = await astra(rig.url);
  expect(second.status).toBe(200);
  await expect.poll(() => first.channelState('control')).toBe('closed');
  await second.pedals([0, 0, 0, 1]);
  await second.command('done', 'Done event');
  expect(robot.last('base').linear).toBe(0);

  await drive(second, robot);
  await second.page.evaluate(() => window['channels'].control.close());
  await expect.poll(() => robot.last('base').linear).toBe(0);
  await expect.poll(async () => (await astra(rig.url)).status).toBe(200);
});

test('an offer that never connects frees its seat, and one that is no SDP takes none', async ({
  rig,
  astra,
  request,
}) => {
  for (const sdp of ['', 'hello', 'v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nt=0 0\r\n']) {
    const response = await request.post(`${rig.url}/offer`, { data: { type: 'offer', sdp } });
    expect([response.status(), await response.text()]).toEqual([400, expect.stringContaining('The offer')]);
  }
  expect((await astra(rig.url, { answers: false })).status).toBe(200);
  expect((await astra(rig.url)).status).toBe(400);
  await expect.poll(() => rig.log).toContain('did not connect within 10 s');
  expect((await astra(rig.url)).status).toBe(200);
});

test('messages past a limit are refused by name, and the connection lives on', async ({ rig, robot, astra }) => {
  const client = await astra(rig.url, { labels: ['control', 'hand', 'pedal', 'tele\nport'] });
  await expect.poll(() => client.channelState('tele\nport')).toBe('closed');
  await expect.poll(() => rig.log).toContain('unknown label "tele port"');
  await drive(client, robot);
  await client.send('hand', ' '.repeat(100_000));
  await client.send('hand', '['.repeat(17) + ']'.repeat(17));
  await client.page.evaluate(() => {
    for (let i = 0; i < 4000; i++) window['channels'].hand.send('[[9e2,0,0,0,9e2,0,0,0,1],[0,0,0,0],[],null]');
  });
  for (const limit of ['64 KiB', '16 levels', '500 messages a second']) {
    await expect.poll(async () => (await client.texts()).join()).toContain(limit);
  }
  await client.command('done', 'Done event');
  await expect.poll(() => robot.last('base').linear).toBe(0.5);
});

test('SIGTERM stops the base and ends the process cleanly', async ({ rig, robot, astra }) => {
  await drive(await astra(rig.url), robot);
  rig.child.kill('SIGTERM');
  expect(await rig.exited).toEqual([0, null]);
  await expect.poll(() => robot.log.at(-1)).toEqual({ op: 'base', linear: 0, angular: 0 });
});

test('a browser that hides its address behind a .local name connects', async ({ rig, astra }) => {
  const client = await astra(rig.url, { candidates: true });
  const addresses = [...client.offer.matchAll(/a=candidate:(?:\S+ ){4}(\S+)/g)].map((match) => match[1]);
  expect(addresses.length).toBeGreaterThan(0);
  expect(addresses.filter((address) => !address.endsWith('.local'))).toEqual([]);
  await client.command('done', 'Done event');
});

test('the video asks to be shown at once, which outranks a buffer that the page asks for', async ({ rig, astra }) => {
  const { page } = await astra(rig.url);
  await page.evaluate(() => window['peer'].getReceivers().forEach((receiver) => (receiver.jitterBufferTarget = 4000)));
  const streams = () =>
    page.evaluate(async () =>
      [...(await window['peer'].getStats()).values()].filter(
        ({ type, jitterBufferEmittedCount }) => type === 'inbound-rtp' && jitterBufferEmittedCount > 15,
      ),
    );
  await expect.poll(streams).toHaveLength(3);
  for (const { jitterBufferTargetDelay, jitterBufferEmittedCount } of await streams())
    expect(jitterBufferTargetDelay / jitterBufferEmittedCount, 'seconds that the buffer aims at').toBeLessThan(1);
});

test('the encoders do not keep a priority above control', async ({ rig, astra }) => {
  test.skip(spawnSync('chrt', ['--fifo', '49', 'true']).status !== 0, 'needs the right to real-time priority');
  await astra(rig.url);
  const threads = `/proc/${rig.child.pid}/task`;
  const nameOf = (id: string) => {
    try {
      return fs.readFileSync(`${threads}/${id}/comm`, 'utf8');
    } catch {
      return 'a thread that has ended';
    }
  };
  const policies = () =>
    fs
      .readdirSync(threads)
      .filter((id) => nameOf(id).includes('VideoEncoder'))
      .map((id) => /SCHED_\w+/.exec(execSync(`chrt --pid ${id}`).toString())[0]);
  await expect.poll(policies).toEqual(Array(3).fill('SCHED_OTHER'));
});
