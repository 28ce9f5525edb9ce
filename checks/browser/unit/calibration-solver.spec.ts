import { BoardDetector } from '../../../static/src/calibration/board';
import { decode, importCalibration } from '../../../static/src/calibration/import';
import { solve } from '../../../static/src/calibration/solve';
import { ViewCollector } from '../../../static/src/calibration/views';
import { boardViews, DISTORTING } from '../../support/board-views';
import { openCv, toImage } from '../../support/film';
import { expect, test } from '../../support/fixtures';

let cv;
test.beforeAll(async () => (cv = await openCv()));

function collect(pictures: Uint8Array[], heldSeconds = 0.3, camera = DISTORTING) {
  const detector = new BoardDetector(cv);
  const views = new ViewCollector(camera);
  pictures.forEach((pixels, second) => {
    const image = toImage(cv, camera, pixels);
    const view = detector.find(image);
    for (const held of [0, heldSeconds, heldSeconds]) views.offer(view, second + held);
    image.delete();
  });
  return views;
}

test('a wide lens with pincushion distortion is found within 1 %, and a board that never rests gives no views', () => {
  const camera = { ...DISTORTING, focal: 760, k1: 0.1 };
  const pictures = boardViews(cv, camera, { depth: 0.48 });
  const solution = solve(cv, collect(pictures, 0.3, camera));
  expect(Math.abs(solution['matrix'][0] / camera.focal - 1)).toBeLessThan(0.01);
  expect(solution['distortion'][0]).toBeCloseTo(camera.k1, 1);
  expect(solve(cv, collect(pictures, 0.1, camera))).toEqual({ refusal: expect.stringContaining('more places') });
});

test('views that cannot determine the lens are refused with what to do', () => {
  expect(solve(cv, collect(boardViews(cv, DISTORTING, { tilting: 0 })))).toEqual({
    refusal: expect.stringContaining('Tilt the board'),
  });
  expect(solve(cv, collect(boardViews(cv, DISTORTING, { spread: 0, depth: 0.8 })))).toEqual({
    refusal: expect.stringContaining('edges and corners'),
  });
});

const MODE = { camera: 'webcam', width: 1280, height: 720 };
const LENS = { matrix: [900, 0, 640.5, 0, 901, 360.5, 0, 0, 1], distortion: [0.1, -0.02, 0, 0, 0] };
const ROS_FILE = `image_width: 1280
image_height: 720
camera_name: narrow
camera_matrix:
  rows: 3
  cols: 3
  data: [900., 0., 640.5,
         0., 901., 360.5,
         0., 0., 1.]
distortion_model: plumb_bob
distortion_coefficients:
  rows: 1
  cols: 5
  data: [0.1, -0.02, 0, 0, 0]
`;
const FILES = {
  'a ROS file': ROS_FILE,
  'a ROS 2 message': `height: 720\nwidth: 1280\nd:\n${LENS.distortion.map((x) => `- ${x}\n`).join('')}k:\n${LENS.matrix.map((x) => `- ${x}\n`).join('')}---\n`,
  'a ROS 1 message': `height: 720\nwidth: 1280\nD: [${LENS.distortion}]\nK: [${LENS.matrix}]\n---\n`,
  "OpenCV's YAML": `%YAML:1.0
---
calibration_time: "Mon Jan 5 10:00:00 2026"
cameraMatrix: !!opencv-matrix
   rows: 3
   cols: 3
   dt: d
   data: [ 9.0000000000000000e+02, 0., 6.4050000000000000e+02, 0.,
       9.01e+02, 3.605e+02, 0., 0., 1. ]
dist_coeffs: !!opencv-matrix
   rows: 5
   cols: 1
   dt: d
   data:[ 1.0e-01, -2.0e-02, 0., 0., 0. ]
`,
  "Astra's localStorage": JSON.stringify({
    camera_matrix: '[[900,0,640.5],[0,901,360.5],[0,0,1]]',
    distortion_coefficients: '[[0.1,-0.02,0,0,0]]',
  }),
  'our first format':
    '{"version":1,"camera":"other","width":1280,"height":720,"matrix":[900,0,640.5,0,901,360.5,0,0,1],"distortion":[0.1,-0.02,0,0,0],"errorPixels":null}',
};

for (const [name, text] of Object.entries(FILES)) {
  test(`${name} is imported however it is saved`, () => {
    const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    for (const bytes of [
      Buffer.from(text),
      Buffer.from(windows),
      Buffer.from(windows, 'utf16le'),
      Buffer.from(windows, 'utf16le').swap16(),
    ]) {
      expect(importCalibration(decode(bytes), MODE)).toEqual({ version: 1, ...MODE, ...LENS, errorPixels: null });
    }
  });
}

test('another resolution is scaled if its proportions are the same, and all else is refused with the reason', () => {
  expect(importCalibration(ROS_FILE, { ...MODE, width: 640, height: 360 }).matrix).toEqual([
    450, 0, 320, 0, 450.5, 180, 0, 0, 1,
  ]);
  for (const [text, reason] of [
    [ROS_FILE.replace('720', '960'), 'is for 1280×960'],
    [ROS_FILE.replace('plumb_bob', 'equidistant'), 'fisheye'],
    [ROS_FILE.replace('640.5', '640,5'), 'nine numbers'],
    [ROS_FILE.replace('0.1,', '.nan,'), 'list of numbers'],
    [ROS_FILE.replace(/^image.*\n/gm, '').replace('640.5', '320'), 'no picture size'],
    [`version: 2\n${ROS_FILE}`, 'newer teleopd'],
    ['a: [1,\nb: }', 'not valid YAML'],
    ['', 'no camera matrix'],
  ]) {
    expect(() => importCalibration(text, MODE)).toThrow(reason);
  }
});
