import { gather } from './gather';
import { untilReachable, watchLink } from './liveness';
import type { Command, Info, Input, Request, SeatCommand, State } from './protocol';

const RETRY_MS = 1500;
const CONNECT_MS = 11_000;

export interface LinkListener {
  onInfo(info: Info): void;
  onTrack(index: number, track: MediaStreamTrack): void;
  onState(state: State): void;
  onText(text: string): void;
  onDown(reason: string): void;
}

type Channels = Record<'control' | 'seat' | 'input' | 'pedal', RTCDataChannel>;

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

  constructor(private readonly listener: LinkListener) {}

  async run(): Promise<never> {
    for (;;) {
      const peer = new RTCPeerConnection({ bundlePolicy: 'max-bundle' });
      this.peer = peer;
      const triedAt = performance.now();
      const leave = (): void => peer.close();
      addEventListener('pagehide', leave);
      const reason = await this.connect(peer).catch((error: unknown) =>
        error instanceof Refused ? error.message : 'The daemon does not answer. Trying again.',
      );
      removeEventListener('pagehide', leave);
      this.channels = undefined;
      peer.close();
      this.listener.onDown(reason);
      await new Promise<void>((resolve) => {
        this.retryNow = resolve;
        setTimeout(resolve, triedAt + RETRY_MS - performance.now());
      });
      await untilReachable();
    }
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

  /** Goes by both ways, so that it works without the seat and with a failing link. True if the daemon confirmed it. */
  async emergencyStop(): Promise<boolean> {
    this.command('emergency_stop');
    return fetch('/estop', { method: 'POST', keepalive: true, signal: AbortSignal.timeout(2000) }).then(
      (response) => response.ok,
      () => false,
    );
  }

  /** A stream's message that cannot leave at once is dropped: it would be stale by the time it could. */
  private post(label: keyof Channels, message: unknown): void {
    const channel = this.channels?.[label];
    if (channel?.readyState === 'open' && (channel.maxRetransmits === null || channel.bufferedAmount < 8192))
      channel.send(JSON.stringify(message));
  }

  /** Resolves with the reason once the connection has ended. */
  private async connect(peer: RTCPeerConnection): Promise<string> {
    const info = await request<Info>('/info');
    this.listener.onInfo(info);
    peer.setConfiguration({ ...peer.getConfiguration(), iceServers: info.iceServers });
    const transceivers = info.cameras.map(() => peer.addTransceiver('video', { direction: 'recvonly' }));
    const control = peer.createDataChannel('control');
    const state = peer.createDataChannel('state', { maxRetransmits: 0 });
    this.channels = {
      control,
      seat: peer.createDataChannel('seat'),
      input: peer.createDataChannel('input', { ordered: false, maxRetransmits: 0 }),
      // In order, because pedal messages have no time stamps.
      pedal: peer.createDataChannel('pedal', { maxRetransmits: 0 }),
    };
    const gathered = gather(peer, info.iceServers);
    await peer.setLocalDescription();
    await gathered;
    await peer.setRemoteDescription(
      await request<RTCSessionDescriptionInit>('/offer', {
        type: 'offer',
        sdp: peer.localDescription?.sdp,
        watch: true,
      }),
    );
    transceivers.forEach(({ receiver }, index) => this.listener.onTrack(index, receiver.track));
    return new Promise((end) => {
      const lost = (): void => end('The link was lost, so the robot has stopped. Trying again.');
      let heard: (() => void) | undefined;
      const blocked = setTimeout(
        () => end('The daemon answers, but video and control cannot get through. Is UDP blocked?'),
        CONNECT_MS,
      );
      control.onmessage = ({ data }: MessageEvent<string>) => this.listener.onText(JSON.parse(data) as string);
      control.onclose = lost;
      state.onmessage = ({ data }: MessageEvent<string>) => {
        clearTimeout(blocked);
        (heard ??= watchLink(peer, lost))();
        this.listener.onState(JSON.parse(data) as State);
      };
    });
  }
}

class Refused extends Error {}

async function request<T>(path: string, body?: unknown): Promise<T> {
  const post = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(path, { ...post, signal: AbortSignal.timeout(CONNECT_MS) });
  if (response.status === 401) location.assign('/signin');
  if (!response.ok) throw new Refused(await response.text());
  return (await response.json()) as T;
}
