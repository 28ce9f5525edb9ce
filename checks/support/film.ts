// Renders footage for Chromium's fake webcam by casting rays at flat patches, through a lens that may distort.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from './daemon';
import { add, cross, dot, place, type Pose, scale, subtract, turn, type Vector } from './geometry';

export interface Camera {
  width: number;
  height: number;
  focal: number;
  k1: number;
}

/** A rectangle in the camera's frame; `shade` gives the brightness at fractions of its two edges. */
export interface Patch {
  origin: Vector;
  right: Vector;
  down: Vector;
  shade: (u: number, v: number) => number;
}

export const WEBCAM = { width: 1280, height: 720, focal: 907, k1: 0 };
const ids = (first: number) => Array.from({ length: 17 }, (_, index) => first + index);
export const HANDLES = { left: ids(18), right: ids(0), span: 3.51 };
const BLACK = 25;
const WHITE = 225;

export async function openCv() {
  const cv = createRequire(path.join(ROOT, 'static/package.json'))('@techstark/opencv-js');
  await new Promise<void>((resolve) => (cv.then ? cv.then(() => resolve()) : resolve()));
  delete cv.then;
  return cv;
}

const HANDLE = [
  ...fs.readFileSync(path.join(ROOT, 'config/handles/astra.yaml'), 'utf8').matchAll(/^ {2}(\d+): (\[.*\])$/gm),
].map(([, id, corners]) => ({ id: Number(id), corners: JSON.parse(corners).map((corner) => scale(corner, 0.001)) }));

/** Each marker with the white of its 40 mm face round it. */
function handlePatches(cv, side: string, pose: Pose): Patch[] {
  const dictionary = cv.getPredefinedDictionary(cv.DICT_4X4_50);
  const image = new cv.Mat();
  const patches = HANDLE.map(({ id, corners }) => {
    cv.generateImageMarker(dictionary, HANDLES[side][id], 6, image, 1);
    const bits = [...image.data];
    const [topLeft, topRight, , bottomLeft] = corners.map((corner) => place(pose, corner));
    const [right, down] = [subtract(topRight, topLeft), subtract(bottomLeft, topLeft)];
    const shade = (u: number, v: number) => {
      const [column, row] = [Math.floor(8 * u) - 1, Math.floor(8 * v) - 1];
      return column < 0 || column > 5 || row < 0 || row > 5 || bits[6 * row + column] ? WHITE : BLACK;
    };
    return {
      origin: subtract(topLeft, scale(add(right, down), 1 / 6)),
      right: scale(right, 8 / 6),
      down: scale(down, 8 / 6),
      shade,
    };
  });
  image.delete();
  dictionary.delete();
  return patches;
}

/** OpenCV's own picture of Astra's board, with a white rim; the pose is that of its middle. */
export function boardPatch(cv, pose: Pose): Patch {
  const dictionary = cv.getPredefinedDictionary(cv.DICT_5X5_1000);
  const image = new cv.Mat();
  // 14 pixels a square put each of a marker's seven cells on one.
  new cv.aruco_CharucoBoard(new cv.Size(5, 7), 0.04, 0.02, dictionary, new cv.Mat()).generateImage(
    new cv.Size(84, 112),
    image,
    7,
    1,
  );
  const pixels = [...image.data];
  const origin = place(pose, [-0.12, -0.16, 0]);
  return {
    origin,
    right: subtract(place(pose, [0.12, -0.16, 0]), origin),
    down: subtract(place(pose, [-0.12, 0.16, 0]), origin),
    shade: (u, v) => (pixels[84 * Math.floor(112 * v) + Math.floor(84 * u)] ? WHITE : BLACK),
  };
}

/** Both handles upright; a place that is null leaves its handle out. */
export function handlesAt(cv, left: Vector | null, right: Vector | null): Patch[] {
  const q = turn([1.9, 0, 0]);
  return [
    ...(left ? handlePatches(cv, 'left', { p: left, q }) : []),
    ...(right ? handlePatches(cv, 'right', { p: right, q }) : []),
  ];
}

/** What a perfect webcam without distortion would report of both handles. */
export function handMessage(left: Vector, right: Vector) {
  const { width, height, focal } = WEBCAM;
  const seen = Object.entries({ left, right }).flatMap(([side, p]) =>
    HANDLE.map(({ id, corners }) => ({
      id: HANDLES[side][id],
      points: corners.map((corner) => place({ p, q: turn([1.9, 0, 0]) }, corner)),
    })).filter(({ points }) => (points[0][2] + points[2][2]) / 2 < p[2] - 0.025),
  );
  return [
    [focal, 0, width / 2, 0, focal, height / 2, 0, 0, 1],
    [0, 0, 0, 0, 0],
    seen.map(({ points }) =>
      points.flatMap(([x, y, z]) => [width / 2 + (focal * x) / z, height / 2 + (focal * y) / z]),
    ),
    seen.map(({ id }) => id),
  ];
}

export function toImage(cv, { width, height }: Camera, pixels: Uint8Array) {
  const image = new cv.Mat(height, width, cv.CV_8UC1);
  image.data.set(pixels);
  return image;
}

/** With sensor noise, after a lens that is slightly soft. */
export function photograph(cv, camera: Camera, patches: Patch[], softness = 0.7): Uint8Array {
  const image = toImage(cv, camera, render(camera, patches));
  cv.GaussianBlur(image, image, new cv.Size(0, 0), softness);
  const pixels = new Uint8Array(image.data);
  image.delete();
  let noise = seed;
  for (let i = 0; i < pixels.length; i++) {
    // The remainder by 2³¹ − 1, without the slow % of large numbers.
    noise *= 48271;
    noise -= 2147483647 * Math.floor(noise / 2147483647);
    pixels[i] += ((noise | 0) % 7) - 3;
  }
  seed = noise;
  return pixels;
}
let seed = 1;

function project({ width, height, focal, k1 }: Camera, [x, y, z]: Vector): Vector {
  const gain = (focal * (1 + (k1 * (x * x + y * y)) / (z * z))) / z;
  return [(width - 1) / 2 + gain * x, (height - 1) / 2 + gain * y];
}

const SAMPLES = [
  [-0.375, -0.125],
  [0.125, -0.375],
  [0.375, 0.125],
  [-0.125, 0.375],
];

/** The brightness of each pixel. Patches that face away are left out; the others must not overlap. */
function render(camera: Camera, patches: Patch[], background = 150): Uint8Array {
  const { width, height, focal, k1 } = camera;
  const sums = new Float32Array(width * height).fill(background);
  for (const { origin, right, down, shade } of patches) {
    const normal = cross(right, down);
    const offset = dot(normal, origin);
    if (offset <= 0) continue;
    const outline = [0, 0.5, 1].flatMap((u) =>
      [0, 0.5, 1].map((v) => project(camera, add(origin, add(scale(right, u), scale(down, v))))),
    );
    const [xs, ys] = [outline.map(([x]) => x), outline.map(([, y]) => y)];
    const [toU, toV] = [scale(right, 1 / dot(right, right)), scale(down, 1 / dot(down, down))];
    const [u0, v0] = [dot(origin, toU), dot(origin, toV)];
    const [lastRow, lastColumn] = [Math.min(height - 1, Math.max(...ys) + 3), Math.min(width - 1, Math.max(...xs) + 3)];
    const firstColumn = Math.max(0, Math.floor(Math.min(...xs)) - 3);
    for (let row = Math.max(0, Math.floor(Math.min(...ys)) - 3); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        for (const sample of SAMPLES) {
          const seenX = (column + sample[0] - (width - 1) / 2) / focal;
          const seenY = (row + sample[1] - (height - 1) / 2) / focal;
          let gain = 1;
          for (let i = 0; k1 && i < 5; i++) gain = 1 / (1 + k1 * gain * gain * (seenX * seenX + seenY * seenY));
          const x = gain * seenX;
          const y = gain * seenY;
          const depth = offset / (normal[0] * x + normal[1] * y + normal[2]);
          const u = depth * (toU[0] * x + toU[1] * y + toU[2]) - u0;
          const v = depth * (toV[0] * x + toV[1] * y + toV[2]) - v0;
          if (u >= 0 && u < 1 && v >= 0 && v < 1)
            sums[row * width + column] += (shade(u, v) - background) / SAMPLES.length;
        }
      }
    }
  }
  return new Uint8Array(new Uint8ClampedArray(sums).buffer);
}

/** Chromium plays the file in a loop. */
export function writeFilm(file: string, { width, height }: Camera, frames: Iterable<Uint8Array>, fps = 30) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `YUV4MPEG2 W${width} H${height} F${fps}:1 Ip A1:1 C420jpeg\n`);
  const grey = Buffer.alloc((width * height) / 2, 128);
  for (const frame of frames) fs.appendFileSync(file, Buffer.concat([Buffer.from('FRAME\n'), frame, grey]));
}

export const webcamFlags = (file: string) => [
  '--use-fake-ui-for-media-stream',
  '--use-fake-device-for-media-stream',
  `--use-file-for-fake-video-capture=${file}`,
];
