// Between the calibration dialog and its worker.
import type { FrameInfo, Point } from '../tracking/detection';
import type { Solution } from './solve';
import type { Progress, ViewStatus } from './views';

export type Request = 'solve' | 'restart';

export type Report =
  | ({ type: 'frame'; verdict: ViewStatus; points: Point[]; progress: Progress } & FrameInfo)
  | { type: 'solving' }
  | { type: 'solved'; solution: Solution; width: number; height: number };
