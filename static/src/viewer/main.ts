import { latinKey } from '../input/keyboard-layout';
import { byId, pluralize, setText } from '../ui/dom';
import { editDataset, type EpisodeEntry, type Listing, NoAnswerError, readDetail, readListing, videoUrl } from './api';
import { EpisodeList, describeFlaws } from './episode-list';
import { Player } from './player';
import { drawPlots } from './plots';
import { Timeline } from './timeline';

const REFRESH_MS = 3000;

const view = byId('episode', HTMLElement);
const message = byId('message', HTMLElement);
const deleteButton = byId('delete', HTMLButtonElement);
const undoButton = byId('undo', HTMLButtonElement);

let listing: Listing | undefined;
let chosen: EpisodeEntry | undefined;
/** The episode that the videos and the timeline are of, which lags behind the choice while it loads. */
let shown: EpisodeEntry | undefined;
let showValues: ((frame: number) => void) | undefined;
/** Changes and refreshes run one after the other, so that an old listing never overtakes a new one. */
let queue = Promise.resolve();
let changes = 0;
/** Whether the message says that teleopd does not answer, which the next answer takes back. */
let isUnanswered = false;

const player = new Player(byId('videos', HTMLElement), showFrame);
const list = new EpisodeList((entry) => void choose(entry).catch(showError));
const timeline = new Timeline(player, (steps) => {
  if (shown) edit(`${shown.id}/subtasks`, { method: 'PUT', body: JSON.stringify(steps) }, 'Saving', 'Subtasks saved');
});

function showMessage(text: string, isProblem = false): void {
  isUnanswered = false;
  setText(message, text);
  message.className = isProblem ? 'warning' : 'muted';
}

function showError(error: unknown): void {
  showMessage(error instanceof Error ? error.message : String(error), true);
  isUnanswered = error instanceof NoAnswerError;
}

function showFrame(): void {
  const { frame, length, playing } = player;
  const seconds = (frames: number): string => (frames / (listing?.fps ?? 1)).toFixed(2);
  view.style.setProperty('--cursor', String((frame + 0.5) / length));
  setText(byId('time', HTMLElement), `${seconds(frame)} of ${seconds(length)} s, frame ${String(frame)}`);
  setText(byId('play-text', HTMLElement), playing ? 'Pause' : 'Play');
  timeline.show(frame);
  showValues?.(frame);
}

async function choose(entry: EpisodeEntry): Promise<void> {
  chosen = entry;
  list.mark(entry.id, true);
  history.replaceState(null, '', `#${String(entry.index)}`);
  // An episode that cannot be read must not leave another's pictures under its name.
  const detail = await readDetail(entry.id).catch((error: unknown) => {
    if (chosen === entry) clear();
    throw error;
  });
  if (chosen !== entry || !listing) return;
  shown = entry;
  showValues = undefined;
  const cameras = detail.cameras.map((camera, at) => ({ ...camera, address: videoUrl(entry.id, at) }));
  player.load(cameras, entry.length, listing.fps);
  timeline.load(detail, listing.mayEdit && listing.holdsSubtasks);
  showValues = drawPlots(byId('plots', HTMLElement), detail, player);
  setText(byId('title', HTMLElement), `Episode ${String(entry.index)}`);
  setText(byId('task', HTMLElement), entry.task);
  setText(byId('quality', HTMLElement), describeFlaws(entry));
  view.hidden = false;
  showFrame();
}

function clear(): void {
  shown = undefined;
  view.hidden = true;
  player.load([], 1, 1);
}

/** With `index`, that episode is loaded anew. Otherwise the chosen one stays, or what has taken its number. */
async function refresh(index?: number): Promise<void> {
  listing = await readListing();
  const { name, version, episodes, fps, mayEdit, deleted, subtasks } = listing;
  const minutes = episodes.reduce((sum, { length }) => sum + length, 0) / fps / 60;
  document.title = `${name}: episodes`;
  setText(byId('name', HTMLElement), name);
  setText(
    byId('summary', HTMLElement),
    `${pluralize(episodes.length, 'episode')}, ${minutes.toFixed(1)} min, LeRobot ${version}${mayEdit ? '' : ', read-only'}`,
  );
  const undone = deleted.length === 1 ? `episode ${String(deleted[0])}` : pluralize(deleted.length, 'episode');
  setText(undoButton, `Undo deleting ${undone}`);
  undoButton.hidden = !mayEdit || !deleted.length;
  deleteButton.hidden = !mayEdit;
  byId('empty', HTMLElement).hidden = episodes.length > 0;
  const known = byId('known-steps', HTMLDataListElement);
  if (known.options.length !== subtasks.length) known.replaceChildren(...subtasks.map((text) => new Option(text)));
  list.show(listing);
  list.mark(chosen?.id, false);

  if (index === undefined && episodes.some(({ id }) => id === chosen?.id)) return;
  const wanted = index ?? chosen?.index ?? Number(location.hash.slice(1));
  const next = episodes.find((entry) => entry.index === wanted) ?? episodes.at(-1);
  if (next) await choose(next);
  else {
    chosen = undefined;
    clear();
  }
}

function edit(path: string, init: RequestInit, doing: string, done: string, thenShow?: number): void {
  changes++;
  showMessage(`${doing}…`);
  queue = queue
    .then(() => editDataset(path, init, (share) => showMessage(`${doing}… ${(100 * share).toFixed(0)} %`)))
    .then(
      async () => {
        await refresh(thenShow);
        if (changes === 1) showMessage(done);
      },
      async (error: unknown) => {
        // The timeline must not go on showing what was not saved.
        await refresh(chosen?.index).catch(() => undefined);
        throw error;
      },
    )
    .catch((error: unknown) => {
      showError(error instanceof NoAnswerError ? `${doing} is not confirmed: ${error.message}` : error);
    })
    .finally(() => changes--);
}

function deleteShown(): void {
  if (!listing?.mayEdit || !shown || changes) return;
  const name = `episode ${String(shown.index)}`;
  edit(shown.id, { method: 'DELETE' }, `Deleting ${name}`, `Deleted ${name}`);
}

function pollListing(): void {
  queue = queue
    .then(async () => {
      if (document.hidden && listing) return;
      await refresh(isUnanswered && !shown ? chosen?.index : undefined);
      if (isUnanswered) showMessage('');
    })
    .catch(showError)
    .finally(() => setTimeout(pollListing, REFRESH_MS));
}

// Space stays unbound: in the console it is the emergency stop, and no habit should say otherwise.
const KEYS: Partial<Record<string, (event: KeyboardEvent) => void>> = {
  k: () => player.toggle(),
  n: () => timeline.add(),
  m: () => timeline.moveNearest(),
  arrowleft: ({ shiftKey }) => player.seek(player.frame - (shiftKey ? 10 : 1)),
  arrowright: ({ shiftKey }) => player.seek(player.frame + (shiftKey ? 10 : 1)),
  arrowup: () => list.step(-1),
  arrowdown: () => list.step(1),
  home: () => player.seek(0),
  end: () => player.seek(player.length),
  delete: ({ repeat }) => {
    if (!repeat) deleteShown();
  },
};

addEventListener('keydown', (event) => {
  const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  const action = KEYS[latinKey(event)];
  if (!action || typing || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(event);
});
addEventListener('beforeunload', (event) => {
  if (changes) event.preventDefault();
});
byId('play', HTMLElement).onclick = () => player.toggle();
byId('back', HTMLElement).onclick = () => player.seek(player.frame - 1);
byId('forth', HTMLElement).onclick = () => player.seek(player.frame + 1);
const speed = byId('speed', HTMLSelectElement);
speed.addEventListener('change', () => {
  player.speed = Number(speed.value);
  speed.blur();
});
deleteButton.addEventListener('click', deleteShown);
undoButton.addEventListener('click', () => {
  if (!changes) edit('undo', { method: 'POST' }, 'Putting it back', 'Put back', listing?.deleted[0]);
});
byId('console', HTMLElement).hidden = !location.pathname.endsWith('/episodes/');
pollListing();
