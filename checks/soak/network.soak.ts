import fs from 'node:fs';
import path from 'node:path';
import { now, pause, quantile, startCameras, tap } from '../support/cameras';
import { report } from '../support/usage';
import { launchOptions } from '../support/browser';
import { openConsole } from '../support/console';
import { ROOT } from '../support/daemon';
import { expect, test } from '../support/fixtures';
import { distance } from '../support/geometry';

const SETTINGS = path.join(ROOT, 'target/link.json');
const GOOD = { delay: 0.001, jitter: 0, loss: 0, bits_per_second: 1e9, address: '10.88.0.2' };
const SECONDS = 20;
const CASES = [
  { name: 'a good link', link: {} },
  { name: '100 ms round trip, 30 ms of jitter', link: { delay: 0.05, jitter: 0.015 } },
  { name: '5 % loss', link: { delay: 0.01, loss: 0.05 } },
  { name: '1 Mbit/s', link: { delay: 0.01, bits_per_second: 1e6 } },
  { name: 'a 3 s outage', link: { loss: 1 }, outage: 3 },
  { name: 'a changed address', link: { address: '10.88.0.3' }, outage: 0 },
];

function setLink(changes: object) {
  fs.writeFileSync(`${SETTINGS}.new`, JSON.stringify({ ...GOOD, ...changes }));
  fs.renameSync(`${SETTINGS}.new`, SETTINGS);
}

setLink({});
test.use({
  launchOptions: {
    ...launchOptions(),
    executablePath: path.join(import.meta.dirname, 'bad_link.py'),
    env: { ...process.env, BEHIND_LINK: launchOptions().executablePath, LINK_SETTINGS: SETTINGS },
  },
});

for (const { name, link, outage } of CASES) {
  test(`network: ${name}`, async ({ browser, page, serve, robot }) => {
    expect(process.env.IN_NAMESPACE, 'this makes network devices, so it runs only in a namespace of its own').toBe('1');
    setLink({});
    const cameras = await startCameras(browser);
    const daemon = await serve(['--bind', '10.88.0.1', '--no-auth', '--robot', robot.address, ...cameras.flags]);
    await page.addInitScript(tap);
    const operator = await openConsole(page, daemon.url);
    await pause(4);
    await operator.press('`', 'base');
    await page.keyboard.down('ArrowUp');

    // The operator drives, and swings an arm, whatever the link does.
    let swinging = true;
    const swing = (async () => {
      for (let turn = 0; swinging; turn++) await page.keyboard.press('ws'[turn % 2], { delay: 900 });
    })();
    await pause(0.5);
    await cameras.collect(page);
    const began = now();
    setLink(link);
    if (outage) await pause(outage).then(() => setLink({}));
    const mended = now();
    await pause(outage === undefined ? SECONDS : 5);
    const [ended, frames, state] = [now(), await cameras.collect(page), await operator.state()];
    swinging = false;
    await swing;
    cameras.stop();

    const sent = robot.log.filter(({ at }) => at > began && at < ended);
    const goals = sent.filter(({ op, side }) => op === 'goal' && side === 'left');
    const bases = sent.filter(({ op }) => op === 'base');
    const step = 1000 * Math.max(0, ...goals.slice(1).map(({ p }, index) => distance(p, goals[index].p)));
    // A key moves an arm at 0.2 m/s, and a late step counts for 50 ms at most.
    expect.soft(step).toBeLessThanOrEqual(10.01);
    const ages = (from: number, to: number) => frames.filter(({ at }) => at > from && at <= to).map(({ age }) => age);
    const late = ages(ended - 3000, ended);
    const common = {
      'largest step mm': step,
      'fps at the end': late.length / 9,
      'delay at the end ms': quantile(late, 0.5),
    };
    expect.soft(common['delay at the end ms']).toBeLessThan(400);
    if (outage === undefined) {
      const all = ages(began, ended);
      const stops = bases.filter(({ linear }, index) => linear === 0 && bases[index - 1]?.linear > 0).length;
      report(name, {
        ...common,
        'delay p95 ms': quantile(all, 0.95),
        width: frames.at(-1).width,
        'base stops': stops,
        mode: state.mode,
      });
      expect(state.mode).toBe('base');
    } else {
      const stoppedAt = bases.find(({ linear }) => linear === 0).at;
      const recovery = frames.find(({ at, age }) => at > mended + 100 && age < 400).at - mended;
      report(name, { ...common, 'base stopped after ms': stoppedAt - began, 'video back after ms': recovery });
      expect.soft(stoppedAt - began).toBeLessThan(320);
      expect.soft(recovery).toBeLessThan(2000);
      expect(sent.filter(({ at, op, linear }) => at > stoppedAt + 50 && (op === 'goal' || linear))).toEqual([]);
      expect(state.mode).toBe('none');
    }
  });
}
