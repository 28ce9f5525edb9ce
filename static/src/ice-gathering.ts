const MAX_GATHER_MS = 3000;
/** For the other interfaces' candidates, once the one that was waited for has come. */
const GRACE_MS = 150;

/**
 * Resolves once the offer holds the candidates that it needs. Without servers it needs none: the daemon learns our
 * address from our first check. Gathering may take long to finish, so the first from the best server is enough.
 */
export function gatherCandidates(peer: RTCPeerConnection, servers: RTCIceServer[]): Promise<void> {
  if (servers.length === 0) return Promise.resolve();
  const wanted = servers.some(({ credential }) => credential) ? ' typ relay' : ' typ srflx';
  return new Promise((resolve) => {
    setTimeout(resolve, MAX_GATHER_MS);
    peer.onicecandidate = ({ candidate }) => {
      if (!candidate) resolve();
      else if (candidate.candidate.includes(wanted)) setTimeout(resolve, GRACE_MS);
    };
  });
}
