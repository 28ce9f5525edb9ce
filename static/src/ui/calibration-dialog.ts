import { type Calibration, type CameraMode, CalibrationError } from '../calibration/calibration';
import { decode, importCalibration } from '../calibration/import';
import type { Report, Request } from '../calibration/messages';
import { loadCalibration, saveCalibration } from '../calibration/store';
import { type Progress, type ViewStatus, TARGET_PROGRESS } from '../calibration/views';
import { FrameWorker } from '../tracking/frame-worker';
import type { Webcam } from '../tracking/webcam';
import { byId, element, setText } from './dom';
import { drawBoard } from './overlay';
import { Gauge } from './widgets';

const MAX_FILE_BYTES = 1 << 20;
/** Long enough to read a refusal before the running guidance takes its place. */
const REFUSAL_SHOWN_MS = 8000;

/** Guides the operator through a calibration, and imports and exports one. */
export class CalibrationDialog {
  private readonly dialog = byId('calibration', HTMLDialogElement);
  private readonly video = byId('board-video', HTMLVideoElement);
  private readonly advice = byId('calibration-advice', HTMLElement);
  private readonly gauges = { views: new Gauge('Views'), coverage: new Gauge('Coverage'), tilt: new Gauge('Tilt') };
  private worker: FrameWorker<Request, Report> | undefined;
  private mode: CameraMode = { camera: '', width: 0, height: 0 };
  private quietUntil = 0;

  constructor(onClosed: () => void) {
    const file = byId('import-file', HTMLInputElement);
    byId('calibration-progress', HTMLElement).append(...Object.values(this.gauges).map(({ root }) => root));
    byId('solve', HTMLElement).onclick = () => this.worker?.request('solve');
    byId('restart', HTMLElement).onclick = () => {
      this.quietUntil = 0;
      this.worker?.request('restart');
    };
    byId('import', HTMLElement).onclick = () => file.click();
    byId('export', HTMLElement).onclick = () => this.export();
    file.onchange = () => void this.import(file.files?.[0]).finally(() => (file.value = ''));
    this.dialog.onclose = () => {
      this.worker?.close();
      this.worker = undefined;
      this.video.srcObject = null;
      onClosed();
    };
  }

  /** While it is open, the webcam's frames go here instead of to the robot. */
  get frames(): FrameWorker<Request, Report> | undefined {
    return this.worker;
  }

  open(webcam: Webcam, { videoWidth, videoHeight }: HTMLVideoElement): void {
    this.mode = { camera: webcam.name, width: videoWidth, height: videoHeight };
    this.worker ??= new FrameWorker(
      '/calibration/calibration.worker.js',
      (report) => this.show(report),
      () => this.showStatus('The calibration failed. Close this and try again.', 'poor', Infinity),
    );
    this.video.srcObject = webcam.stream;
    this.showStatus('Starting', 'plain', 0);
    this.showSaved();
    this.dialog.show();
  }

  close(): void {
    this.dialog.close();
  }

  private show(report: Report): void {
    if (report.type === 'solving') {
      this.showStatus('Solving', 'plain', Infinity);
    } else if (report.type === 'frame') {
      const { views, coverage, tilt, covered } = report.progress;
      drawBoard(byId('board-overlay', HTMLCanvasElement), report, report.points, covered);
      this.gauges.views.show(Math.min(1, views / TARGET_PROGRESS.views), `${views} of ${TARGET_PROGRESS.views}`);
      this.gauges.coverage.show(Math.min(1, coverage / TARGET_PROGRESS.coverage), `${Math.round(100 * coverage)} %`);
      this.gauges.tilt.show(Math.min(1, tilt / TARGET_PROGRESS.tilt), `${Math.round(tilt)}°`);
      if (performance.now() > this.quietUntil) this.showStatus(guidance(report.verdict, report.progress), 'plain', 0);
    } else if ('refusal' in report.solution) {
      this.showStatus(report.solution.refusal, 'poor', REFUSAL_SHOWN_MS);
    } else {
      const { solution, width, height } = report;
      byId('board-overlay', HTMLCanvasElement).width = 0;
      this.save(
        { version: 1, camera: this.mode.camera, width, height, ...solution },
        `Calibrated, with an error of ${solution.errorPixels.toFixed(2)} pixels.`,
      );
    }
  }

  private async import(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      if (file.size > MAX_FILE_BYTES) throw new CalibrationError('It is over 1 MiB, and so no calibration.');
      const text = decode(new Uint8Array(await file.arrayBuffer()));
      this.save(importCalibration(text, this.mode), `Imported ${file.name}.`);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      this.showStatus(`${file.name} was not imported. ${reason}`, 'poor', 2 * REFUSAL_SHOWN_MS);
    }
  }

  private export(): void {
    const file = new Blob([JSON.stringify(loadCalibration(this.mode), null, 2)], { type: 'application/json' });
    const link = Object.assign(element('a', ''), {
      href: URL.createObjectURL(file),
      download: `calibration-${this.mode.width}x${this.mode.height}.json`,
    });
    link.click();
    URL.revokeObjectURL(link.href);
  }

  private save(calibration: Calibration, news: string): void {
    saveCalibration(calibration);
    this.showStatus(news, 'good', Infinity);
    this.showSaved();
  }

  private showSaved(): void {
    const kept = loadCalibration(this.mode);
    const error = kept?.errorPixels ? `, error ${kept.errorPixels.toFixed(2)} pixels` : '';
    const what = kept ? `focal length ${kept.matrix[0]?.toFixed(1) ?? ''} pixels${error}` : 'not calibrated';
    setText(byId('calibration-kept', HTMLElement), `This webcam at ${this.mode.width}×${this.mode.height}: ${what}.`);
    byId('export', HTMLButtonElement).disabled = !kept;
  }

  private showStatus(text: string, level: 'plain' | 'good' | 'poor', holdMs: number): void {
    setText(this.advice, text);
    this.advice.dataset.level = level;
    this.quietUntil = performance.now() + holdMs;
  }
}

function guidance(verdict: ViewStatus, { coverage, tilt }: Progress): string {
  if (verdict === 'absent') return 'Show the board to the webcam.';
  if (verdict === 'moving') return 'Hold still.';
  if (tilt < TARGET_PROGRESS.tilt) return 'Got it. Now tilt the board another way.';
  return coverage < TARGET_PROGRESS.coverage
    ? 'Got it. Now move the board into a dark part of the grid.'
    : 'Got it. Now move or tilt the board.';
}
