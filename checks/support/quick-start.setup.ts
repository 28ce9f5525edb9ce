// Nearly every browser test starts a daemon. This prepares the flags that make that cheaper; see `quickStartFlags`.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openConsole } from './console';
import { JAR, QUICK_START } from './daemon';
import { expect, SLOW_VIDEO, test } from './fixtures';

test('an archive of the classes that a session loads, and the native libraries unpacked', async ({ page, serve }) => {
  const directory = path.dirname(QUICK_START);
  fs.rmSync(directory, { recursive: true, force: true });
  fs.mkdirSync(directory, { recursive: true });
  const [natives, archive] = ['natives.jar', 'classes.jsa'].map((name) => path.join(directory, name));
  const libraries = execFileSync('jar', ['--list', '--file', JAR], { encoding: 'utf8', maxBuffer: Infinity })
    .split('\n')
    .filter((name) => /lib(opencv|webrtc)[^/]*\.(so|dylib)$/.test(name))
    .filter((name) => /x86_64/.test(name) === (process.arch === 'x64'));
  execFileSync('jar', ['--extract', '--file', JAR, ...libraries], { cwd: directory });
  execFileSync('jar', ['--create', '--no-compress', '--file', natives, ...libraries], { cwd: directory });
  for (const library of libraries) fs.rmSync(path.join(directory, library));

  // The JVM looks on this path first, so it need not inflate 90 MB at each start.
  const findNatives = `-Xbootclasspath/a:${natives}`;
  const daemon = await serve(['--no-auth', '--record', 'data'], {
    settings: SLOW_VIDEO,
    jvmFlags: [findNatives, `-XX:ArchiveClassesAtExit=${archive}`],
  });
  const operator = await openConsole(page, daemon.url);
  await page.keyboard.press('5');
  await expect.poll(async () => (await operator.state()).recording.episode?.seconds).toBeGreaterThan(0.2);
  await page.keyboard.press('f');
  await expect.poll(() => daemon.log).toContain('Episode 0 is saved');
  for (const key of ['1', 'w', 'Backquote', 'ArrowUp']) await page.keyboard.press(key, { delay: 100 });
  await page.goto('about:blank');
  daemon.child.kill('SIGTERM');
  await daemon.exited;

  // The daemon's own threshold compiles early for the sake of a long session.
  const flags = [findNatives, `-XX:SharedArchiveFile=${archive}`, '-XX:CompileThresholdScaling=2'];
  fs.writeFileSync(QUICK_START, JSON.stringify(flags));
});
