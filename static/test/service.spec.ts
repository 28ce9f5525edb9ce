import fs from 'node:fs';
import path from 'node:path';
import { openConsole } from './support/console';
import { expect, SMALL_VIDEO, test } from './support/fixtures';

test('a session shows in the metrics and the log, keeps to its UDP ports, and ends with its code', async ({
  page,
  request,
  serve,
}) => {
  const daemon = await serve(['--camera', 'head=mock'], {
    settings: `${SMALL_VIDEO}webrtc: { udp_ports: 50100-50119 }`,
  });
  const codes = daemon.codes();
  const scrape = () => request.get(`${daemon.url}/metrics`, { headers: { Authorization: `Bearer ${codes.viewer}` } });
  const metric = async (name: string) =>
    Number(
      (await (await scrape()).text())
        .split('\n')
        .find((line) => line.startsWith(`teleopd_${name} `))
        ?.split(' ')[1],
    );

  const answer = page.waitForResponse('**/offer');
  const operator = await openConsole(page, `${daemon.url}/signin#${codes.operator}`);
  const ports = [...(await (await answer).json()).sdp.matchAll(/(\d+) typ host/g)].map(([, port]) => Number(port));
  expect(Math.min(...ports)).toBeGreaterThanOrEqual(50100);
  expect(ports.filter((port) => port <= 50119)).toEqual(ports);
  expect(ports).not.toEqual([]);

  await operator.press('1', 'arm');
  await expect.poll(() => metric('input_age_seconds_count')).toBeGreaterThan(0);
  await expect.poll(() => metric('round_trip_seconds')).toBeGreaterThanOrEqual(0);
  await expect.poll(() => metric('camera_frames_per_second{camera="head"}')).toBeGreaterThan(0);
  expect(await metric('connections{role="operator"}')).toBe(1);
  expect(await metric('control_period_seconds_sum')).toBeGreaterThan(0);
  await operator.press('0', 'none');
  expect(await metric('stops_total{cause="operator"}')).toBe(1);

  await operator.press('1', 'arm');
  const renewed = { ...codes, operator: 'AAAA-BBBB-CCCC-DDDD' };
  fs.writeFileSync(path.join(daemon.directory, 'access-codes.json'), JSON.stringify(renewed));
  await expect(page.getByLabel('Access code')).toBeVisible();
  expect(await metric('stops_total{cause="link"}')).toBe(1);
  expect(daemon.log.match(/(Signed in|Engaged|Stopped|Cmd|Teleop Mode).*/g)).toEqual([
    'Signed in as operator from 127.0.0.1',
    'Engaged: arm',
    'Stopped (operator): The operator asked',
    'Engaged: arm',
    "Stopped (link): The operator's code was renewed",
  ]);
});
