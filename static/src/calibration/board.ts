// Astra's ChArUco board: 5 by 7 squares of 40 mm, with 20 mm markers of DICT_5X5_1000.
import { quaternion, rotate, type Vector } from '../geometry';
import { type Point, toPoints } from '../tracking/detection';
import { defaultIntrinsics } from '../tracking/intrinsics';
import { type CharucoDetector, type Mat, type OpenCv, withOwned } from '../tracking/opencv';

const SQUARES = { width: 5, height: 7 };
const SQUARE_METRES = 0.04;
/** Half of the inner corners, which never lie on one line. */
const MIN_CORNERS = 12;

/** The board's inner corners as one frame shows them. */
export interface BoardView {
  ids: number[];
  points: Point[];
  /** The board's normal in the camera's frame, as far as an uncalibrated lens tells. */
  normal: Vector;
}

export class BoardDetector {
  private readonly detector: CharucoDetector;

  constructor(private readonly cv: OpenCv) {
    this.detector = withOwned((own) => {
      const [dictionary, ids] = [own(cv.getPredefinedDictionary(cv.DICT_5X5_1000)), own(new cv.Mat())];
      const board = own(new cv.aruco_CharucoBoard(SQUARES, SQUARE_METRES, SQUARE_METRES / 2, dictionary, ids));
      const parameters = Object.assign(own(new cv.aruco_DetectorParameters()), {
        adaptiveThreshWinSizeMin: 15,
        adaptiveThreshWinSizeMax: 15,
      });
      return new cv.aruco_CharucoDetector(
        board,
        own(new cv.aruco_CharucoParameters()),
        parameters,
        own(new cv.aruco_RefineParameters(10, 3, true)),
      );
    });
  }

  find(image: Mat): BoardView | undefined {
    const { cv } = this;
    return withOwned((own) => {
      const [corners, ids, turn] = [own(new cv.Mat()), own(new cv.Mat()), own(new cv.Mat())];
      this.detector.detectBoard(image, corners, ids);
      if (ids.rows < MIN_CORNERS) return undefined;
      const seen = { ids: Array.from(ids.data32S), points: toPoints(corners.data32F) };
      const matrix = own(cv.matFromArray(3, 3, cv.CV_64FC1, defaultIntrinsics(image.cols, image.rows).matrix));
      cv.solvePnP(own(modelPoints(cv, seen.ids)), corners, matrix, own(new cv.Mat()), turn, own(new cv.Mat()));
      return { ...seen, normal: normalOf(turn) };
    });
  }
}

export function modelPoints(cv: OpenCv, ids: number[]): Mat {
  const across = SQUARES.width - 1;
  const corners = ids.flatMap((id) => [SQUARE_METRES * (id % across), SQUARE_METRES * Math.floor(id / across), 0]);
  return cv.matFromArray(ids.length, 1, cv.CV_32FC3, corners);
}

export function normalOf(rotationVector: Mat): Vector {
  const [x = 0, y = 0, z = 0] = rotationVector.data64F;
  return rotate(quaternion([x, y, z]), [0, 0, 1]);
}
