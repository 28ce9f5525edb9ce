import { angleBetween, type Vector } from '../geometry';
import { bounds, centre, distance, type Point } from '../tracking/detection';
import type { Size } from '../tracking/opencv';
import type { BoardView } from './board';

export const GRID = { columns: 6, rows: 4 };
export const TARGET_PROGRESS = { views: 12, coverage: 0.75, tilt: 40 };
/** More would only make the solving slow. */
const MAX_VIEWS = 30;
/** A moving board is blurred, and bent by the rolling shutter. Both are shares of the picture's width. */
const MAX_STILL_SHIFT = 0.002;
const MIN_NEW_SHIFT = 0.08;
const MIN_NEW_TILT_DEGREES = 12;
const MIN_STILL_SECONDS = 0.2;

export type ViewStatus = 'absent' | 'moving' | 'known' | 'taken';

export interface Progress {
  views: number;
  /** For each cell of the grid, row by row, whether a corner was seen in it. */
  covered: boolean[];
  coverage: number;
  /** The widest angle between two views of the board, in degrees. */
  tilt: number;
}

/** Keeps a view whenever the board is still and somewhere new. */
export class ViewCollector {
  readonly taken: BoardView[] = [];
  private resting: { view: BoardView; since: number } | undefined;

  constructor(readonly size: Size) {}

  offer(view: BoardView | undefined, time: number): ViewStatus {
    if (!view || !this.resting || travel(this.resting.view, view) > MAX_STILL_SHIFT * this.size.width) {
      this.resting = view && { view, since: time };
    }
    if (!view || !this.resting) return 'absent';
    if (this.taken.some((old) => this.isAlike(old, view))) return 'known';
    if (time - this.resting.since < MIN_STILL_SECONDS) return 'moving';
    this.taken.push(view);
    if (this.taken.length > MAX_VIEWS) this.dropMostRedundant();
    return 'taken';
  }

  progress(views = this.taken): Progress {
    const cells = new Set(views.flatMap(({ points }) => points.map((point) => this.cellOf(point))));
    const covered = Array.from({ length: GRID.columns * GRID.rows }, (_, cell) => cells.has(cell));
    return {
      views: views.length,
      covered,
      coverage: cells.size / covered.length,
      tilt: widestAngle(views.map(({ normal }) => normal)),
    };
  }

  private dropMostRedundant(): void {
    const worthOfRest = this.taken.map((_, index) => {
      const { coverage, tilt } = this.progress(this.taken.toSpliced(index, 1));
      return coverage + tilt / 100;
    });
    this.taken.splice(worthOfRest.indexOf(Math.max(...worthOfRest)), 1);
  }

  private cellOf([x, y]: Point): number {
    return (
      Math.floor((GRID.rows * y) / this.size.height) * GRID.columns + Math.floor((GRID.columns * x) / this.size.width)
    );
  }

  private isAlike(a: BoardView, b: BoardView): boolean {
    const apart = distance(centre(bounds(a.points)), centre(bounds(b.points)));
    return apart < MIN_NEW_SHIFT * this.size.width && angleBetween(a.normal, b.normal) < MIN_NEW_TILT_DEGREES;
  }
}

export function isComplete({ views, coverage, tilt }: Progress): boolean {
  return views >= TARGET_PROGRESS.views && coverage >= TARGET_PROGRESS.coverage && tilt >= TARGET_PROGRESS.tilt;
}

export function widestAngle(normals: Vector[]): number {
  return Math.max(0, ...normals.flatMap((a) => normals.map((b) => angleBetween(a, b))));
}

/** How far the corners that both views show have moved, on average. */
function travel(from: BoardView, to: BoardView): number {
  const moves = to.points.flatMap((point, index) => {
    const before = from.points[from.ids.indexOf(to.ids[index] ?? -1)];
    return before ? [distance(before, point)] : [];
  });
  return moves.length > 0 ? moves.reduce((sum, move) => sum + move) / moves.length : Infinity;
}
