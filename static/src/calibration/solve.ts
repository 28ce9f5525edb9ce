import { defaultIntrinsics, type Intrinsics } from '../tracking/intrinsics';
import { type Mat, type MatVector, type OpenCv, withOwned } from '../tracking/opencv';
import { modelPoints, normalOf } from './board';
import { type ViewCollector, widestAngle } from './views';

const MIN_VIEWS = 6;
const MIN_COVERAGE = 0.4;
/** Parallel views cannot tell a long lens from a distant board, however well they fit. */
const MIN_TILT_DEGREES = 20;
const MAX_ERROR_PIXELS = 1.5;
/** One standard deviation, so that two are within the 1 % that tracking wants. */
const MAX_FOCAL_DEVIATION = 0.005;
const TILT_HINT = 'Tilt the board by about 30°: left, right, up and down.';

export type Solution = (Intrinsics & { errorPixels: number }) | { refusal: string };

export function solve(cv: OpenCv, views: ViewCollector): Solution {
  const { coverage, tilt } = views.progress();
  if (views.taken.length < MIN_VIEWS)
    return { refusal: `${MIN_VIEWS} views are the fewest that will do. Show the board in more places.` };
  if (tilt < MIN_TILT_DEGREES)
    return { refusal: `The board faced the same way in every view, which leaves the focal length open. ${TILT_HINT}` };
  if (coverage < MIN_COVERAGE)
    return {
      refusal:
        'The views cover too little of the picture to show its distortion. Take the board to the edges and corners.',
    };

  return withOwned((own) => {
    const vector = (): MatVector => own(new cv.MatVector());
    const mat = (): Mat => own(new cv.Mat());
    const [models, images, turns] = [vector(), vector(), vector()];
    for (const { ids, points } of views.taken) {
      models.push_back(own(modelPoints(cv, ids)));
      images.push_back(own(cv.matFromArray(points.length, 1, cv.CV_32FC2, points.flat())));
    }
    const guess = defaultIntrinsics(views.size.width, views.size.height);
    const matrix = own(cv.matFromArray(3, 3, cv.CV_64FC1, guess.matrix));
    const [distortion, deviations] = [own(cv.matFromArray(1, 5, cv.CV_64FC1, [0, 0, 0, 0, 0])), mat()];
    // A third radial term fits noise, and runs wild in the corners that no view reached.
    const flags = cv.CALIB_USE_INTRINSIC_GUESS | cv.CALIB_FIX_K3 | cv.CALIB_USE_LU;
    const errorPixels = cv.calibrateCameraExtended(
      models,
      images,
      views.size,
      matrix,
      distortion,
      turns,
      vector(),
      deviations,
      mat(),
      mat(),
      flags,
    );

    if (!(errorPixels <= MAX_ERROR_PIXELS)) {
      return {
        refusal: `The views disagree by ${errorPixels.toFixed(1)} pixels. Keep the board flat, turn off zoom and autofocus, and start again.`,
      };
    }
    const deviation = (deviations.data64F[0] ?? NaN) / (matrix.data64F[0] ?? NaN);
    const trueTilt = widestAngle(views.taken.map((_, index) => normalOf(own(turns.get(index)))));
    if (!(deviation > 0 && deviation <= MAX_FOCAL_DEVIATION) || trueTilt < MIN_TILT_DEGREES) {
      return { refusal: `These views leave the focal length uncertain. Come closer. ${TILT_HINT}` };
    }
    return { matrix: Array.from(matrix.data64F), distortion: Array.from(distortion.data64F), errorPixels };
  });
}
