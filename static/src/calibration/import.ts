import { parseAllDocuments } from 'yaml';
import { type Calibration, type CameraMode, CalibrationError } from './calibration';

type Fields = Record<string, unknown>;

const MATRIX_KEYS = ['matrix', 'cameramatrix', 'k', 'mtx'];
const DISTORTION_KEYS = ['distortion', 'distortioncoefficients', 'distcoeffs', 'distcoeff', 'd', 'dist'];

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decode(bytes: Uint8Array): string {
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const text = new TextDecoder(
    bigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8',
  ).decode(bytes);
  if (text.includes('\0')) throw new CalibrationError('This is not a text file in UTF-8 or UTF-16.');
  return text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
}

/** Reads our own export, OpenCV's YAML or JSON, a ROS camera_info file or message, or Astra's localStorage as JSON. */
export function importCalibration(text: string, mode: CameraMode): Calibration {
  // OpenCV's header and its tags are not YAML that anything else reads, and old versions leave out the space after a colon.
  const yaml = text
    .replace(/^%YAML.*$/m, '')
    .replaceAll('!!opencv-matrix', '')
    .replace(/^(\s*\w+):(?=[[\d])/gm, '$1: ');
  const [document] = parseAllDocuments(yaml, { logLevel: 'silent' }).filter(({ contents }) => contents?.toJSON());
  const problem = document?.errors[0];
  if (problem) throw new CalibrationError(`This is not valid YAML or JSON at line ${problem.linePos?.[0].line ?? 1}.`);
  return fromFields(document?.toJS(), mode);
}

export function fromFields(given: unknown, mode: CameraMode): Calibration {
  const fields = normalise(given);
  if (Number(fields.version ?? 1) > 1)
    throw new CalibrationError('This calibration is from a newer teleopd. Upgrade, or calibrate again.');
  if (/equidistant|fisheye/i.test(JSON.stringify(fields.distortionmodel ?? '')) || Number(fields.fisheyemodel) === 1) {
    throw new CalibrationError(
      'This calibration is of a fisheye model, which teleopd cannot use. Calibrate here instead.',
    );
  }
  const matrix = numbers(fields, MATRIX_KEYS, 'camera matrix');
  const distortion = numbers(fields, DISTORTION_KEYS, 'distortion coefficients');
  const [fx = 0, , cx = 0, zero, fy = 0, cy = 0, , , one] = matrix;
  if (matrix.length !== 9 || fx < 10 || fy < 10 || zero !== 0 || one !== 1 || cx <= 0 || cy <= 0) {
    throw new CalibrationError('The camera matrix must be the nine numbers fx, 0, cx, 0, fy, cy, 0, 0, 1, in pixels.');
  }
  if (distortion.length < 4 || distortion.length > 14)
    throw new CalibrationError(`There must be 4 to 14 distortion coefficients, not ${distortion.length}.`);
  const scale = scaleTo(mode, fields, cx, cy);
  // Pixel centres lie half a pixel in from the edge, which does not scale.
  const shifted = (value: number): number => (scale === 1 ? value : scale * (value + 0.5) - 0.5);
  const error = fields.errorpixels ?? fields.avgreprojectionerror;
  return {
    version: 1,
    ...mode,
    matrix: [scale * fx, 0, shifted(cx), 0, scale * fy, shifted(cy), 0, 0, 1],
    distortion,
    errorPixels: typeof error === 'number' ? scale * error : null,
  };
}

/** A calibration carries over to another resolution only if the picture keeps its proportions. */
function scaleTo({ width, height }: CameraMode, fields: Fields, cx: number, cy: number): number {
  const fromWidth = Number(fields.width ?? fields.imagewidth);
  const fromHeight = Number(fields.height ?? fields.imageheight);
  if (!(fromWidth > 0 && fromHeight > 0)) {
    if (Math.abs(cx / width - 0.5) < 0.1 && Math.abs(cy / height - 0.5) < 0.1) return 1;
    throw new CalibrationError(
      `The file gives no picture size, and its centre does not fit ${width}×${height}. Add image_width and image_height.`,
    );
  }
  if (Math.abs((fromWidth * height) / (fromHeight * width) - 1) > 0.005) {
    throw new CalibrationError(
      `This calibration is for ${fromWidth}×${fromHeight}, but the webcam gives ${width}×${height}. Calibrate here instead.`,
    );
  }
  return width / fromWidth;
}

/** Keys lose their case and their underscores, in which the formats differ. */
function normalise(value: unknown): Fields {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return Object.fromEntries(entries.map(([key, field]) => [key.toLowerCase().replaceAll('_', ''), field]));
}

function numbers(fields: Fields, keys: string[], what: string): number[] {
  const found = keys.map((key) => fields[key]).find((field) => field !== undefined);
  if (found === undefined)
    throw new CalibrationError(
      `The file has no ${what}. Give a teleopd export, an OpenCV calibration or a ROS camera_info file.`,
    );
  // localStorage keeps its lists as JSON text.
  const list: unknown =
    typeof found === 'string' ? found.replace(/[[\]]/g, '').split(',') : (normalise(found).data ?? found);
  const values = [list]
    .flat(3)
    .map((value) => (typeof value === 'number' || (typeof value === 'string' && value.trim()) ? Number(value) : NaN));
  if (!values.every(Number.isFinite)) throw new CalibrationError(`The ${what} must be a list of numbers.`);
  return values;
}
