import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { helperFlags, JAR, ROOT } from './daemon';

/** Records made-up episodes, given as SEED:FRAMES, with the Java tests' `Recordings`. */
export function recordDataset(directory: string, ...episodes: string[]) {
  const classes = path.join(ROOT, 'target/test-classes');
  const source = path.join(ROOT, 'src/test/java/dev/teleopd/learning/dataset/Recordings.java');
  if (!fs.existsSync(path.join(classes, 'dev/teleopd/learning/dataset/Recordings.class'))) {
    execFileSync('javac', ['-encoding', 'UTF-8', '-cp', JAR, '-d', classes, source]);
  }
  execFileSync('java', [
    ...helperFlags(),
    '-cp',
    `${JAR}:${classes}`,
    'dev.teleopd.learning.dataset.Recordings',
    'record',
    directory,
    ...episodes,
  ]);
}

/** Runs `teleopd dataset view`. */
export async function viewDataset(directory: string) {
  const child = spawn('java', [...helperFlags(), '-jar', JAR, 'dataset', 'view', directory], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  return {
    url: /http:\S+/.exec(String(line))![0],
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
