// Addresses are relative: the page lies under /episodes/ in the daemon, and under a secret in `dataset view`.
import { withTimeout } from '../timeout';

export interface EpisodeEntry {
  id: string;
  index: number;
  length: number;
  task: string;
  repeatedFrames: number;
  gaps: number;
}

export interface Listing {
  name: string;
  version: string;
  fps: number;
  mayEdit: boolean;
  holdsSubtasks: boolean;
  /** The numbers that the episodes of the newest deletion had. */
  deleted: number[];
  subtasks: string[];
  episodes: EpisodeEntry[];
}

export interface Step {
  text: string;
  start: number;
}

export interface Group {
  name: string;
  isPose: boolean;
  parts: string[];
}

export interface EpisodeDetail {
  state: Group[];
  action: Group[];
  cameras: { name: string; from: number }[];
  subtasks: Step[];
  interventions: [number, number][];
  /** Frame by frame: the state's dimensions, then the action's. */
  values: Float32Array;
}

interface Job {
  running: boolean;
  done: number;
  total: number;
  problem: string;
}

const JOB_POLL_MS = 100;
/** For the answer to begin, and then for each piece of it, so that a long episode gets through a slow link. */
const MAX_SILENCE_MS = 15_000;

export class NoAnswerError extends Error {}

async function request(path: string, init?: RequestInit): Promise<Response> {
  const abort = new AbortController();
  const inTime = <T>(step: Promise<T>): Promise<T> =>
    withTimeout(MAX_SILENCE_MS, () => step).catch(() => {
      abort.abort();
      throw new NoAnswerError('teleopd does not answer. Is it running?');
    });
  const { ok, body } = await inTime(fetch(`api/${path}`, { ...init, signal: abort.signal }));
  const pieces: BlobPart[] = [];
  for (const reader = body?.getReader(); reader;) {
    const { value } = await inTime(reader.read());
    if (!value) break;
    pieces.push(value);
  }
  const whole = new Response(new Blob(pieces));
  if (!ok) throw new Error((await whole.text()).trim());
  return whole;
}

export async function readListing(): Promise<Listing> {
  return (await (await request('list')).json()) as Listing;
}

export async function readDetail(id: string): Promise<EpisodeDetail> {
  const bytes = await (await request(id)).arrayBuffer();
  const end = 4 + new DataView(bytes).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.slice(4, end))) as Omit<EpisodeDetail, 'values'>;
  return { ...header, values: new Float32Array(bytes.slice(end)) };
}

export function videoUrl(id: string, camera: number): string {
  return `api/${id}/video/${String(camera)}`;
}

/** Resolves once the change is on the disk. */
export async function editDataset(path: string, init: RequestInit, onProgress: (share: number) => void): Promise<void> {
  let job = (await (await request(path, init)).json()) as Job;
  while (job.running) {
    if (job.total) onProgress(job.done / job.total);
    await new Promise((resolve) => setTimeout(resolve, JOB_POLL_MS));
    job = (await (await request('job')).json()) as Job;
  }
  if (job.problem) throw new Error(job.problem);
}
