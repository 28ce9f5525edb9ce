import { now, pause, quantile, startCameras, tap } from '../support/cameras';
import { heapMb, report, usage } from '../support/usage';
import { handMessage } from '../support/film';
import { expect, MOCK_CAMERAS, SMALL_VIDEO, test } from '../support/fixtures';

/** Handles, keys, pedals and a leader arm at once send 120 a second. */
const A_DAYS_MESSAGES = 8 * 3600 * 120;
const MINUTES = Number(process.env.SOAK_MINUTES ?? 30);

async function footprint(pid: number) {
  const { threads, descriptors, residentMb } = usage(pid);
  return { heapMb: await heapMb(pid), residentMb, threads, descriptors };
}

function expectLevel(after: Awaited<ReturnType<typeof footprint>>, before: typeof after) {
  expect.soft(after.heapMb).toBeLessThan(before.heapMb + 10);
  expect.soft(after.residentMb).toBeLessThan(1.15 * before.residentMb);
  expect.soft(after.threads).toBeLessThan(before.threads + 5);
  expect.soft(after.descriptors).toBeLessThan(before.descriptors + 5);
}

test("messages: a day's worth fit into one connection, and no number of them exhausts the heap", async ({
  serve,
  robot,
  astra,
}) => {
  const daemon = await serve(['--no-auth', '--robot', robot.address, ...MOCK_CAMERAS], {
    settings: SMALL_VIDEO,
  });
  let client = await astra(daemon.url);
  /** Returns early if the link ends. */
  const flood = (count: number) =>
    client.page.evaluate(
      async ({ count, hand }) => {
        const { pedal, hand: hands } = window['channels'];
        for (let sent = 0; sent < count && pedal.readyState === 'open'; sent++) {
          if (sent % 200 === 0) hands.send(hand);
          else pedal.send('[0,0,0,0]');
          while (sent % 500 === 0 && pedal.bufferedAmount > 20_000 && pedal.readyState === 'open')
            await new Promise((resolve) => setTimeout(resolve, 1));
        }
      },
      { count, hand: JSON.stringify(handMessage([0.16, 0.02, 0.5], [-0.16, 0.02, 0.5])) },
    );
  await flood(20_000);
  const before = await footprint(daemon.child.pid);
  report('at the start', before);
  await flood(A_DAYS_MESSAGES);
  await client.command('teleop_mode_none', 'Teleop Mode: None');
  report(`after ${A_DAYS_MESSAGES} messages`, await footprint(daemon.child.pid));
  // The collector walks all that has leaked, and the robot must not feel it.
  await client.pedals([0, 0, 0, 0]);
  await client.command('teleop_mode_base', 'Teleop Mode: Base');
  await pause(0.3);
  await client.pedals([0, 0, 0, 0.5]);
  await pause(0.3);
  const seen = robot.log.length;
  await pause(60);
  const driven = robot.log.slice(seen).filter(({ op }) => op === 'base');
  report('a minute of driving then', {
    'longest gap between commands ms': Math.max(...driven.slice(1).map(({ at }, index) => at - driven[index].at)),
  });
  expect(new Set(driven.map(({ linear }) => linear))).toEqual(new Set([0.5]));
  await client.pedals(null);
  const renewed = [];
  for (const [day, count] of [1_000_000, 2 * A_DAYS_MESSAGES].entries()) {
    await flood(count);
    await expect.poll(() => daemon.log.split('Renewed WebRTC').length - 1).toBe(day + 1);
    client = await astra(daemon.url);
    await client.command('teleop_mode_base', 'Teleop Mode: Base');
    report(`after renewal ${day + 1}`, (renewed[day] = await footprint(daemon.child.pid)));
  }
  // The JVM keeps some of the pages that the first day took, and the second must make do with those.
  for (const after of renewed) expectLevel(after, { ...before, residentMb: renewed[0].residentMb });
});

test("metrics: a day's scrapes beside an operator leave nothing behind", async ({ serve, robot, astra, request }) => {
  const daemon = await serve(['--no-auth', '--robot', robot.address, ...MOCK_CAMERAS], { settings: SMALL_VIDEO });
  await astra(daemon.url);
  const scrape = async (count: number) => {
    for (let done = 0; done < count; done++) await (await request.get(`${daemon.url}/metrics`)).dispose();
    expect(await (await request.get(`${daemon.url}/metrics`)).text()).toMatch(/^teleopd_round_trip_seconds \d/m);
    return footprint(daemon.child.pid);
  };
  const before = await scrape(500);
  const after = await scrape((24 * 3600) / 15);
  report('at the start', before);
  report('after a day of scrapes', after);
  expectLevel(after, before);
});

test('reconnects: 300 leave nothing behind', async ({ browser, serve, robot, astra }) => {
  const cameras = await startCameras(browser);
  const daemon = await serve(['--no-auth', '--robot', robot.address, ...cameras.flags]);
  const samples = [];
  for (let count = 1; count <= 300; count++) {
    const client = await astra(daemon.url, { script: tap });
    await client.page.waitForFunction(() => window['tapped'].length > 3, null, { polling: 20 });
    if (count % 50 === 0) report(`${count} connections`, samples[samples.push(await footprint(daemon.child.pid)) - 1]);
    await client.page.evaluate(() => window['peer'].close());
    await client.close();
    await expect.poll(() => daemon.log.split('The link closed').length, { intervals: [10] }).toBeGreaterThan(count);
  }
  cameras.stop();
  expectLevel(samples.at(-1), samples[1]);
});

// Not through the console: drawn without a graphics card, it would take the processor that recording needs.
test(`video: ${MINUTES} minutes of it, recorded, stay level`, async ({ browser, serve, robot, astra }) => {
  test.setTimeout((MINUTES + 3) * 60_000);
  const cameras = await startCameras(browser);
  const daemon = await serve(['--no-auth', '--robot', robot.address, '--record', 'data', ...cameras.flags]);
  await pause(1.5);
  const client = await astra(daemon.url, { script: tap });
  const samples = [];
  const heaps = [];
  const began = now();
  for (let minute = 1; minute <= MINUTES; minute++) {
    await client.command('reset', 'Recording has started');
    await pause((began + 60_000 * minute - now()) / 1000);
    // While it records: afterwards the encoders' 30 MB go back to the system at any time within five seconds.
    const { residentMb, threads, descriptors } = usage(daemon.child.pid);
    // Not each minute: measuring the heap collects it, which would hide garbage that piles up.
    if (minute === 1 || minute === MINUTES) heaps.push(await heapMb(daemon.child.pid));
    await client.command('done', 'Done event');
    const saved = new RegExp(`Episode ${minute - 1} is saved: ([\\d.]+) s; repeated frames: (\\d+)`);
    await expect.poll(() => daemon.log).toMatch(saved);
    const [, seconds, repeats] = saved.exec(daemon.log).map(Number);
    const ages = (await cameras.collect(client.page)).map(({ age }) => age);
    samples.push({
      residentMb,
      threads,
      descriptors,
      delayMs: quantile(ages, 0.5),
      repeatedPercent: (100 * repeats) / (90 * seconds),
    });
    report(`minute ${minute}`, samples.at(-1));
  }
  cameras.stop();
  report('heap MB', { 'in the first minute': heaps[0], 'in the last': heaps[1] });
  const [early, late] = [samples.slice(2, 5), samples.slice(-3)];
  expectLevel({ ...late.at(-1), heapMb: heaps[1] }, { ...early.at(-1), heapMb: heaps[0] });
  // A single reading depends on what the allocator holds just then.
  const [first, last] = [samples.slice(5, 15), samples.slice(-10)].map((minutes) =>
    quantile(
      minutes.map(({ residentMb }) => residentMb),
      0.5,
    ),
  );
  report('median resident MB', { 'minutes 6 to 15': first, 'the last ten': last });
  expect.soft(last).toBeLessThan(first + 10);
  expect(Math.min(...late.map(({ delayMs }) => delayMs))).toBeLessThan(
    Math.min(...early.map(({ delayMs }) => delayMs)) + 10,
  );
});
