import { expect, test } from '@playwright/test';
import { launchOptions } from '../support/browser';
import { expectMovingVideo, openConsole } from '../support/console';

// For a daemon that the calling script runs. LINK is its sign-in link. ROUTE is a pattern for the path that the
// connection must take, as "PAGE'S-CANDIDATE DAEMON'S-CANDIDATE PROTOCOL-TO-THE-RELAY", or "none".
// With RECORD, the operator also saves an episode.
const { LINK = '', ROUTE = '', RECORD } = process.env;

test.use({ launchOptions: launchOptions('--no-proxy-server') });

test(`an operator drives by the route /${ROUTE}/`, async ({ page }) => {
  await page.addInitScript(() => {
    const answer = RTCPeerConnection.prototype.setRemoteDescription;
    RTCPeerConnection.prototype.setRemoteDescription = function (description) {
      window['peer'] = this;
      return answer.call(this, description);
    };
  });
  const operator = await openConsole(page, LINK, { connects: ROUTE !== 'none' });
  if (ROUTE === 'none') return expect(page.getByText('video and control cannot get through')).toBeVisible();

  await expectMovingVideo(page, 'head', 160);
  await operator.press('1', 'arm');
  if (RECORD) {
    const recording = async () => (await operator.state()).recording;
    await page.keyboard.press('5');
    await expect.poll(async () => (await recording()).episode?.seconds ?? 0).toBeGreaterThan(1.5);
    await page.keyboard.press('f');
    await expect.poll(async () => (await recording()).episodes).toBe(1);
  }
  await operator.press('0', 'none');
  const route = await page.evaluate(async () => {
    const stats = await window['peer'].getStats();
    const pair = stats.get([...stats.values()].find(({ type }) => type === 'transport').selectedCandidatePairId);
    const [near, far] = [stats.get(pair.localCandidateId), stats.get(pair.remoteCandidateId)];
    return `${near.candidateType} ${far.candidateType} ${near.relayProtocol ?? 'direct'}`;
  });
  expect(route).toMatch(new RegExp(ROUTE));
});
