// Takes VideoFrames, and answers each with a Detection. It first sends null, to say that it is ready.
import type { Detection } from './detection';
import { Luma } from './luma';
import { loadOpenCv } from './opencv';

void loadOpenCv().then((cv) => {
  const luma = new Luma(cv);
  const parameters = new cv.aruco_DetectorParameters();
  Object.assign(parameters, {
    cornerRefinementMethod: cv.CORNER_REFINE_SUBPIX,
    adaptiveThreshWinSizeMin: 13,
    adaptiveThreshWinSizeMax: 13,
  });
  const detector = new cv.aruco_ArucoDetector(
    cv.getPredefinedDictionary(cv.DICT_4X4_50),
    parameters,
    new cv.aruco_RefineParameters(10, 3, true),
  );
  const corners = new cv.MatVector();
  const ids = new cv.Mat();

  async function detect(frame: VideoFrame): Promise<Detection> {
    const time = frame.timestamp / 1e6;
    await luma.read(frame).finally(() => frame.close());
    detector.detectMarkers(luma.image, corners, ids);
    const markers = Array.from(ids.data32S, (id, index) => {
      const quad = corners.get(index);
      const marker = { id, corners: Array.from(quad.data32F) };
      quad.delete();
      return marker;
    });
    return { time, width: luma.image.cols, height: luma.image.rows, markers };
  }

  onmessage = ({ data }: MessageEvent<VideoFrame>) =>
    void detect(data).then((detection) => postMessage(detection), reportError);
  postMessage(null);
}, reportError);
