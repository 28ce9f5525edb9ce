import type { Input } from '../protocol';
import type { Detection } from '../tracking/detection';
import { defaultLens, handMessage } from '../tracking/lens';
import { Webcam } from '../tracking/webcam';
import { byId, setText } from './dom';

/** Starts and stops the webcam, and shows what it sees. */
export class WebcamPanel {
  private readonly button = byId('webcam', HTMLButtonElement);
  private readonly advice = byId('advice', HTMLElement);
  private readonly overlay = byId('overlay', HTMLCanvasElement);
  private readonly video = byId('preview-video', HTMLVideoElement);
  private webcam: Webcam | undefined;

  constructor(private readonly send: (input: Input) => void) {
    this.button.onclick = () => (this.webcam ? this.stop('The webcam is off.') : void this.start());
  }

  private async start(): Promise<void> {
    this.button.disabled = true;
    setText(this.advice, 'Starting the webcam');
    try {
      this.webcam = await Webcam.open(this.video, {
        onDetection: (detection) => this.show(detection),
        onEnded: (reason) => this.stop(reason),
      });

      setText(this.button, 'Stop webcam');
    } catch (error) {
      this.stop(Webcam.explain(error));
    }
    this.button.disabled = false;
  }

  private stop(reason: string): void {
    this.webcam?.close();
    this.webcam = undefined;
    this.video.srcObject = null;
    this.overlay.width = 0;
    setText(this.button, 'Start webcam');
    setText(this.advice, reason);
  }

  private show({ time, width, height, markers }: Detection): void {
    this.send({ type: 'hand', t: time, data: handMessage(defaultLens(width, height), markers) });
    setText(this.advice, markers.length ? `${markers.length} markers in view` : 'No marker in view');
    Object.assign(this.overlay, { width, height });
    const pen = this.overlay.getContext('2d');
    if (!pen) return;
    Object.assign(pen, { strokeStyle: '#52d68a', lineWidth: width / 200 });
    for (const { corners } of markers) pen.stroke(new Path2D(`M${corners.join(' ')}Z`));
  }
}
