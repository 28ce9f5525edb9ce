import type { Intrinsics } from '../tracking/intrinsics';

/** Which camera, at which resolution. */
export interface CameraMode {
  camera: string;
  width: number;
  height: number;
}

/** As it is kept in the browser, and exported. */
export interface Calibration extends CameraMode, Intrinsics {
  version: 1;
  /** The root mean square of the fit's errors, where it is known. */
  errorPixels: number | null;
}

/** A calibration that cannot be used; the message tells the operator why, and what to do. */
export class CalibrationError extends Error {}
