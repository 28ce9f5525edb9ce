import { spawn } from 'node:child_process';
import type { Page } from '@playwright/test';
import type { AstraClient } from '../support/astra-client';
import { handMessage } from '../support/film';
import { expect, test } from '../support/fixtures';
import { distance } from '../support/geometry';
import type { Robot } from '../support/robot';
import {
  type Cameras,
  clockAhead,
  keepSamples,
  now,
  pause,
  psnr,
  quantile,
  startCameras,
  tap,
} from '../support/cameras';
import { report, usage } from '../support/usage';

const SETTLE_SECONDS = 6;
const SECONDS = 12;

const received = (page: Page) =>
  page.evaluate(async () => {
    const streams = [...(await window['peer'].getStats()).values()].filter(({ type }) => type === 'inbound-rtp');
    const sum = (field: string) => streams.reduce((total, stream) => total + stream[field], 0);
    return {
      atMs: performance.now(),
      bytes: sum('bytesReceived'),
      frames: sum('framesDecoded'),
      waited: sum('jitterBufferDelay'),
      decoding: sum('totalDecodeTime'),
    };
  });

const megabits = (before, after) => (8e-3 * (after.bytes - before.bytes)) / (after.atMs - before.atMs);

async function video({ page }: AstraClient, cameras: Cameras, pid: number) {
  await pause(SETTLE_SECONDS);
  const ahead = await clockAhead(page);
  const early = await cameras.collect(page, ahead);
  const firsts = Array.from({ length: cameras.count }, (_, index) => early.find(({ camera }) => camera === index).at);
  const [before, used] = [await received(page), usage(pid)];
  const began = now();
  await pause(SECONDS);
  const [after, spent, frames] = [await received(page), usage(pid), await cameras.collect(page, ahead)];
  const seconds = (now() - began) / 1000;
  const ages = frames.map(({ age }) => age);
  const startedAt = (await page.evaluate(() => window['startedAt'])) - ahead;
  // Afterwards, because copying whole frames would delay them.
  await keepSamples(page);
  const sampled = await received(page);
  return {
    'first frames ms': Math.max(...firsts) - startedAt,
    fps: frames.length / cameras.count / seconds,
    width: Math.min(...frames.map(({ width }) => width)),
    'Mbit/s': megabits(before, after),
    'median ms': quantile(ages, 0.5),
    'p99 ms': quantile(ages, 0.99),
    'of it jitter buffer': (1000 * (after.waited - before.waited)) / (after.frames - before.frames),
    decoding: (1000 * (after.decoding - before.decoding)) / (after.frames - before.frames),
    'CPU %': (100 * (spent.cpuSeconds - used.cpuSeconds)) / seconds,
    'resident MB': spent.residentMb,
    'PSNR dB': await psnr(page, cameras),
    'at Mbit/s': megabits(after, sampled),
  };
}

async function control(client: AstraClient, robot: Robot) {
  const ahead = await clockAhead(client.page);
  /** Sends soon, and again and again as a device would. Returns the milliseconds until the robot is told. */
  async function change(label: string, message: unknown, everyMs: number, isEffect: (command) => boolean) {
    const seen = robot.log.length;
    await client.page.evaluate(
      ({ label, text, everyMs }) => {
        const send = () => window['channels'][label].send(text);
        const begin = () => {
          window['sentAt'] = performance.timeOrigin + performance.now();
          send();
          clearInterval(window[label]);
          window[label] = setInterval(send, everyMs);
        };
        // At any moment of a frame, but after Playwright's own work, which delays the robot in this process.
        setTimeout(begin, 15 + (1000 / 30) * Math.random());
      },
      { label, text: JSON.stringify(message), everyMs },
    );
    await expect.poll(() => robot.log.slice(seen).some(isEffect), { intervals: [80] }).toBe(true);
    const sentAt = await client.page.evaluate(() => window['sentAt']);
    return robot.log.slice(seen).find(isEffect).at - (sentAt - ahead);
  }
  const hands = (shift: number) => handMessage([0.16 + shift, 0.02, 0.5], [-0.16, 0.02, 0.5]);
  await client.command('teleop_mode_arm', 'Teleop Mode: Arm (Percise)');
  await change('hand', hands(0), 1000 / 30, ({ op }) => op === 'goal');
  const pedal = [];
  for (let press = 0; press < 100; press++) {
    pedal.push(
      await change('pedal', [0.2 + press / 200, 0, 0, 0], 100, ({ op, side }) => op === 'gripper' && side === 'left'),
    );
  }
  const rest = robot.poses.left.p;
  const hand = [];
  for (const shift of [0.015, 0, 0.015, 0, 0.015, 0]) {
    const there = [rest[0] + shift, rest[1], rest[2]];
    hand.push(
      await change(
        'hand',
        hands(shift),
        1000 / 30,
        ({ op, side, p }) => op === 'goal' && side === 'left' && distance(p, there) < 0.0015,
      ),
    );
    await pause(1);
  }
  return {
    'pedal median ms': quantile(pedal, 0.5),
    'pedal p95 ms': quantile(pedal, 0.95),
    'hand step ms': quantile(hand, 0.5),
  };
}

const CASES = [
  { name: '3 cameras', count: 3 },
  // As much as aiortc sends once it has settled, to compare the pictures.
  { name: '3 cameras at 1500 kbit/s', count: 3, kbps: 1500 },
  { name: '1 camera', count: 1 },
  { name: '2 cameras', count: 2 },
  { name: '4 cameras', count: 4 },
  { name: '6 cameras', count: 6 },
  { name: '1 camera at 720p', count: 1, width: 1280, height: 720 },
  { name: '3 cameras at 720p', count: 3, width: 1280, height: 720 },
  { name: '3 cameras, recording', count: 3, records: true },
];

for (const { name, records, ...shape } of CASES) {
  test(`${name}.`, async ({ browser, serve, robot, astra }) => {
    const cameras = await startCameras(browser, shape);
    try {
      const daemon = await serve(
        ['--no-auth', '--robot', robot.address, ...cameras.flags, ...(records ? ['--record', 'data'] : [])],
        {
          settings: cameras.settings,
        },
      );
      await pause(1.5);
      const client = await astra(daemon.url, { cameras: cameras.count, script: tap });
      if (records) await client.command('reset', 'Recording has started');
      report(name, { ...(await video(client, cameras, daemon.child.pid)), ...(await control(client, robot)) });
      if (records) {
        const doneAt = now();
        await client.send('control', '"done"');
        await expect.poll(() => daemon.log, { intervals: [10] }).toContain('is saved');
        report(/Episode 0 is saved.*/.exec(daemon.log)[0], { 'ms after done': now() - doneAt });
      }
    } finally {
      cameras.stop();
    }
  });
}

// Any server that takes the same flags and speaks the same protocol can be measured beside ours.
if (process.env.OTHER_SERVER) {
  test('another server.', async ({ browser, astra, request }, { outputDir }) => {
    const cameras = await startCameras(browser);
    const flags = ['--bind', '127.0.0.1', '--port', '9443', '--no-auth', '--state-dir', outputDir, ...cameras.flags];
    const server = spawn('sh', ['-c', `mkdir -p "$0"; exec ${process.env.OTHER_SERVER} "$@"`, outputDir, ...flags], {
      stdio: 'ignore',
    });
    try {
      await expect(() => request.get('https://127.0.0.1:9443/')).toPass({ timeout: 30_000 });
      await pause(1.5);
      report(
        'another server',
        await video(await astra('https://127.0.0.1:9443', { script: tap }), cameras, server.pid),
      );
    } finally {
      server.kill('SIGKILL');
      cameras.stop();
    }
  });
}
