import type { Calibration } from '../calibration/calibration';
import { loadCalibration } from '../calibration/store';
import type { Handles, Input, State } from '../protocol';
import { TrackingAdvisor } from '../tracking/advice';
import type { Detection } from '../tracking/detection';
import { FrameWorker } from '../tracking/frame-worker';
import { defaultIntrinsics, handMessage } from '../tracking/intrinsics';
import { Webcam } from '../tracking/webcam';
import { CalibrationDialog } from './calibration-dialog';
import { byId, setText } from './dom';
import { drawHandles } from './overlay';

export interface WebcamPanelListener {
  send(hand: Input & { type: 'hand' }): void;
  stopRobot(): void;
}

/** Starts and stops the webcam, sends what it sees, and shows it. */
export class WebcamPanel {
  private state: State | undefined;

  private readonly button = byId('webcam', HTMLButtonElement);
  private readonly choice = byId('webcams', HTMLSelectElement);
  private readonly overlay = byId('overlay', HTMLCanvasElement);
  private readonly video = byId('preview-video', HTMLVideoElement);
  private readonly dialog = new CalibrationDialog(() => (this.calibration = undefined));
  private ids: Handles = { left: [], right: [], span: 1 };
  private running: { webcam: Webcam; detector: FrameWorker<Handles, Detection>; advisor: TrackingAdvisor } | undefined;
  private calibration: { width: number; height: number; kept: Calibration | undefined } | undefined;

  constructor(private readonly listener: WebcamPanelListener) {
    this.button.onclick = () => (this.running ? this.stop('The webcam is off.') : void this.start());
    this.choice.onchange = () => void this.start(this.choice.value);
    byId('calibrate', HTMLElement).onclick = () => void this.calibrate();
    if ('mediaDevices' in navigator) navigator.mediaDevices.ondevicechange = () => void this.listWebcams();
  }

  set handles(handles: Handles) {
    this.ids = handles;
    this.running?.detector.request(handles);
  }

  get needsCalibration(): boolean {
    return this.calibration !== undefined && !this.calibration.kept;
  }

  showState(state: State | undefined): void {
    this.state = state;
  }

  private async start(chosen?: string): Promise<void> {
    if (this.button.disabled) return;
    this.stop('Starting the webcam');
    this.button.disabled = true;
    try {
      const webcam = await Webcam.open(
        this.video,
        {
          onFrame: (frame, time) => this.route(frame, time),
          onUnplugged: () => this.stop('The webcam was unplugged.'),
        },
        chosen,
      );
      const detector = new FrameWorker<Handles, Detection>(
        '/tracking/detector.worker.js',
        (detection) => this.show(detection),
        () => this.stop('The marker detector failed. Start the webcam again.'),
      );
      detector.request(this.ids);
      this.running = { webcam, detector, advisor: new TrackingAdvisor() };
      setText(this.button, 'Stop webcam');
    } catch (error) {
      this.stop(Webcam.explain(error));
    }
    this.button.disabled = false;
    await this.listWebcams();
  }

  private stop(reason: string): void {
    this.dialog.close();
    this.running?.webcam.close();
    this.running?.detector.close();
    this.running = undefined;
    this.calibration = undefined;
    this.video.srcObject = null;
    this.overlay.width = 0;
    setText(this.button, 'Start webcam');
    this.showStatus(reason, false, '');
  }

  /** The dialog covers the robot's video, so the robot stops first. */
  private async calibrate(): Promise<void> {
    this.listener.stopRobot();
    if (!this.running) await this.start();
    if (this.running) this.dialog.open(this.running.webcam, this.video);
  }

  private async listWebcams(): Promise<void> {
    const current = this.running?.webcam.id;
    const webcams = await Webcam.list();
    this.choice.replaceChildren(
      ...webcams.map(({ label, deviceId }) => new Option(label, deviceId, false, deviceId === current)),
    );
    this.choice.hidden = webcams.length < 2;
  }

  private route(frame: VideoFrame, time: number): void {
    const worker = this.dialog.frames ?? this.running?.detector;
    if (worker) worker.offer(frame, time);
    else frame.close();
  }

  private show(detection: Detection): void {
    if (!this.running) return;
    const { webcam, advisor } = this.running;
    const { time, width, height, markers } = detection;
    if (this.calibration?.width !== width || this.calibration.height !== height) {
      this.calibration = { width, height, kept: loadCalibration({ camera: webcam.name, width, height }) };
    }
    const lens = this.calibration.kept ?? defaultIntrinsics(width, height);
    this.listener.send({ type: 'hand', t: time, data: handMessage(lens, markers) });

    drawHandles(this.overlay, detection, this.ids, this.state?.hands ?? {}, lens);
    advisor.add(detection);
    const advice = advisor.advice(this.calibration.kept !== undefined);
    const rate =
      advisor.fps === undefined ? '' : `${advisor.fps.toFixed(0)} fps · ${advisor.workMs?.toFixed(0) ?? ''} ms`;
    this.showStatus(advice ?? 'Tracking is good.', advice !== undefined, rate);
  }

  private showStatus(text: string, poor: boolean, rate: string): void {
    const advice = byId('advice', HTMLElement);
    setText(advice, text);
    advice.dataset.poor = String(poor);
    setText(byId('tracking-rate', HTMLElement), rate);
  }
}
