import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test as base } from '../../support/fixtures';
import { type BusOptions, type ServoBus, type ServoBuses, startServoBuses } from '../../support/servo-bus';

/** Above the table, and far from the goal of 0 that the servos have after power-on. */
const POSE = { shoulder_pan: 0, shoulder_lift: -0.3, elbow_flex: 0.1, wrist_flex: 1.2, wrist_roll: -1.5, gripper: 0.5 };

interface Program {
  child: ChildProcess;
  output: string;
  exited: Promise<unknown[]>;
}

interface Fixtures {
  run: (program: string, flags: string[]) => Program;
  /** A running bridge, with the flags that it tells the user to give the daemon. */
  bridge: (flags: string[]) => Promise<Program & { daemonFlags: string[] }>;
  /** Buses with their arms in a pose, and LeRobot's files for them under these ids. */
  arms: (kits: Record<string, BusOptions['kit']>) => Promise<{ buses: ServoBus[]; calibration: string }>;
}

export const FREE_PORTS = ['--port=0', '--camera_port=0'];

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern
  run: async ({}, use, info) => {
    const programs: Program[] = [];
    await use((name, flags) => {
      const child = spawn(name, flags, { detached: true });
      const program = { child, output: '', exited: once(child, 'close') };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (program.output += chunk));
      programs.push(program);
      return program;
    });
    for (const program of programs) {
      if (info.status !== info.expectedStatus) console.log(program.output);
      program.child.kill('SIGKILL');
      await program.exited;
    }
  },
  bridge: ({ run }, use) =>
    use(async (flags) => {
      const program = run('teleopd-lerobot', [...FREE_PORTS, ...flags]);
      const ready = () => /^Ready\. .*?: (.*)\n/m.exec(program.output);
      await expect.poll(() => ready() ?? program.child.exitCode, { timeout: 90_000 }).not.toBeNull();
      expect(program.child.exitCode, program.output).toBeNull();
      return Object.assign(program, { daemonFlags: ['--no-auth', ...ready()[1].split(' ')] });
    }),
  // eslint-disable-next-line no-empty-pattern
  arms: async ({}, use, info) => {
    let emulator: ServoBuses;
    await use(async (kits) => {
      emulator = await startServoBuses(Object.values(kits).map((kit) => ({ kit })));
      fs.mkdirSync(info.outputDir, { recursive: true });
      for (const [index, id] of Object.keys(kits).entries()) {
        await emulator.buses[index].move(POSE);
        const motors = Object.entries((await emulator.buses[index].state()).joints).map(([name, joint]) => [
          name,
          {
            id: joint.id,
            drive_mode: 0,
            homing_offset: joint.homing_offset,
            range_min: joint.min_position,
            range_max: joint.max_position,
          },
        ]);
        fs.writeFileSync(info.outputPath(`${id}.json`), JSON.stringify(Object.fromEntries(motors)));
      }
      return { buses: emulator.buses, calibration: `--robot.calibration_dir=${info.outputDir}` };
    });
    await emulator?.stop();
  },
});
