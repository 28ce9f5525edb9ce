import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { type Console, openConsole } from '../../support/console';
import { ROOT } from '../../support/daemon';
import { expect, SMALL_VIDEO, test } from '../../support/fixtures';
import { distance } from '../../support/geometry';
import { freePort, startPolicyServer } from '../../support/policy-server';
import { dropIntoBin, pickUpRedBlock } from '../../support/steering';

const TASK = 'Put the red block in the bin';
const IN_THE_BIN = 'The red block is in the bin';

const until = (operator: Console, pick: (state) => unknown) =>
  expect.poll(async () => pick(await operator.state()), { intervals: [30], timeout: 90_000 });
const python = async (...words: string[]) =>
  (await promisify(execFile)('python3', words, { maxBuffer: 2 ** 26 })).stdout;
const read = async (dataset: string) =>
  JSON.parse(await python(path.join(ROOT, 'checks/interop/policy/read_episodes.py'), dataset));

async function run(operator: Console) {
  await until(operator, (state) => state.policy.problem).toBeNull();
  await operator.page.keyboard.press('r');
  await until(operator, (state) => state.policy.stage).toBe('ready');
  await operator.press('p', 'policy');
}

async function correct(operator: Console) {
  await operator.press('1', 'arm');
  await operator.page.keyboard.press('e', { delay: 400 });
  await operator.press('p', 'policy');
}

test('a demonstration is replayed and corrected, and a policy that was trained on both drives', async ({
  page,
  serve,
}) => {
  test.setTimeout(900_000);
  const port = await freePort();
  const flags = ['--no-auth', '--record', 'data', '--task', TASK, '--policy', `tcp://127.0.0.1:${port}`];
  const daemon = await serve(flags, { settings: SMALL_VIDEO });
  const dataset = path.join(daemon.directory, 'data');
  const operator = await openConsole(page, daemon.url);
  const binnings = () => daemon.log.split(IN_THE_BIN).length - 1;

  await page.keyboard.press('r');
  await until(operator, (state) => state.recording.episode).not.toBeNull();
  await operator.press('1', 'arm');
  await pickUpRedBlock(operator);
  await dropIntoBin(operator);
  await expect.poll(binnings).toBe(1);
  await page.keyboard.press('f');
  await until(operator, (state) => state.recording.episodes).toBe(1);

  let stopServer = await startPolicyServer(dataset, port, '--delay', '0.2');
  try {
    await run(operator);
    await until(operator, ({ arms: { left } }) => left.gripper < 0.15 && left.pose.p[2] > 0.88).toBe(true);
    await correct(operator);
    await expect.poll(binnings, { timeout: 60_000 }).toBe(2);
    await page.keyboard.press('f');
    await until(operator, (state) => state.recording.episodes).toBe(2);
  } finally {
    await stopServer();
  }
  await page.goto('about:blank');
  expect(await read(dataset)).toEqual({ tasks: [TASK], interventions: [[false], [false, true, false]] });

  const training = path.join(daemon.directory, 'training');
  await python(
    ...[
      '-m',
      'lerobot.scripts.lerobot_train',
      '--dataset.repo_id=local/check',
      `--dataset.root=${dataset}`,
      `--output_dir=${training}`,
    ],
    ...['--dataset.video_backend=pyav', '--steps=6', '--batch_size=4', '--num_workers=0'],
    ...[
      'type=act',
      'device=cpu',
      'push_to_hub=false',
      'pretrained_backbone_weights=null',
      'chunk_size=30',
      'n_action_steps=30',
      'dim_model=64',
      'dim_feedforward=128',
    ].map((option) => `--policy.${option}`),
  );
  daemon.child.kill();

  const second = await serve(flags, { settings: `${SMALL_VIDEO}recording: { corrections_only: true }` });
  stopServer = await startPolicyServer(
    dataset,
    port,
    '--checkpoint',
    path.join(training, 'checkpoints/last/pretrained_model'),
  );
  try {
    const supervisor = await openConsole(await page.context().newPage(), second.url);
    const start = await supervisor.pose('left');
    await run(supervisor);
    await until(supervisor, (state) => distance(state.arms.left.pose.p, start.p)).toBeGreaterThan(0.05);
    await correct(supervisor);
    await until(supervisor, (state) => state.recording.episodes).toBe(1);
    await supervisor.press('0', 'none');
  } finally {
    await stopServer();
  }
  expect((await read(path.join(second.directory, 'data'))).interventions).toEqual([[true]]);
});
