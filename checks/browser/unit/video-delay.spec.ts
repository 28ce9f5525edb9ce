import { expect, test } from '@playwright/test';
import { VideoDelay } from '../../../static/src/video/delay';

test("a frame's delay is right across a wrap of the stamps, and after hours out of view", () => {
  const delay = new VideoDelay();
  const add = (filmedMs: number, shownMs: number) => {
    delay.add((2 ** 32 - 900 + 90 * filmedMs) % 2 ** 32, shownMs);
    return delay.ms;
  };
  expect([add(0, 5000), add(100, 5100)]).toEqual([0, 0]);
  expect(add(200, 6700)).toBeCloseTo(1500, -1);
  expect(add(8 * 3_600_000, 8 * 3_600_000 + 5000)).toBe(0);
});
