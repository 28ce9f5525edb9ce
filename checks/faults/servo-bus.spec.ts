import { expect, SLOW_VIDEO, test } from '../support/fixtures';
import { hasTorque, type ServoBus } from '../support/servo-bus';

test.skip(process.platform !== 'linux', 'The emulated bus needs Linux');

const wheelSpeeds = async (bus: ServoBus) =>
  Object.entries((await bus.state()).joints)
    .filter(([name]) => name.endsWith('wheel'))
    .map(([, wheel]) => wheel.goal_velocity);

for (const signal of ['SIGTERM', 'SIGHUP', 'SIGKILL'] as const) {
  test(
    `LeKiwi's arm holds after ${signal}, and its wheels stop${signal === 'SIGKILL' ? ' at the next start' : ''}`,
    { tag: signal === 'SIGTERM' ? [] : '@slow' },
    async ({ serve, servoBuses, astra, request }) => {
      const [bus] = (await servoBuses([{ kit: 'lekiwi' }])).buses;
      const start = () =>
        serve(['--no-auth', '--robot', `lekiwi:${bus.port}`, '--camera', 'front=mock'], {
          settings: SLOW_VIDEO,
          // A signal that the tests' own shell ignores would be ignored by the daemon too.
          prefix: ['env', '--default-signal'],
        });
      const daemon = await start();
      await expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).status()).toBe(200);
      const client = await astra(daemon.url, { cameras: 1 });
      await client.pedals([0, 0, 0, 0]);
      await client.command('teleop_mode_base_with_reset', 'Teleop Mode: Base');
      await client.pedals([0, 0, 0, 0.5]);
      await expect.poll(() => wheelSpeeds(bus)).toEqual([-1411, 0, 1411]);

      daemon.child.kill(signal);
      await expect.poll(() => daemon.child.exitCode ?? daemon.child.signalCode).not.toBeNull();
      if (signal === 'SIGKILL') {
        expect(await wheelSpeeds(bus)).toEqual([-1411, 0, 1411]);
        await start();
        await expect.poll(() => wheelSpeeds(bus)).toEqual([0, 0, 0]);
      }
      expect(await wheelSpeeds(bus)).toEqual([0, 0, 0]);
      expect((await hasTorque(bus)).slice(0, 6)).toEqual(Array(6).fill(true));
    },
  );
}

for (const isLatched of [false, true]) {
  test(
    `on_shutdown: park ${isLatched ? 'moves nothing under the emergency stop' : 'folds the arm up, and relaxes it'}`,
    { tag: isLatched ? [] : '@slow' },
    async ({ serve, servoBuses, astra, request }) => {
      const [bus] = (await servoBuses([{ kit: 'follower' }])).buses;
      const daemon = await serve(['--no-auth', '--robot', `so101:${bus.port}`, '--camera', 'front=mock'], {
        settings: `${SLOW_VIDEO}robot: { on_shutdown: park }`,
      });
      await expect.poll(async () => (await request.get(`${daemon.url}/healthz`)).status()).toBe(200);
      const client = await astra(daemon.url, { cameras: 1 });
      await client.command('teleop_mode_arm_with_reset', 'Teleop Mode: Arm (Percise)');
      if (isLatched) await request.post(`${daemon.url}/estop`);
      await bus.writes();

      daemon.child.kill('SIGTERM');
      expect(await daemon.exited).toEqual([0, null]);
      expect(await hasTorque(bus)).toEqual(Array(6).fill(isLatched));
      if (isLatched) {
        expect((await bus.state()).joints.shoulder_lift.angle).toBeCloseTo(-0.3, 1);
        expect(daemon.log).toContain('keep their torque: the emergency stop is latched');
      } else {
        const lastGoal = (await bus.writes()).findLast(
          ({ joint, register }) => joint === 'shoulder_lift' && register === 'GOAL_POSITION',
        );
        expect(lastGoal.value - (await bus.register('shoulder_lift', 'min_position'))).toBeLessThan(40);
      }
    },
  );
}
