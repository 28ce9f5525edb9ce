import fs from 'node:fs';
import path from 'node:path';
import { median } from '../../static/src/geometry';
import { HandleFinder, stripsFor } from '../../static/src/tracking/handle-finder';
import { MarkerDetector } from '../../static/src/tracking/marker-detector';
import { launchOptions } from '../support/browser';
import { openConsole } from '../support/console';
import { ROOT } from '../support/daemon';
import { HANDLES, handlesAt, openCv, photograph, toImage, WEBCAM, webcamFlags, writeFilm } from '../support/film';
import { expect, SMALL_VIDEO, test } from '../support/fixtures';

const FOOTAGE = process.env.FOOTAGE || path.join(ROOT, 'target/films/bench.y4m');
const FRAME_BYTES = 'FRAME\n'.length + 1.5 * WEBCAM.width * WEBCAM.height;
const frameCount = () => Math.floor(fs.statSync(FOOTAGE).size / FRAME_BYTES);
let cv;

test.use({ launchOptions: launchOptions(...webcamFlags(FOOTAGE)) });
test.beforeAll(async () => {
  cv = await openCv();
  if (process.env.FOOTAGE) return;
  const sway = (x: number, frame: number) => [
    x + 0.06 * Math.sin((Math.PI * frame) / 25),
    0.05 * Math.cos((Math.PI * frame) / 75),
    0.6,
  ];
  writeFilm(
    FOOTAGE,
    WEBCAM,
    Array.from({ length: 150 }, (_, frame) =>
      photograph(cv, WEBCAM, handlesAt(cv, sway(0.17, frame), sway(-0.17, frame))),
    ),
  );
});

test('the time that the page takes for a frame', async ({ page, serve }) => {
  await page.addInitScript(() => {
    window['works'] = [];
    window['Worker'] = class extends Worker {
      constructor(url) {
        super(url);
        this.addEventListener(
          'message',
          ({ data }) =>
            data.result?.markers && window['works'].push({ ms: data.result.workMs, hand: window['lastHand'] }),
        );
      }
    };
  });
  const operator = await openConsole(
    page,
    (await serve(['--no-auth', '--camera', 'head=mock'], { settings: SMALL_VIDEO })).url,
  );
  await operator.tab('Handles');
  if (process.env.CALIBRATION) {
    await page.getByRole('button', { name: 'Calibrate' }).click();
    await expect(page.locator('#calibration')).toBeVisible();
    await page.locator('#import-file').setInputFiles(process.env.CALIBRATION);
    await expect(page.locator('#calibration-advice')).toContainText('Imported');
    await page.getByRole('button', { name: 'Close' }).click();
  } else {
    await page.getByRole('button', { name: 'Start webcam' }).click();
  }
  // Twice through, so that one whole pass is in the log wherever the loop began.
  const seconds = (2 * frameCount()) / 30 + 2;
  await page.waitForTimeout(1000 * seconds);
  const works = (await page.evaluate(() => window['works'])).filter(({ hand }) => hand);
  const times = works.map(({ ms }) => ms).sort((a, b) => a - b);
  const fps = (works.length - 1) / (works.at(-1).hand.t - works[0].hand.t);
  console.log(
    `median ${median(times).toFixed(1)} ms, p95 ${times[Math.floor(0.95 * times.length)].toFixed(1)} ms, ${fps.toFixed(1)} fps`,
  );
  const log = path.join(ROOT, 'target/bench-hand.jsonl');
  fs.writeFileSync(
    log,
    works.map(({ hand }) => `${JSON.stringify({ t: hand.t, channel: 'hand', data: hand.data })}\n`).join(''),
  );
  console.log(`What the page sent is in ${log}`);
});

test("the markers found in windows, against OpenCV's default search of the whole frame", () => {
  const finder = new HandleFinder(new MarkerDetector(cv), HANDLES);
  const whole = new cv.aruco_ArucoDetector(
    cv.getPredefinedDictionary(cv.DICT_4X4_50),
    new cv.aruco_DetectorParameters(),
    new cv.aruco_RefineParameters(10, 3, true),
  );
  const [quads, ids] = [new cv.MatVector(), new cv.Mat()];
  const file = fs.openSync(FOOTAGE, 'r');
  const luma = new Uint8Array(WEBCAM.width * WEBCAM.height);
  const header = fs.statSync(FOOTAGE).size % FRAME_BYTES;
  const searchMs = [];
  let [inBoth, inWhole] = [0, 0];
  for (let frame = 0; frame < frameCount(); frame++) {
    fs.readSync(file, luma, { position: header + frame * FRAME_BYTES + 'FRAME\n'.length });
    const image = toImage(cv, WEBCAM, luma);
    const found = finder.follow(image, frame / 30).map(({ id }) => id);
    finder.search(image, frame / 30, stripsFor(1 / 30));
    const startedAt = performance.now();
    whole.detectMarkers(image, quads, ids);
    searchMs.push(performance.now() - startedAt);
    const ours = [...ids.data32S].filter((id) => HANDLES.left.includes(id) || HANDLES.right.includes(id));
    inWhole += ours.length;
    inBoth += ours.filter((id) => found.includes(id)).length;
    image.delete();
  }
  console.log(
    `${((100 * inBoth) / inWhole).toFixed(1)} % of ${inWhole} markers; the whole frame takes ${median(searchMs).toFixed(0)} ms`,
  );
});
