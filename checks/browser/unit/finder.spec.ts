import { TrackingAdvisor } from '../../../static/src/tracking/advice';
import { HandleFinder, stripsFor } from '../../../static/src/tracking/handle-finder';
import { MarkerDetector } from '../../../static/src/tracking/marker-detector';
import { blur, brightness } from '../../../static/src/tracking/picture-quality';
import { HANDLES, handlesAt, openCv, photograph, toImage, WEBCAM } from '../../support/film';
import { expect, test } from '../../support/fixtures';

const WHOLE = { x: 0, y: 0, width: WEBCAM.width, height: WEBCAM.height };
const RESTING = [-0.16, 0.02, 0.55];
let cv;
test.beforeAll(async () => (cv = await openCv()));

const picture = (left: number[] | null, right: number[] | null, softness?: number) =>
  toImage(cv, WEBCAM, photograph(cv, WEBCAM, handlesAt(cv, left, right), softness));

test('windows keep up with a fast hand, and find what a search of the whole frame finds', () => {
  const detector = new MarkerDetector(cv);
  const finder = new HandleFinder(detector, HANDLES);
  let [inWindows, inWhole] = [0, 0];
  for (let frame = 0; frame < 30; frame++) {
    // Up to 1.2 m/s.
    const image = picture([0.2 - 0.1 * Math.cos(0.4 * frame), -0.05 * Math.cos(0.3 * frame), 0.55], RESTING);
    const markers = finder.follow(image, frame / 30);
    finder.search(image, frame / 30, frame ? 0 : 4);
    if (frame > 0) {
      inWindows += markers.length;
      inWhole += detector.find(image, WHOLE).length;
    }
    image.delete();
  }
  expect(inWhole).toBeGreaterThan(29 * 10);
  expect(inWindows / inWhole).toBeGreaterThan(0.9);
});

for (const fps of [15, 30, 60]) {
  test(`at ${fps} fps a lost handle is found anywhere within 200 ms, and the other is never missed`, () => {
    const finder = new HandleFinder(new MarkerDetector(cv), HANDLES);
    const alone = picture(null, RESTING);
    let frame = 0;
    const seesLeft = (image) => {
      const ids = finder.follow(image, frame / fps).map(({ id }) => id);
      expect(ids.some((id) => HANDLES.right.includes(id))).toBe(frame > 0);
      finder.search(image, frame / fps, frame++ ? stripsFor(1 / fps) : 4);
      return ids.filter((id) => HANDLES.left.includes(id)).length >= 3;
    };
    for (const [index, place] of [
      [0.3, -0.15, 0.55],
      [0, 0.12, 0.5],
      [-0.45, -0.2, 0.8],
      [0.07, 0, 0.25],
      [0.16, 0.3, 0.95],
    ].entries()) {
      for (let i = 0; i < 0.35 * fps + index; i++) expect(seesLeft(alone)).toBe(false);
      const both = picture(place, RESTING);
      const appearedAt = frame;
      while (!seesLeft(both)) expect((frame - appearedAt) / fps).toBeLessThanOrEqual(0.2);
      both.delete();
    }
  });
}

test('poor pictures get plain advice', () => {
  const detector = new MarkerDetector(cv);
  const advice = (image, { fps = 30, calibrated = true } = {}) => {
    const advisor = new TrackingAdvisor();
    const markers = detector.find(image, WHOLE);
    for (let frame = 0; frame < 2 * fps; frame++) {
      advisor.add({
        ...WEBCAM,
        time: frame / fps,
        workMs: 0,
        markers,
        light: brightness(image),
        blur: blur(image, markers),
      });
    }
    return advisor.advice(calibrated);
  };
  const good = picture([0.1, 0, 0.55], RESTING);
  expect(advice(good)).toBeUndefined();
  expect(advice(good, { calibrated: false })).toMatch(/^Not calibrated/);
  expect(advice(good, { fps: 15 })).toMatch(/^Low frame rate/);
  expect(advice(picture(null, null))).toMatch(/^No handle in view/);
  expect(advice(picture([0.1, 0, 1.3], null))).toMatch(/^Too far/);
  expect(advice(picture([0.1, 0, 0.5], null, 2.2))).toMatch(/^Blurred/);
  good.convertTo(good, -1, 0.3);
  expect(advice(good)).toMatch(/^Too dark/);
});
