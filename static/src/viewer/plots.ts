import { element, setText } from '../ui/dom';
import type { EpisodeDetail, Group } from './api';
import type { Player } from './player';
import { followDrag } from './drag';

const SVG = 'http://www.w3.org/2000/svg';
const COLOURS = ['#ff7b72', '#52d68a', '#5aaeff', '#ffcf5c', '#d2a8ff', '#56d4dd', '#ffa04d', '#f78fc2'];
const KINDS = ['state', 'action'] as const;
/** A longer episode is drawn from each column's extremes, so that no spike is lost. */
const MAX_COLUMNS = 600;

/** Where a dimension's state and action stand within a frame's values. */
type Line = Partial<Record<(typeof KINDS)[number], number>>;

/** One plot a group, with the state's and the action's dimensions of one name together. */
function groupLines(detail: EpisodeDetail): Map<string, Map<string, Line>> {
  const plots = new Map<string, Map<string, Line>>();
  const title = (group: Group, part: number): string =>
    group.isPose ? `${group.name} ${part < 3 ? 'position' : 'rotation'}` : group.name;
  let column = 0;
  for (const kind of KINDS) {
    for (const group of detail[kind]) {
      group.parts.forEach((part, at) => {
        const lines = plots.get(title(group, at)) ?? new Map<string, Line>();
        plots.set(title(group, at), lines.set(part, { ...lines.get(part), [kind]: column++ }));
      });
    }
  }
  return plots;
}

function svgPath(values: number[], low: number, high: number): string {
  const stride = Math.ceil(values.length / MAX_COLUMNS);
  const points: string[] = [];
  for (let frame = 0; frame < values.length; frame += stride) {
    const column = values.slice(frame, frame + stride).filter(Number.isFinite);
    if (!column.length) continue;
    for (const value of new Set([Math.min(...column), Math.max(...column)])) {
      points.push(`${String(frame + stride / 2)} ${(94 - (88 * (value - low)) / (high - low)).toFixed(1)}`);
    }
  }
  return points.length ? `M${points.join('L')}` : '';
}

function formatValue(value: number): string {
  return value.toFixed(Math.abs(value) < 10 ? 3 : 1).replace(/^-(?=0\.0+$)/, '');
}

/** Draws state against action, and returns what shows a frame's values. */
export function drawPlots(container: HTMLElement, detail: EpisodeDetail, player: Player): (frame: number) => void {
  const { length } = player;
  const width = detail.values.length / length;
  const value = (frame: number, column: number): number => detail.values[frame * width + column] ?? NaN;
  const series = (column: number): number[] => Array.from({ length }, (_, frame) => value(frame, column));
  const readouts: ((frame: number) => void)[] = [];

  const figures = [...groupLines(detail)].map(([title, lines]) => {
    const finite = [...lines.values()].flatMap((line) => Object.values(line).flatMap(series)).filter(Number.isFinite);
    let low = finite.reduce((a, b) => Math.min(a, b), finite.at(0) ?? 0);
    let high = finite.reduce((a, b) => Math.max(a, b), low);
    const range = element('small', 'muted', `${formatValue(low)} to ${formatValue(high)}`);
    // Or noise would fill the plot of a part that stands still.
    if (high - low < 0.01) [low, high] = [low - 0.005, high + 0.005];

    const picture = document.createElementNS(SVG, 'svg');
    picture.setAttribute('viewBox', `0 0 ${String(length)} 100`);
    picture.setAttribute('preserveAspectRatio', 'none');
    const legend = element('p', 'legend');
    [...lines].forEach(([part, line], at) => {
      const readout = legend.appendChild(element('span', ''));
      readout.style.color = COLOURS[at % COLOURS.length] ?? '';
      for (const [kind, column] of Object.entries(line)) {
        const path = picture.appendChild(document.createElementNS(SVG, 'path'));
        path.setAttribute('d', svgPath(series(column), low, high));
        path.classList.add(kind);
        path.style.color = readout.style.color;
      }
      readouts.push((frame) => {
        const values = Object.values(line).map((column) => formatValue(value(frame, column)));
        setText(readout, `${part} ${values.join(' → ')}`);
      });
    });

    const track = element('div', 'track', picture);
    track.onpointerdown = (event) => followDrag(track, event, length, (frame) => player.seek(frame));

    const heading = element('div', 'row', element('h3', '', title), range);
    return element('figure', 'plot panel', heading, track, legend);
  });
  container.replaceChildren(...figures);
  return (frame) => {
    for (const show of readouts) show(frame);
  };
}
