import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const JAR = path.join(ROOT, 'target/teleopd.jar');
export const QUICK_START = path.join(ROOT, 'target/quick-start/flags.json');

/** Flags for a JVM that runs the jar. `scripts/test` prepares them and sets the variable; a benchmark gets none. */
export const quickStartFlags = (): string[] =>
  process.env.QUICK_START ? JSON.parse(fs.readFileSync(QUICK_START, 'utf8')) : [];

/** For the programs that a test runs beside the daemon. */
export const helperFlags = () => ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', ...quickStartFlags()];

export type Daemon = Awaited<ReturnType<typeof startDaemon>>;

/** Runs the built jar in an empty directory, on a free loopback port. */
export async function startDaemon(
  flags: string[],
  { settings = '', prefix = [] as string[], env = {}, command = 'serve', jvmFlags = quickStartFlags() } = {},
) {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'teleopd-test-'));
  if (settings) fs.writeFileSync(path.join(directory, 'settings.yaml'), settings);
  const [program, ...words] = [
    ...prefix,
    'java',
    `@${ROOT}/packaging/jvm.options`,
    ...jvmFlags,
    '-jar',
    JAR,
    command,
    ...(flags.includes('--bind') ? [] : ['--bind', '127.0.0.1']),
    ...(flags.includes('--port') ? [] : ['--port', '0']),
    ...(settings ? ['--config', 'settings.yaml'] : []),
    ...flags,
  ];
  const child = spawn(program, words, {
    cwd: directory,
    env: { MALLOC_ARENA_MAX: '2', ...process.env, ...env },
    // Linux shares the processor out by session. Chromium has its own, and would starve a daemon that shared the tests'.
    detached: true,
  });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const exited = once(child, 'exit').finally(() => process.off('exit', kill));
  const daemon = {
    child,
    directory,
    exited,
    url: '',
    output: '',
    log: '',
    codes: () => JSON.parse(fs.readFileSync(path.join(directory, 'access-codes.json'), 'utf8')),
    async stop() {
      kill();
      await exited;
      fs.rmSync(directory, { recursive: true, force: true });
    },
  };
  child.stderr.on('data', (chunk) => (daemon.log += chunk));
  daemon.url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      daemon.output += chunk;
      const address = /https:\/\/[\d.:]+(?=\/)/.exec(daemon.output);
      if (address) resolve(address[0]);
    });
    exited.then(() => reject(new Error(`The daemon ended: ${daemon.log}`)));
  });
  return daemon;
}
