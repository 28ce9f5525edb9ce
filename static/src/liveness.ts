import { withTimeout } from './timeout';

/** The daemon sends its state twenty times a second. Silence shows a dead link long before WebRTC admits it. */
const MAX_STATE_GAP_MS = 3000;
/** Without any packet at all for this long the daemon has disengaged, so a new connection loses nothing. */
const MAX_PACKET_GAP_MS = 1100;
const CHECK_PERIOD_MS = 150;
const MAX_STATS_MS = 500;
const QUICK_PROBE_MS = 400;
const SLOW_PROBE_MS = 1500;
const QUICK_PROBES = 50;
const PROBE_TIMEOUT_MS = 4000;

/** Calls `onDead` once the link has fallen silent. Call the result for each state that arrives. */
export function watchLink(peer: RTCPeerConnection, onDead: () => void): () => void {
  let heardAt = performance.now();
  let packets = { bytes: 0, at: heardAt };
  async function check(): Promise<void> {
    const askedAt = performance.now();
    if (askedAt - heardAt > CHECK_PERIOD_MS) {
      const bytes = await bytesReceived(peer);
      // The first count of a silence has nothing to be compared with.
      if (bytes !== packets.bytes || packets.at < heardAt)
        packets = { bytes, at: packets.at < heardAt ? heardAt : askedAt };
    }
    const blackout = askedAt - Math.max(heardAt, packets.at) > MAX_PACKET_GAP_MS && ++quietChecks > 1;
    if (blackout || askedAt - heardAt > MAX_STATE_GAP_MS) onDead();
    else if (peer.signalingState !== 'closed') setTimeout(() => void check(), CHECK_PERIOD_MS);
  }
  // Twice, because after a stall of the page itself the states may only be waiting their turn.
  let quietChecks = 0;
  void check();
  return () => {
    heardAt = performance.now();
    quietChecks = 0;
  };
}

/** Zero if the browser does not tell. Firefox counts only by candidate pair. */
async function bytesReceived(peer: RTCPeerConnection): Promise<number> {
  const report = await withTimeout(MAX_STATS_MS, () => peer.getStats()).catch(() => undefined);
  let bytes = 0;
  report?.forEach((entry: Partial<RTCTransportStats>) => {
    if (entry.type === 'transport' || entry.type === 'candidate-pair') bytes += entry.bytesReceived ?? 0;
  });
  return bytes;
}

/** The tries overlap: one that was sent into an outage waits for TCP to repeat it, which takes a second or more. */
export function untilReachable(): Promise<void> {
  const probes = new Set<AbortController>();
  return new Promise((resolve) => {
    let next: ReturnType<typeof setTimeout> | undefined;
    const probe = (count: number): void => {
      const abort = new AbortController();
      probes.add(abort);
      setTimeout(() => {
        probes.delete(abort);
        abort.abort();
      }, PROBE_TIMEOUT_MS);
      fetch('/signin/icon.svg', { method: 'HEAD', cache: 'no-store', signal: abort.signal }).then(
        () => {
          clearTimeout(next);
          for (const other of probes) other.abort();
          resolve();
        },
        () => undefined,
      );
      next = setTimeout(() => probe(count + 1), count < QUICK_PROBES ? QUICK_PROBE_MS : SLOW_PROBE_MS);
    };
    probe(0);
  });
}
