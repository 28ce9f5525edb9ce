import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { pause } from '../support/cameras';
import type { AstraClient } from '../support/astra-client';
import type { Daemon } from '../support/daemon';
import { BUSY, expect, SMALL_VIDEO, test } from '../support/fixtures';
import { subtract } from '../support/geometry';
import { freePort, startPolicyServer } from '../support/policy-server';
import type { Robot } from '../support/robot';

const flags = (robot: Robot, ...more: string[]) => [
  '--no-auth',
  '--robot',
  robot.address,
  '--camera',
  'head=mock',
  ...more,
];
const heard = (client: AstraClient, text: string) =>
  expect.poll(async () => (await client.texts()).join()).toContain(text);

async function drive(client: AstraClient, robot: Robot) {
  await client.pedals([0, 0, 0, 0]);
  await client.command('teleop_mode_base', 'Teleop Mode: Base');
  await pause(0.2);
  await client.pedals([0, 0, 0, 0.5]);
  await expect.poll(() => robot.last('base').linear).toBe(0.5);
}

/** Records a drive, and starts a server that replays it. */
async function replayADrive(daemon: Daemon, client: AstraClient, robot: Robot, port: number) {
  await client.command('reset', 'Recording has started');
  await drive(client, robot);
  await pause(3);
  await client.command('teleop_mode_none', 'Teleop Mode: None');
  await client.pedals([0, 0, 0, 0]);
  await client.command('done', 'Done event');
  await heard(client, 'Episode 0 is saved');
  return startPolicyServer(path.join(daemon.directory, 'data'), port);
}

async function runPolicy(daemon: Daemon, client: AstraClient, robot: Robot) {
  await expect.poll(() => daemon.log).toContain('fits this robot');
  await client.command('policy_home', 'Policy: at the start pose');
  await client.command('policy_run', 'Teleop Mode: Policy');
  await expect.poll(() => robot.last('base').linear, { intervals: [20] }).toBeGreaterThan(0.2);
}

/** How far the left arm's goal is ahead of it. */
const lead = (robot: Robot) =>
  Math.hypot(...subtract(robot.last('goal', 'left')?.p ?? robot.poses.left.p, robot.poses.left.p));

async function terminate(daemon: Daemon, robot: Robot) {
  const from = performance.now();
  daemon.child.kill('SIGTERM');
  expect(await daemon.exited).toEqual([0, null]);
  expect(performance.now() - from).toBeLessThan(2000);
  await expect.poll(() => robot.last('base')).toEqual({ op: 'base', linear: 0, angular: 0 });
  expect(lead(robot)).toBeLessThan(0.011);
  expect(daemon.log).toContain('Stopped (shutdown)');
}

for (const mode of ['arm', 'homing', 'motion']) {
  test(`SIGTERM in ${mode} mode takes back the goal of an arm that lags`, async ({ serve, robot, astra }) => {
    const stuck = { p: [0.3, 0.3, 0.7], q: [1, 0, 0, 0] };
    Object.defineProperty(robot.poses, 'left', { get: () => stuck, set() {} });
    const daemon = await serve(flags(robot), { settings: SMALL_VIDEO });
    const client = await astra(daemon.url);
    await client.pedals([0, 0, 0, 0]);
    if (mode === 'arm') {
      await client.command('teleop_mode_arm', 'Cmd: teleop_mode_arm');
      await pause(0.2);
      await client.pedals([0, 0, 1, 0]);
    } else if (mode === 'homing') {
      await client.command('reset', 'Cmd: reset');
    } else {
      await client.command('teleop_mode_motion', 'Teleop Mode: Motion');
      await client.send('control', '{"type":"motion","name":"default"}');
    }
    await expect.poll(() => lead(robot)).toBeGreaterThan(0.04);
    await terminate(daemon, robot);
  });
}

test('SIGTERM in base mode while recording keeps the frames', async ({ serve, robot, astra }) => {
  const daemon = await serve(flags(robot, '--record', 'data'), { settings: SMALL_VIDEO });
  const client = await astra(daemon.url);
  await client.command('reset', 'Recording has started');
  await drive(client, robot);
  await pause(1);
  await terminate(daemon, robot);
  const next = await serve(flags(robot, '--record', path.join(daemon.directory, 'data')), { settings: SMALL_VIDEO });
  await expect.poll(() => next.log).toContain('Set aside an interrupted episode');
});

test('SIGTERM while a policy drives', async ({ serve, robot, astra }) => {
  const port = await freePort();
  const daemon = await serve(flags(robot, '--record', 'data', '--policy', `tcp://127.0.0.1:${port}`), {
    settings: SMALL_VIDEO,
  });
  const client = await astra(daemon.url);
  const stopServer = await replayADrive(daemon, client, robot, port);
  try {
    await runPolicy(daemon, client, robot);
    await terminate(daemon, robot);
  } finally {
    await stopServer();
  }
});

test('a full disk ends the episode, and the operator drives on', async ({ serve, robot, astra }) => {
  test.skip(spawnSync('unshare', ['--mount', '--map-root-user', 'true']).status !== 0, 'needs a mount namespace');
  const mount = 'mkdir disk; mount -t tmpfs -o size=80m none disk; exec "$@"';
  const daemon = await serve(flags(robot, '--record', 'disk/data'), {
    settings: SMALL_VIDEO,
    prefix: ['unshare', '--mount', '--map-root-user', 'sh', '-ec', mount, '-'],
  });
  const filler = `/proc/${daemon.child.pid}/cwd/disk/filler`;
  const client = await astra(daemon.url);
  await client.command('reset', 'Recording has started');
  await drive(client, robot);
  expect(() => fs.writeFileSync(filler, Buffer.alloc(80 << 20))).toThrow('ENOSPC');
  await heard(client, 'the disk is full');
  await client.pedals([0, 0, 0, 1]);
  await expect.poll(() => robot.last('base').linear).toBe(1);
  fs.rmSync(filler);
  await client.command('reset', 'Recording has started');
  await pause(0.5);
  await client.command('done', 'Done event');
  await heard(client, 'Episode 0 is saved');
});

test('the wall clock steps by years, and no deadline moves', async ({ serve, robot, astra, request }, info) => {
  test.skip(process.platform !== 'linux', 'needs LD_PRELOAD');
  const offset = info.outputPath('offset');
  fs.writeFileSync(offset, '+0d');
  const port = await freePort();
  const daemon = await serve(flags(robot, '--record', 'data', '--policy', `tcp://127.0.0.1:${port}`), {
    settings: `${SMALL_VIDEO}policy: { timeout: 5 }`,
    env: {
      LD_PRELOAD: execSync('ls /usr/lib/*/faketime/libfaketimeMT.so.1').toString().split('\n')[0],
      FAKETIME_TIMESTAMP_FILE: offset,
      FAKETIME_CACHE_DURATION: '1',
      FAKETIME_DONT_FAKE_MONOTONIC: '1',
      FAKETIME_FORCE_MONOTONIC_FIX: '0',
    },
  });
  const health = () => expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).text());
  const client = await astra(daemon.url);
  const stopServer = await replayADrive(daemon, client, robot, port);
  try {
    await drive(client, robot);
    fs.writeFileSync(offset, '+1000d');
    await health().toContain('The certificate has run out');
    expect(robot.last('base').linear).toBe(0.5);
    await client.pedals([0, 0, 0, 0]);
    await runPolicy(daemon, client, robot);
  } finally {
    await stopServer();
  }
  // By now a request waits for its answer.
  await pause(1);
  fs.writeFileSync(offset, '+0d');
  await health().not.toContain('The certificate has run out');
  await heard(client, 'gave no answer');
  await drive(client, robot);
  await client.pedals(null);
  await heard(client, 'fell silent');
  expect(robot.last('base').linear).toBe(0);
});

test(
  'a robot that floods is stopped and named, and can be driven once it has calmed down',
  BUSY,
  async ({ serve, robot, astra }) => {
    const daemon = await serve(flags(robot), { settings: SMALL_VIDEO });
    const client = await astra(daemon.url);
    await drive(client, robot);
    for (let line = 0; line < 100_000; line++) {
      robot.send({ op: 'state', ...robot.poses });
      // So that the robot reads its commands meanwhile.
      if (line % 500 === 0) await pause(0);
    }
    await heard(client, 'Stopped: The robot at 127.0.0.1');
    await heard(client, 'sends more than 5000 messages a second');
    await expect.poll(() => robot.last('base').linear).toBe(0);
    await expect(async () => {
      await pause(1);
      await drive(client, robot);
    }).toPass();
  },
);

test(
  'input far over each limit, under a 64 MB heap, leaves the operator driving',
  BUSY,
  async ({ serve, robot, astra, request }) => {
    const daemon = await serve(flags(robot), {
      settings: SMALL_VIDEO,
      env: { JAVA_TOOL_OPTIONS: '-Xmx64m -XX:+ExitOnOutOfMemoryError' },
    });
    const port = Number(new URL(daemon.url).port);
    const idle = Array.from({ length: 600 }, () => net.connect(port, '127.0.0.1').on('error', () => {}));
    try {
      await expect.poll(() => idle.filter((socket) => socket.connecting).length).toBe(0);
      const client = await astra(daemon.url);
      // Before driving: the mock robot shares this process, and falls silent while the body is prepared.
      const huge = await request.post(`${daemon.url}/offer`, { data: Buffer.alloc(100 << 20, ' ') });
      expect([huge.status(), await huge.text()]).toEqual([413, expect.stringContaining('256 KiB')]);
      await expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).status()).toBe(200);

      await drive(client, robot);
      const ids = Array.from({ length: 2000 }, (_, id) => id);
      const corners = ids.map(() => [0, 0, 1, 0, 1, 1, 0, 1]);
      await client.send('hand', JSON.stringify([[900, 0, 0, 0, 900, 0, 0, 0, 1], [0, 0, 0, 0], corners, ids]));
      await client.send('hand', ' '.repeat(250_000));
      await client.send('hand', '['.repeat(60_000));
      for (const limit of ['100 markers', '64 KiB', '16 levels']) await heard(client, limit);
      await client.page.evaluate(async () => {
        for (let i = 0; i < 20_000; i++) {
          window['channels'].hand.send('[[9e2,0,0,0,9e2,0,0,0,1],[0,0,0,0],[],null]');
          if (i % 50 === 0) await new Promise((resolve) => setTimeout(resolve, 10));
        }
      });
      await heard(client, '500 messages a second');

      const data = { type: 'offer', sdp: client.offer, watch: true };
      const offers = await Promise.all(Array.from({ length: 40 }, () => request.post(`${daemon.url}/offer`, { data })));
      expect(offers.filter((answer) => answer.ok())).toHaveLength(4);
      await client.pedals([0, 0, 0, 1]);
      await expect.poll(() => robot.last('base').linear).toBe(1);
    } finally {
      idle.forEach((socket) => socket.destroy());
    }
  },
);
