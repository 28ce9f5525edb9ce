import type { Command, Info, Input, State } from './protocol';

const RETRY_MS = 1500;
const CONNECT_MS = 11_000;
/** The daemon sends its state twenty times a second. Silence shows a dead link long before WebRTC admits it. */
const SILENCE_MS = 3000;

export interface LinkListener {
  onInfo(info: Info): void;
  onTrack(index: number, track: MediaStreamTrack): void;
  onState(state: State): void;
  onText(text: string): void;
  onDown(reason: string): void;
}

interface Channels {
  control: RTCDataChannel;
  input: RTCDataChannel;
}

/** The connection to the daemon. It is made again whenever it ends, and the daemon then starts it disengaged. */
export class Link {
  private channels: Channels | undefined;
  private retryNow: (() => void) | undefined;

  constructor(private readonly listener: LinkListener) {}

  async run(): Promise<never> {
    for (;;) {
      const peer = new RTCPeerConnection({ bundlePolicy: 'max-bundle' });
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
        setTimeout(resolve, RETRY_MS);
      });
    }
  }

  /** Cuts short the wait before the next try. */
  start(): void {
    this.retryNow?.();
  }

  command(command: Command): void {
    if (this.channels?.control.readyState === 'open') this.channels.control.send(JSON.stringify(command));
  }

  /** Input that cannot leave at once is dropped: it would be stale by the time it could. */
  send(input: Input): void {
    const channel = this.channels?.input;
    if (channel?.readyState === 'open' && channel.bufferedAmount < 8192) channel.send(JSON.stringify(input));
  }

  /** Goes by both ways, so that it works without the seat and with a failing link. True if the daemon confirmed it. */
  async emergencyStop(): Promise<boolean> {
    this.command('emergency_stop');
    return fetch('/estop', { method: 'POST', keepalive: true, signal: AbortSignal.timeout(2000) }).then(
      (response) => response.ok,
      () => false,
    );
  }

  /** Resolves with the reason once the connection has ended. */
  private async connect(peer: RTCPeerConnection): Promise<string> {
    const info = await request<Info>('/info');
    this.listener.onInfo(info);
    const transceivers = info.cameras.map(() => peer.addTransceiver('video', { direction: 'recvonly' }));
    const control = peer.createDataChannel('control');
    const state = peer.createDataChannel('state');
    this.channels = { control, input: peer.createDataChannel('input', { ordered: false, maxRetransmits: 0 }) };
    // The offer needs no candidates: the daemon learns our address from our first check.
    const offer = await peer.createOffer();
    await peer.setLocalDescription(offer);
    await peer.setRemoteDescription(await request<RTCSessionDescriptionInit>('/offer', offer));
    transceivers.forEach(({ receiver }, index) => {
      receiver.jitterBufferTarget = 0;
      this.listener.onTrack(index, receiver.track);
    });
    return new Promise((end) => {
      const lost = (): void => end('The link was lost, so the robot has stopped. Trying again.');
      let silence = setTimeout(
        () => end('The daemon answers, but video and control cannot get through. Is UDP blocked?'),
        CONNECT_MS,
      );
      control.onmessage = ({ data }: MessageEvent<string>) => this.listener.onText(JSON.parse(data) as string);
      control.onclose = lost;
      state.onmessage = ({ data }: MessageEvent<string>) => {
        clearTimeout(silence);
        silence = setTimeout(lost, SILENCE_MS);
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
