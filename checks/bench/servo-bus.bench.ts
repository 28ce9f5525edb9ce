import fs from 'node:fs';
import { clockAhead, now, pause, quantile } from '../support/cameras';
import { expect, test } from '../support/fixtures';
import { report, usage } from '../support/usage';

const SECONDS = 10;

/** The processor time of the process's threads whose names begin so, in seconds. */
function threadSeconds(pid: number, name: string): number {
  return fs
    .readdirSync(`/proc/${pid}/task`)
    .filter((id) => fs.readFileSync(`/proc/${pid}/task/${id}/comm`, 'utf8').startsWith(name))
    .reduce((sum, id) => sum + parseInt(fs.readFileSync(`/proc/${pid}/task/${id}/schedstat`, 'utf8')) / 1e9, 0);
}

test('servo bus.', async ({ serve, servoBuses, astra, request }) => {
  const [bus] = (await servoBuses([{ kit: 'follower' }])).buses;
  const daemon = await serve(['--no-auth', '--robot', `so101:${bus.port}`, '--camera', 'front=mock'], {
    settings: 'camera_defaults: { width: 160, height: 90, fps: 5 }',
  });
  await expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).status()).toBe(200);
  const client = await astra(daemon.url, { cameras: 1, labels: ['control', 'input'] });
  await client.command('teleop_mode_arm_with_reset', 'Teleop Mode: Arm (Percise)');
  // A controller whose pose is sent at 100 Hz, and at once when it steps.
  await client.page.evaluate(() => {
    window['y'] = () => 0;
    window['lead'] = () => {
      const left = { pose: { p: [0, window['y'](), 0], q: [1, 0, 0, 0] }, axes: 'base', hold: 1, gripper: 0.5 };
      window['channels'].input.send(JSON.stringify({ type: 'lead', t: performance.now() / 1000, left }));
    };
    setInterval(window['lead'], 10);
  });

  await client.page.evaluate(() => void (window['y'] = () => 0.05 * Math.sin(performance.now() / 300)));
  await pause(5);
  await bus.writes();
  const { pid } = daemon.child;
  const [thread, all] = [threadSeconds(pid, 'robot-servos'), usage(pid).cpuSeconds];
  await pause(SECONDS);
  const cost = {
    "CPU % of the bus's thread": (100 * (threadSeconds(pid, 'robot-servos') - thread)) / SECONDS,
    'of the whole daemon': (100 * (usage(pid).cpuSeconds - all)) / SECONDS,
    'writes a second': new Set((await bus.writes()).map(({ time }) => time)).size / SECONDS,
  };

  const pageAhead = await clockAhead(client.page);
  const busAhead = Number(process.hrtime.bigint()) / 1e6 - now();
  const delays = [];
  for (let step = 0; step <= 100; step++) {
    await client.page.evaluate(
      (y) =>
        void setTimeout(
          () => {
            window['y'] = () => y;
            window['sentAt'] = performance.timeOrigin + performance.now();
            window['lead']();
          },
          // At any moment of the bus's cycle, but after Playwright's own work.
          15 + 10 * Math.random(),
        ),
      0.004 * (step % 2),
    );
    await pause(step === 0 ? 2 : 0.3);
    const sentAt = (await client.page.evaluate(() => window['sentAt'])) - pageAhead + busAhead;
    const first = (await bus.writes()).find(({ time, joint }) => joint === 'shoulder_pan' && 1000 * time > sentAt);
    if (step > 0) delays.push(1000 * first.time - sentAt);
  }
  report('servo bus', { 'input to bus median ms': quantile(delays, 0.5), 'p95 ms': quantile(delays, 0.95), ...cost });
});
