import { test } from '../support/fixtures';
import { usage } from '../support/usage';

const SECONDS = 8;

/** Runs in the page: one more connection with three videos, which is the operator's if the seat is free. */
async function join() {
  const peer = new RTCPeerConnection();
  (window['peers'] ??= []).push(peer);
  for (let i = 0; i < 3; i++) peer.addTransceiver('video', { direction: 'recvonly' });
  for (const label of ['control', 'state']) peer.createDataChannel(label);
  await peer.setLocalDescription();
  const response = await fetch('/offer', {
    method: 'POST',
    body: JSON.stringify({ ...peer.localDescription.toJSON(), watch: true }),
  });
  await peer.setRemoteDescription(await response.json());
}

async function operatorsFrames() {
  return [...(await window['peers'][0].getStats()).values()].reduce(
    (sum, { framesDecoded = 0 }) => sum + framesDecoded,
    0,
  );
}

test('what a viewer costs the daemon and the operator', async ({ page, serve }) => {
  const daemon = await serve(['--demo']);
  await page.goto(`${daemon.url}/healthz`);
  const sample = async () => {
    const { cpuSeconds, residentMb } = usage(daemon.child.pid);
    return { ticks: 100 * cpuSeconds, megabytes: residentMb, frames: await page.evaluate(operatorsFrames) };
  };
  for (let viewers = 0; viewers <= 4; viewers++) {
    await page.evaluate(join);
    await page.waitForTimeout(viewers ? 2000 : 15_000);
    const before = await sample();
    await page.waitForTimeout(1000 * SECONDS);
    const after = await sample();
    const fps = (after.frames - before.frames) / 3 / SECONDS;
    console.log(
      `${viewers} viewers: ${((after.ticks - before.ticks) / SECONDS).toFixed(0)} % of a core, ${after.megabytes.toFixed(0)} MB, ${fps.toFixed(1)} fps for the operator`,
    );
  }
});
