import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { ROOT } from './daemon';

export interface BusOptions {
  /** `mujoco` is a follower with the physics robot behind it. */
  kit: 'follower' | 'leader' | 'lekiwi' | 'mujoco';
  condition?: 'new' | 'uncalibrated' | 'calibrated';
}

export interface JointState {
  /** The true angle in radians, and its speed. */
  angle: number;
  speed: number;
  torque: boolean;
  id: number;
  position: number;
  goal_position: number;
  goal_velocity: number;
  homing_offset: number;
  min_position: number;
  max_position: number;
  status: number;
}

/** Times are in seconds, on the clock of `process.hrtime`. */
export interface BusState {
  joints: Record<string, JointState>;
  time: number;
  last_goal_time?: number;
  last_goal_change_time?: number;
}

export interface RegisterWrite {
  time: number;
  joint: string;
  register: string;
  value: number;
}

export type ServoBuses = Awaited<ReturnType<typeof startServoBuses>>;
export type ServoBus = ServoBuses['buses'][number];

/** Emulated servo buses on pseudo-terminals. The emulator's package-info.java lists what `command` takes. */
export async function startServoBuses(options: BusOptions[]) {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'teleopd-bus-'));
  const ports = options.map((_, index) => path.join(directory, `ttyACM${index}`));
  const child = spawn(
    path.join(ROOT, 'checks/support/servo-bus.sh'),
    options.map(({ kit, condition = 'calibrated' }, index) => `${kit}:${condition}:${ports[index]}`),
    // A session of its own, as for the daemon. It ends with its standard input, and so with this process.
    { stdio: ['pipe', 'pipe', 'inherit'], detached: true },
  );
  const exited = once(child, 'exit');
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function answer<T>(): Promise<T> {
    const line = await lines.next();
    if (line.done) throw new Error('The servo emulator ended');
    const reply = JSON.parse(line.value);
    if (reply.error) throw new Error(reply.error);
    return reply;
  }
  await answer();

  const buses = ports.map((port, index) => {
    function command<T = object>(line: string) {
      child.stdin.write(`${index} ${line}\n`);
      return answer<T>();
    }
    return {
      port,
      command,
      state: () => command<BusState>('state'),
      /** Moves limp joints by hand, to radians within their stops, and holds them there. */
      move: (angles: Record<string, number>) => command(`move ${Object.entries(angles).flat().join(' ')}`),
      register: async (joint: string, name: string) => (await command<{ value: number }>(`get ${joint} ${name}`)).value,
      /** Those since the last call. */
      writes: async () => (await command<{ writes: RegisterWrite[] }>('writes')).writes,
    };
  });
  return {
    buses,
    /** For the setting `port_pattern`. */
    pattern: path.join(directory, 'ttyACM*'),
    async stop() {
      child.stdin.end();
      await exited;
      fs.rmSync(directory, { recursive: true, force: true });
    },
  };
}

export async function hasTorque(bus: ServoBus): Promise<boolean[]> {
  return Object.values((await bus.state()).joints).map(({ torque }) => torque);
}
