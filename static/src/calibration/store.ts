// Calibrations live in the browser, because they belong to the operator's webcam and not to the robot.
import { type Calibration, type CameraMode, CalibrationError } from './calibration';
import { fromFields } from './import';

const PREFIX = 'teleopd.calibration ';
/** The only resolution at which Astra's page works. */
const ASTRA_SIZE = { width: 1280, height: 720 };

const keyOf = ({ camera, width, height }: CameraMode): string => `${PREFIX}${width}x${height} ${camera}`;

export function saveCalibration(calibration: Calibration): void {
  localStorage.setItem(keyOf(calibration), JSON.stringify(calibration));
}

/** One that cannot be read counts as absent, and is left where it is. */
export function loadCalibration(mode: CameraMode): Calibration | undefined {
  try {
    const kept = localStorage.getItem(keyOf(mode));
    return kept === null ? adoptAstraCalibration(mode) : fromFields(JSON.parse(kept), mode);
  } catch (error) {
    if (error instanceof CalibrationError || error instanceof SyntaxError || error instanceof DOMException)
      return undefined;
    throw error;
  }
}

/** Astra's page kept one calibration, without the camera's name. It goes to the first camera that is used here. */
function adoptAstraCalibration(mode: CameraMode): Calibration | undefined {
  const [matrix, distortion] = [localStorage.getItem('camera_matrix'), localStorage.getItem('distortion_coefficients')];
  if (matrix === null || Object.keys(localStorage).some((key) => key.startsWith(PREFIX))) return undefined;
  const adopted = fromFields({ matrix, distortion, ...ASTRA_SIZE }, mode);
  saveCalibration(adopted);
  return adopted;
}
