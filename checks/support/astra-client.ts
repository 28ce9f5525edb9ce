import type { Browser } from '@playwright/test';
import { expect } from './expect';

export type AstraClient = Awaited<ReturnType<typeof connectAstra>>;

/** A client that knows only Astra's protocol. It sends its offer with candidates only if asked to. */
export async function connectAstra(
  browser: Browser,
  url: string,
  {
    candidates = false,
    answers = true,
    labels = ['hand', 'pedal', 'control'],
    cameras = 3,
    script = (): void => {},
  } = {},
) {
  const context = await browser.newContext({ ignoreHTTPSErrors: true });
  const page = await context.newPage();
  await page.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }));
  await page.addInitScript(script);
  await page.goto(`${url}/blank`);
  const reply = await page.evaluate(
    async ({ candidates, answers, labels, cameras }) => {
      window['startedAt'] = performance.timeOrigin + performance.now();
      const peer = (window['peer'] = new RTCPeerConnection());
      for (let i = 0; i < cameras; i++) peer.addTransceiver('video', { direction: 'recvonly' });
      const channels = (window['channels'] = Object.fromEntries(
        labels.map((label) => [label, peer.createDataChannel(label)]),
      ));
      window['texts'] = [];
      channels.control.onmessage = ({ data }) => window['texts'].push(JSON.parse(data));
      const bare = await peer.createOffer();
      await peer.setLocalDescription(bare);
      while (candidates && peer.iceGatheringState !== 'complete')
        await new Promise((resolve) => setTimeout(resolve, 10));
      const offer = candidates ? peer.localDescription : bare;
      const response = await fetch('/offer', { method: 'POST', body: JSON.stringify(offer) });
      const body = await response.text();
      if (response.ok && answers) await peer.setRemoteDescription(JSON.parse(body));
      return { status: response.status, body, offer: offer.sdp };
    },
    { candidates, answers, labels, cameras },
  );
  const client = {
    ...reply,
    page,
    close: () => context.close(),
    texts: (): Promise<string[]> => page.evaluate(() => window['texts']),
    channelState: (label: string) => page.evaluate((name) => window['channels'][name].readyState, label),
    send: (label: string, text: string) =>
      page.evaluate(([name, message]) => window['channels'][name].send(message), [label, text]),
    async command(name: string, answer: string) {
      await page.evaluate(() => (window['texts'].length = 0));
      await client.send('control', JSON.stringify(name));
      await expect.poll(client.texts).toContain(answer);
    },
    /** Streams at 20 Hz; null falls silent. */
    pedals: (values: number[] | null) =>
      page.evaluate((message) => {
        clearInterval(window['pedalTimer']);
        if (message)
          window['pedalTimer'] = setInterval(() => window['channels'].pedal.send(JSON.stringify(message)), 50);
      }, values),
  };
  if (reply.status === 200 && answers) await expect.poll(() => client.channelState('control')).toBe('open');
  return client;
}
