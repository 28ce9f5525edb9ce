// What is drawn over the webcam's picture. The canvas is mirrored with the picture, so all is in the camera's own pixels.
import { GRID } from '../calibration/views';
import { transformPoint, type Vector } from '../geometry';
import { type Handles, SIDES, type State } from '../protocol';
import type { Detection, FrameInfo, Point } from '../tracking/detection';
import { type Intrinsics, project } from '../tracking/intrinsics';

const SIDE_COLOURS = { left: '#5aaeff', right: '#ffa04d' };
const AXIS_METRES = 0.1;
const AXES: [string, Vector][] = [
  ['#ff5c5c', [AXIS_METRES, 0, 0]],
  ['#52d68a', [0, AXIS_METRES, 0]],
  ['#7d8cff', [0, 0, AXIS_METRES]],
];

export function drawHandles(
  canvas: HTMLCanvasElement,
  detection: Detection,
  handles: Handles,
  hands: State['hands'],
  lens: Intrinsics,
): void {
  const pen = clear(canvas, detection);
  if (!pen) return;
  for (const side of SIDES) {
    for (const { corners } of detection.markers.filter(({ id }) => handles[side].includes(id))) {
      stroke(pen, SIDE_COLOURS[side], 1.5, [...corners, ...corners.slice(0, 1)]);
    }
    const pose = hands[side];
    if (pose)
      for (const [colour, tip] of AXES)
        stroke(pen, colour, 2.5, [project(lens, pose.p), project(lens, transformPoint(pose, tip))]);
  }
}

export function drawBoard(canvas: HTMLCanvasElement, frame: FrameInfo, points: Point[], covered: boolean[]): void {
  const pen = clear(canvas, frame);
  if (!pen) return;
  const [width, height] = [frame.width / GRID.columns, frame.height / GRID.rows];
  covered.forEach((isCovered, cell) => {
    pen.fillStyle = isCovered ? '#52d68a40' : '#00000059';
    const [column, row] = [cell % GRID.columns, Math.floor(cell / GRID.columns)];
    pen.fillRect(width * column + 2, height * row + 2, width - 4, height - 4);
  });
  for (const point of points) stroke(pen, '#ffcf5c', 8, [point, [point[0] + 0.1, point[1]]]);
}

/** The canvas has only the pixels that the screen shows; a full-size one would be repainted for nothing. */
function clear(canvas: HTMLCanvasElement, frame: FrameInfo): CanvasRenderingContext2D | null {
  const scale = Math.min(1, (canvas.clientWidth * devicePixelRatio) / frame.width);
  const [width, height] = [Math.round(scale * frame.width), Math.round(scale * frame.height)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext('2d');
  pen?.setTransform(scale, 0, 0, scale, 0, 0);
  pen?.clearRect(0, 0, frame.width, frame.height);
  return pen;
}

function stroke(pen: CanvasRenderingContext2D, colour: string, screenPixels: number, points: Point[]): void {
  Object.assign(pen, {
    strokeStyle: colour,
    lineWidth: (screenPixels * devicePixelRatio) / pen.getTransform().a,
    lineCap: 'round',
  });
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}
