import { gatherCandidates } from './ice-gathering';
import { untilReachable, watchLink } from './liveness';
import type { Command, Info, Input, Request, SeatCommand, State } from './protocol';
import { withTimeout } from './timeout';

const RETRY_MS = 1500;
/** For each step that the browser takes by itself. */
const MAX_BROWSER_STEP_MS = 5000;
/** For each step that crosses the network. The daemon gives up on an offer a second sooner. */
const MAX_NETWORK_STEP_MS = 11_000;
/** A page that is reloaded may find its old self in the seat, which it takes as soon as that has gone. */
const SEAT_RECLAIM_MS = 2000;

export interface LinkListener {
  onInfo(info: Info): void;
  onTrack(index: number, receiver: RTCRtpReceiver): void;
  onState(state: State): void;
  onText(text: string): void;
  onDown(reason: string): void;
}

type Channels = Record<'control' | 'state' | 'seat' | 'input' | 'pedal', RTCDataChannel>;

/** The round trip in milliseconds, and the video packets that came and that were lost since the start. */
export interface LinkStats {
  roundTripMs: number;
  received: number;
  lost: number;
}

/** The connection to the daemon. It is made again whenever it ends, and the daemon then starts it disengaged. */
export class Link {
  private channels: Channels | undefined;
  private peer: RTCPeerConnection | undefined;
  private retryNow: (() => void) | undefined;
  /** When the newest offer that came to nothing was made. It may keep the seat until the daemon gives up on it. */
  private failedOfferAt = -Infinity;

  constructor(private readonly listener: LinkListener) {}

  async run(): Promise<never> {
    for (;;) {
      const triedAt = performance.now();
      const leave = (): void => this.peer?.close();
      addEventListener('pagehide', leave);
      const reason = await this.connect().catch((error: unknown) =>
        error instanceof ConnectError ? error.message : `The page cannot connect (${String(error)}). Trying again.`,
      );
      removeEventListener('pagehide', leave);
      this.channels = undefined;
      leave();
      this.peer = undefined;
      this.listener.onDown(reason);
      await new Promise<void>((resolve) => {
        this.retryNow = resolve;
        setTimeout(resolve, triedAt + RETRY_MS - performance.now());
      });
      await untilReachable();
    }
  }

  /** For how long from now an earlier connection of this page may still hold the seat. */
  get claimMs(): number {
    return SEAT_RECLAIM_MS + Math.max(0, this.failedOfferAt + MAX_NETWORK_STEP_MS - performance.now());
  }

  /** Cuts short the wait before the next try. */
  start(): void {
    this.retryNow?.();
  }

  command(command: Command): void {
    this.post('control', command);
  }

  request(request: Request): void {
    this.post('control', request);
  }

  seat(command: SeatCommand): void {
    this.post('seat', command);
  }

  send(input: Input): void {
    this.post('input', input);
  }

  pedals(values: number[]): void {
    this.post('pedal', values);
  }

  async stats(): Promise<LinkStats> {
    const total = { roundTripMs: 0, received: 0, lost: 0 };
    (await this.peer?.getStats())?.forEach((entry: Partial<RTCIceCandidatePairStats & RTCInboundRtpStreamStats>) => {
      if (entry.nominated) total.roundTripMs = 1000 * (entry.currentRoundTripTime ?? 0);
      if (entry.type !== 'inbound-rtp') return;
      total.received += entry.packetsReceived ?? 0;
      total.lost += entry.packetsLost ?? 0;
    });
    return total;
  }

  /** A stream's message that cannot leave at once is dropped: it would be stale by the time it could. */
  private post(label: keyof Channels, message: unknown): void {
    const channel = this.channels?.[label];
    if (channel?.readyState === 'open' && (channel.maxRetransmits === null || channel.bufferedAmount < 8192))
      channel.send(JSON.stringify(message));
  }

  /** Resolves with the reason once the connection has ended. No step waits without a limit. */
  private async connect(): Promise<string> {
    if (typeof RTCPeerConnection === 'undefined')
      throw new ConnectError('This browser lacks WebRTC, or has it turned off. Use another browser.');
    const info = await request<Info>('/info');
    this.listener.onInfo(info);
    const peer = (this.peer = new RTCPeerConnection({ bundlePolicy: 'max-bundle', iceServers: info.iceServers }));
    const transceivers = info.cameras.map(() => peer.addTransceiver('video', { direction: 'recvonly' }));
    const channels = (this.channels = {
      control: peer.createDataChannel('control'),
      state: peer.createDataChannel('state', { maxRetransmits: 0 }),
      seat: peer.createDataChannel('seat'),
      input: peer.createDataChannel('input', { ordered: false, maxRetransmits: 0 }),
      // In order, because pedal messages have no time stamps.
      pedal: peer.createDataChannel('pedal', { maxRetransmits: 0 }),
    });
    channels.control.onmessage = ({ data }: MessageEvent<string>) => this.listener.onText(JSON.parse(data) as string);
    const gathered = gatherCandidates(peer, info.iceServers);
    await browserStep('make its offer', async () => peer.setLocalDescription(await peer.createOffer()));
    await gathered;
    const offeredAt = performance.now();
    try {
      const offer = { type: 'offer', sdp: peer.localDescription?.sdp, watch: true };
      const answer = await request<RTCSessionDescriptionInit>('/offer', offer);
      await browserStep("take the daemon's answer", () => peer.setRemoteDescription(answer));
      transceivers.forEach(({ receiver }, index) => this.listener.onTrack(index, receiver));
      return await this.receiveStates(peer, channels);
    } catch (error) {
      this.failedOfferAt = offeredAt;
      throw error;
    }
  }

  /** The link counts as made only once every channel is open, since the page could otherwise drive but not stop. */
  private receiveStates(peer: RTCPeerConnection, channels: Channels): Promise<string> {
    return new Promise((end, fail) => {
      const lost = (): void => end('The link was lost, so the robot has stopped. Trying again.');
      let heard: (() => void) | undefined;
      const blocked = setTimeout(
        () => fail(new ConnectError('The daemon answers, but video and control cannot get through. Is UDP blocked?')),
        MAX_NETWORK_STEP_MS,
      );
      const all = Object.values(channels);
      for (const channel of all) channel.onclose = lost;
      channels.state.onmessage = ({ data }: MessageEvent<string>) => {
        if (all.some(({ readyState }) => readyState !== 'open')) return;
        clearTimeout(blocked);
        (heard ??= watchLink(peer, lost))();
        this.listener.onState(JSON.parse(data) as State);
      };
    });
  }
}

/** Its message is for the operator. */
class ConnectError extends Error {}

async function browserStep(what: string, step: () => Promise<void>): Promise<void> {
  await withTimeout(MAX_BROWSER_STEP_MS, step).catch((error: unknown) => {
    const cause = error instanceof Error ? error.message : String(error);
    throw new ConnectError(`The browser could not ${what}: ${cause}. Trying again.`);
  });
}

function request<T>(path: string, body?: unknown): Promise<T> {
  const post = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  return withTimeout(MAX_NETWORK_STEP_MS, async (signal) => {
    const response = await fetch(path, { ...post, signal });
    if (response.status === 401) location.assign('/signin');
    if (!response.ok) throw new ConnectError(await response.text());
    return (await response.json()) as T;
  }).catch((error: unknown) => {
    throw error instanceof ConnectError ? error : new ConnectError('The daemon does not answer. Trying again.');
  });
}
