import { type Marker, type Rect, toPoints } from './detection';
import { type ArucoDetector, type Mat, type OpenCv, withOwned } from './opencv';

/** One size of threshold instead of OpenCV's three, which saves two thirds of the time. */
const THRESHOLD_PIXELS = 15;
/** A wider search lets a corner run off to the edge of its sticker. */
const REFINING_PIXELS = 3;
/** A smaller outline holds no readable marker, and there are thousands of them. */
const MIN_PERIMETER_PIXELS = 48;

/** Finds DICT_4X4_50 markers in a part of a picture. */
export class MarkerDetector {
  /** OpenCV takes the smallest perimeter as a share of the picture, so each size of part needs its own detector. */
  private readonly bySize = new Map<number, ArucoDetector>();

  constructor(private readonly cv: OpenCv) {}

  find(image: Mat, part: Rect): Marker[] {
    return withOwned((own) => {
      const [quads, ids] = [own(new this.cv.MatVector()), own(new this.cv.Mat())];
      this.detectorFor(Math.max(part.width, part.height)).detectMarkers(own(image.roi(part)), quads, ids);
      return Array.from(ids.data32S).map((id, index) => ({
        id,
        corners: toPoints(own(quads.get(index)).data32F, [part.x, part.y]),
      }));
    });
  }

  private detectorFor(pixels: number): ArucoDetector {
    const { cv } = this;
    const size = 64 * Math.ceil(pixels / 64);
    const detector =
      this.bySize.get(size) ??
      withOwned((own) => {
        const parameters = Object.assign(own(new cv.aruco_DetectorParameters()), {
          adaptiveThreshWinSizeMin: THRESHOLD_PIXELS,
          adaptiveThreshWinSizeMax: THRESHOLD_PIXELS,
          cornerRefinementMethod: cv.CORNER_REFINE_SUBPIX,
          cornerRefinementWinSize: REFINING_PIXELS,
          minMarkerPerimeterRate: MIN_PERIMETER_PIXELS / size,
        });
        return new cv.aruco_ArucoDetector(
          own(cv.getPredefinedDictionary(cv.DICT_4X4_50)),
          parameters,
          own(new cv.aruco_RefineParameters(10, 3, true)),
        );
      });
    this.bySize.set(size, detector);
    return detector;
  }
}
