import type { Mat, OpenCv } from './opencv';

/** A frame's brightness as an OpenCV matrix. A webcam's frames have it as their first plane, so nothing is converted. */
export class Luma {
  readonly image: Mat;
  private buffer = new Uint8Array();

  constructor(private readonly cv: OpenCv) {
    this.image = new cv.Mat();
  }

  async read(frame: VideoFrame): Promise<void> {
    const { width, height } = frame.visibleRect ?? { width: frame.codedWidth, height: frame.codedHeight };
    const planar = /^(I4\d\dA?|NV12)$/.test(frame.format ?? '');
    const options: VideoFrameCopyToOptions = planar ? {} : { format: 'RGBX' };
    const size = frame.allocationSize(options);
    if (this.buffer.length !== size) this.buffer = new Uint8Array(size);
    await frame.copyTo(this.buffer, options);
    this.image.create(height, width, this.cv.CV_8UC1);
    const pixels = this.image.data;
    if (planar) pixels.set(this.buffer.subarray(0, width * height));
    // Green is most of the brightness, and lies second in RGB and BGR alike.
    else for (let i = 0; i < pixels.length; i++) pixels[i] = this.buffer[4 * i + 1] ?? 0;
  }
}
