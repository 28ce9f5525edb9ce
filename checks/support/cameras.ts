import { once } from 'node:events';
import http from 'node:http';
import type net from 'node:net';
import type { Browser, Page } from '@playwright/test';

const LOOP = 240;
const FPS = 30;

export const now = () => performance.timeOrigin + performance.now();
export const pause = (seconds: number) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? NaN;
}

/** Runs in the page. A cluttered wall drifts past, above a strip that spells the frame's number twice. */
async function paint({ width, height, frames }) {
  const wall = new OffscreenCanvas(1.5 * width, 1.5 * height).getContext('2d');
  for (let i = 1; i < 1500; i++) {
    const [a, b, c] = [0.7549, 0.5698, 0.618].map((step) => (i * step) % 1);
    wall.fillStyle = `hsl(${i * 137} 30% ${25 + 50 * c}% / 70%)`;
    wall.beginPath();
    wall.ellipse(1.5 * width * a, 1.5 * height * b, (4 * width) / (i + 8) + 3, (2 * width) / (i + 8) + 2, i, 0, 7);
    wall.fill();
  }
  const pen = new OffscreenCanvas(width, height).getContext('2d');
  const pictures = [];
  for (let frame = 0; frame < frames; frame++) {
    const angle = (4 * Math.PI * frame) / frames;
    pen.drawImage(wall.canvas, (-width / 4) * (1 + Math.cos(angle) / 2), (-height / 4) * (1 + Math.sin(angle) / 2));
    for (let cell = 0; cell < 16; cell++) {
      pen.fillStyle = ((cell < 8 ? frame : ~frame) >> (cell % 8)) & 1 ? '#fff' : '#000';
      pen.fillRect((cell * width) / 16, 0.9 * height, width / 16, 0.1 * height);
    }
    const blob = await pen.canvas.convertToBlob({ type: 'image/jpeg', quality: 0.8 });
    pictures.push(new Uint8Array(await blob.arrayBuffer())['toBase64']());
  }
  return pictures;
}

export type Cameras = Awaited<ReturnType<typeof startCameras>>;

/** MJPEG cameras that take turns, and know when each frame left. */
export async function startCameras(browser: Browser, { count = 3, width = 640, height = 360, kbps = 0 } = {}) {
  const studio = await browser.newPage();
  const encoded: string[] = await studio.evaluate(paint, { width, height, frames: LOOP });
  await studio.close();
  const parts = encoded.map((text) => {
    const jpeg = Buffer.from(text, 'base64');
    return Buffer.concat([
      Buffer.from(`\r\n--next\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`),
      jpeg,
    ]);
  });
  const cameras = Array.from({ length: count }, () => ({
    readers: new Set<http.ServerResponse>(),
    leftAt: [] as number[],
  }));
  const server = http.createServer({ noDelay: true }, ({ url }, response) => {
    const { readers } = cameras[Number(url.slice(1))];
    response.setHeader('Content-Type', 'multipart/x-mixed-replace; boundary=next');
    readers.add(response.on('close', () => readers.delete(response)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const began = now();
  let timer: NodeJS.Timeout;
  let hanging = false;
  const shoot = (turn: number) => {
    const { readers, leftAt } = cameras[turn % count];
    const part = parts[(leftAt.push(now()) - 1) % LOOP];
    if (!hanging) for (const reader of readers) reader.write(part);
    timer = setTimeout(() => shoot(turn + 1), began + (1000 * (turn + 1)) / FPS / count - now());
  };
  shoot(0);
  const { port } = server.address() as net.AddressInfo;
  return {
    count,
    encoded,
    settings: `camera_defaults: { width: ${width}, height: ${height}${kbps ? `, max_kbps: ${kbps}` : ''} }\n`,
    flags: cameras.flatMap((_, index) => ['--camera', `camera${index}=http://127.0.0.1:${port}/${index}`]),
    /** The frames that a page with the tap has decoded since the last call, each with its age in milliseconds. */
    async collect(page: Page, ahead?: number) {
      const frames: { camera: number; number: number; at: number; width: number }[] = await page.evaluate(() =>
        window['tapped'].splice(0),
      );
      ahead ??= await clockAhead(page);
      return frames.map((frame) => {
        const at = frame.at - ahead;
        const left = cameras[frame.camera].leftAt.findLast((then, index) => index % LOOP === frame.number && then < at);
        return { ...frame, at, age: at - left };
      });
    },
    /** They send nothing, but keep their connections. */
    hang: (on: boolean) => (hanging = on),
    stop() {
      clearTimeout(timer);
      server.close().closeAllConnections();
    },
  };
}

/**
 * How far the page's clock is ahead of ours. Each counts from the wall clock's time at its start, so they differ if that was set
 * in between. Only a difference that no reading can explain counts, since the readings are less exact than the clocks.
 */
export async function clockAhead(page: Page): Promise<number> {
  let [least, most] = [-Infinity, Infinity];
  for (let reading = 0; reading < 10; reading++) {
    const before = now();
    const theirs = await page.evaluate(() => performance.timeOrigin + performance.now());
    [least, most] = [Math.max(least, theirs - now()), Math.min(most, theirs - before)];
  }
  if (least <= 0 && most >= 0) return 0;
  console.log(`The page's clock is ${least.toFixed(1)} to ${most.toFixed(1)} ms ahead`);
  return (least + most) / 2;
}

/** Runs in a page before its scripts: notes each decoded frame's number, and keeps the luma of a few on request. */
export function tap() {
  Object.assign(window, { tapped: [], kept: [], keeps: false });
  const Original = RTCPeerConnection;
  window.RTCPeerConnection = class extends Original {
    constructor(...given) {
      super(...given);
      window['peer'] = this;
      this.addEventListener('track', async ({ track, transceiver }) => {
        const camera = this.getTransceivers().indexOf(transceiver);
        for await (const frame of new window['MediaStreamTrackProcessor']({ track }).readable) {
          const at = performance.timeOrigin + performance.now();
          const { width, height } = frame.visibleRect;
          const keeps = window['keeps'] && Math.random() < 0.1;
          const top = keeps ? 0 : 2 * Math.round(0.475 * height);
          const rect = { x: 0, y: top, width: width & ~1, height: keeps ? height : 2 };
          const pixels = new Uint8Array(frame.allocationSize({ rect }));
          await frame.copyTo(pixels, { rect });
          frame.close();
          const row = (2 * Math.round(0.475 * height) - top) * rect.width;
          let code = 0;
          for (let cell = 0; cell < 16; cell++)
            code |= Number(pixels[row + Math.floor(((cell + 0.5) * width) / 16)] > 125) << cell;
          if ((code & 255) + (code >> 8) !== 255) continue;
          window['tapped'].push({ camera, number: code & 255, at, width });
          if (keeps) window['kept'].push({ number: code & 255, width, height, pixels });
        }
      });
    }
  };
}

/** Keeps a tenth of the frames for one loop of the scene, whose parts differ by half a decibel. */
export async function keepSamples(page: Page) {
  await page.evaluate(() => (window['keeps'] = true));
  await pause(LOOP / FPS);
  await page.evaluate(() => (window['keeps'] = false));
}

/** The kept luma's peak signal-to-noise ratio against the camera's JPEG, in decibels. */
export async function psnr(page: Page, cameras: Cameras): Promise<number> {
  const numbers: number[] = await page.evaluate(() => window['kept'].map(({ number }) => number));
  return page.evaluate(
    async (sources) => {
      let [squares, count] = [0, 0];
      for (const [index, source] of sources.entries()) {
        const { width, height, pixels } = window['kept'][index];
        const pen = new OffscreenCanvas(width, height).getContext('2d');
        pen.drawImage(await createImageBitmap(new Blob([Uint8Array['fromBase64'](source)])), 0, 0, width, height);
        const { data } = pen.getImageData(0, 0, width, height);
        for (let i = 0; i < width * height; i++, count++)
          squares += (16 + 0.2568 * data[4 * i] + 0.5041 * data[4 * i + 1] + 0.0979 * data[4 * i + 2] - pixels[i]) ** 2;
      }
      return 10 * Math.log10((255 * 255 * count) / squares);
    },
    numbers.map((number) => cameras.encoded[number]),
  );
}
