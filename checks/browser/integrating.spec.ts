import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expectMovingVideo, openConsole, thumbnail } from '../support/console';
import { helperFlags, JAR, ROOT } from '../support/daemon';
import { test as base, expect, SLOW_VIDEO } from '../support/fixtures';
import { distance } from '../support/geometry';

const EXAMPLES = path.join(ROOT, 'examples');

interface Program {
  child: ChildProcessWithoutNullStreams;
  output: string;
  /** Waits until the program has printed this. */
  printed: (pattern: RegExp) => Promise<string>;
}

const test = base.extend<{ directory: string; run: (program: string, ...words: string[]) => Program }>({
  // eslint-disable-next-line no-empty-pattern
  directory: async ({}, use) => {
    const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'teleopd-example-'));
    await use(directory);
    fs.rmSync(directory, { recursive: true, force: true });
  },
  run: async ({ directory }, use) => {
    const children: ChildProcessWithoutNullStreams[] = [];
    await use((command, ...words) => {
      const program: Program = {
        child: spawn(command, words, { cwd: directory }),
        output: '',
        async printed(pattern) {
          await expect.poll(() => program.output, { intervals: [20], timeout: 30_000 }).toMatch(pattern);
          return pattern.exec(program.output)[0];
        },
      };
      for (const stream of [program.child.stdout, program.child.stderr])
        stream.on('data', (chunk) => (program.output += chunk));
      children.push(program.child);
      return program;
    });
    children.forEach((child) => child.kill('SIGKILL'));
  },
});

function javac(directory: string, ...words: string[]) {
  const flags = ['-J-XX:+UseSerialGC', '-J-XX:TieredStopAtLevel=1', '-proc:none', '-cp', JAR];
  execFileSync('javac', [...flags, ...words], { cwd: directory });
}

test("the page drives Astra's ROS stack through rosbridge", async ({ page, serve, directory, run }) => {
  const sources = path.join(ROOT, 'src/test/java');
  javac(directory, '-sourcepath', sources, '-d', '.', `${sources}/dev/teleopd/hardware/driver/ros/AstraStack.java`);
  const stack = run('java', ...helperFlags(), '-cp', `${JAR}:.`, 'dev.teleopd.hardware.driver.ros.AstraStack');
  const published = (topic: string) =>
    stack.output
      .split('\n')
      .slice(0, -1)
      .filter((line) => line.startsWith(`{"op":"publish","topic":"${topic}"`))
      .map((line) => JSON.parse(line).msg);
  const daemon = await serve(['--no-auth', '--robot', await stack.printed(/ws:\S+(?=\n)/)], { settings: SLOW_VIDEO });
  const operator = await openConsole(page, daemon.url);
  await expectMovingVideo(page, 'wrist_right', 160);
  const [red, , blue] = await thumbnail(page, 'wrist_right');
  expect(red).toBeGreaterThan(blue + 150);

  const before = await operator.pose('left');
  expect(distance(before.p, [0.251205, 0.379098, 0.92]), "without TF's 5 mm").toBeLessThan(0.0002);
  await operator.press('1', 'arm');
  await operator.holdUntil('e', `arms.left.pose.p[2] > ${before.p[2] + 0.02}`);
  expect((await operator.settled('left')).p[0]).toBeCloseTo(before.p[0], 3);
  await page.keyboard.down('c');
  await expect.poll(() => published('/left/arm/gripper_joint_command').length).toBeGreaterThan(0);
  await page.keyboard.up('c');

  await operator.press('Backquote', 'base');
  const start = Date.now();
  const moving = () => published('/cmd_vel').filter((twist) => twist.linear.x > 0).length;
  await page.keyboard.down('ArrowUp');
  await expect.poll(moving, { intervals: [20] }).toBeGreaterThan(5);
  await page.keyboard.up('ArrowUp');
  await expect.poll(() => published('/cmd_vel').at(-1).linear.x).toBe(0);
  expect(moving()).toBeLessThanOrEqual((Date.now() - start) / 100 + 2);
  expect(stack.output).not.toContain('refusal');

  stack.child.kill('SIGKILL');
  await expect.poll(operator.state).toMatchObject({ mode: 'none' });
  await expect(page.locator('#messages')).toContainText('Stopped: rosbridge at');
});

test('the example plug-in builds, takes its settings and follows the keys', async ({ page, serve, directory }) => {
  fs.cpSync(path.join(EXAMPLES, 'plugin'), directory, { recursive: true });
  javac(directory, '-Xlint:all', '-Werror', '-d', 'classes', 'example/PracticePlugin.java', 'example/PracticeArm.java');
  fs.mkdirSync(path.join(directory, 'plugins'));
  execFileSync('jar', ['-cf', 'plugins/practice.jar', 'META-INF', '-C', 'classes', '.'], { cwd: directory });
  const daemon = await serve(['--no-auth', '--config', path.join(directory, 'teleopd.yaml')]);
  const operator = await openConsole(page, daemon.url);
  const before = await operator.pose('left');
  await operator.press('1', 'arm');
  await operator.holdUntil('e', `arms.left.pose.p[2] > ${before.p[2] + 0.02}`);
  expect(operator.errors).toEqual([]);
});

test('the embedding example shows its own pictures, and its lambdas get the commands', async ({ page, run }) => {
  const program = run('java', ...helperFlags(), '-cp', JAR, path.join(EXAMPLES, 'Embedded.java'), '0');
  const operator = await openConsole(page, await program.printed(/https:\S+(?=\n)/));
  await expectMovingVideo(page, 'head');
  await operator.press('1', 'arm');
  await operator.holdUntil('w', 'arms.left.pose.p[0] > 0.27');
  await page.keyboard.press('f');
  await program.printed(/The task is done/);
  program.child.kill('SIGINT');
  await program.printed(/Closed/);
});

test('the Python example obeys the daemon, and stops its base when the daemon freezes', async ({
  page,
  serve,
  run,
}) => {
  const robot = run('python3', path.join(EXAMPLES, 'line_robot.py'), '--port', '0');
  const address = await robot.printed(/tcp:\S+(?=\n)/);
  const daemon = await serve(['--no-auth', '--robot', address, '--camera', 'head=mock'], { settings: SLOW_VIDEO });
  const operator = await openConsole(page, daemon.url);
  await operator.press('1', 'arm');
  await operator.holdUntil('w', 'arms.left.pose.p[0] > 0.27');
  await operator.press('Backquote', 'base');
  await page.keyboard.down('ArrowUp');
  await expect.poll(async () => (await operator.state()).base.linear).toBeGreaterThan(0.2);
  expect(robot.output).not.toContain('base stopped');
  daemon.child.kill('SIGSTOP');
  await robot.printed(/base stopped: no command in time/);
});
