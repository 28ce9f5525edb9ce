// OpenCV.js for a worker, with types for the part that we use: the package's own lack ArUco.
import type { Rect } from './detection';

interface Owned {
  delete(): void;
}

export interface Mat extends Owned {
  rows: number;
  cols: number;
  data: Uint8Array;
  data32S: Int32Array;
  data32F: Float32Array;
  data64F: Float64Array;
  create(rows: number, cols: number, type: number): void;
  roi(rect: Rect): Mat;
}

export interface MatVector extends Owned {
  get(index: number): Mat;
  push_back(mat: Mat): void;
}

export type DetectorParameters = Owned & Record<string, unknown>;

export interface ArucoDetector extends Owned {
  detectMarkers(image: Mat, corners: MatVector, ids: Mat): void;
}

export interface CharucoDetector extends Owned {
  detectBoard(image: Mat, corners: Mat, ids: Mat): void;
}

export interface Size {
  width: number;
  height: number;
}

type MatType = 'CV_8UC1' | 'CV_32FC2' | 'CV_32FC3' | 'CV_64FC1';
type Dictionary = 'DICT_4X4_50' | 'DICT_5X5_1000';
type Flag = 'CALIB_FIX_K3' | 'CALIB_USE_INTRINSIC_GUESS' | 'CALIB_USE_LU' | 'CORNER_REFINE_SUBPIX';

export interface OpenCv extends Record<MatType | Dictionary | Flag, number> {
  aruco_CharucoBoard: new (squares: Size, square: number, marker: number, dictionary: Owned, ids: Mat) => Owned;
  aruco_CharucoParameters: new () => Owned;
  aruco_CharucoDetector: new (
    board: Owned,
    charuco: Owned,
    parameters: DetectorParameters,
    refine: Owned,
  ) => CharucoDetector;
  matFromArray(rows: number, cols: number, type: number, values: number[]): Mat;
  solvePnP(model: Mat, image: Mat, matrix: Mat, distortion: Mat, turn: Mat, shift: Mat): boolean;
  calibrateCameraExtended(
    models: MatVector,
    images: MatVector,
    size: Size,
    matrix: Mat,
    distortion: Mat,
    turns: MatVector,
    shifts: MatVector,
    lensDeviations: Mat,
    poseDeviations: Mat,
    viewErrors: Mat,
    flags: number,
  ): number;
  Mat: new () => Mat;
  MatVector: new () => MatVector;
  aruco_DetectorParameters: new () => DetectorParameters;
  aruco_RefineParameters: new (distance: number, correction: number, allOrders: boolean) => Owned;
  aruco_ArucoDetector: new (dictionary: Owned, parameters: DetectorParameters, refine: Owned) => ArucoDetector;
  getPredefinedDictionary(name: number): Owned;
}

/** Runs `body`, and then frees all that it passed through `own`: WebAssembly's memory is not collected. */
export function withOwned<T>(body: (own: <O extends Owned>(object: O) => O) => T): T {
  const owned: Owned[] = [];
  try {
    return body((object) => {
      owned.push(object);
      return object;
    });
  } finally {
    for (const object of owned) object.delete();
  }
}

declare function importScripts(url: string): void;
declare const cv: OpenCv & { then?: (ready: () => void) => void };

export function loadOpenCv(): Promise<OpenCv> {
  importScripts('/tracking/opencv.js');
  return new Promise((resolve) => {
    cv.then?.(() => {
      // The module resolves to itself, which would send a promise round for ever.
      delete cv.then;
      resolve(cv);
    });
  });
}
