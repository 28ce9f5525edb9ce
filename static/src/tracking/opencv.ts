// OpenCV.js for a worker, with types for the part that we use: the package's own lack ArUco.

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
  roi(rect: { x: number; y: number; width: number; height: number }): Mat;
}

export interface MatVector extends Owned {
  get(index: number): Mat;
  push_back(mat: Mat): void;
}

export type DetectorParameters = Owned & Record<string, unknown>;

export interface ArucoDetector extends Owned {
  detectMarkers(image: Mat, corners: MatVector, ids: Mat): void;
}

export interface OpenCv {
  Mat: new () => Mat;
  MatVector: new () => MatVector;
  aruco_DetectorParameters: new () => DetectorParameters;
  aruco_RefineParameters: new (distance: number, correction: number, allOrders: boolean) => Owned;
  aruco_ArucoDetector: new (dictionary: Owned, parameters: DetectorParameters, refine: Owned) => ArucoDetector;
  getPredefinedDictionary(name: number): Owned;
  CV_8UC1: number;
  DICT_4X4_50: number;
  CORNER_REFINE_SUBPIX: number;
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
