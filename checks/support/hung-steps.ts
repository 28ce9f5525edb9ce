/**
 * Runs in a page before its scripts: each of these steps (a pattern) hangs once, in this order. `hung` lists those
 * that have. With `hurry`, the page's long timers run ten times as fast until the last has.
 */
export function hangSteps({ steps, hurry }: { steps: string[]; hurry: boolean }) {
  const hung = (window['hung'] = []);
  const isNext = (step: string) => new RegExp(`^${steps[hung.length]}$`).test(step) && hung.push(steps[hung.length]);
  const never = () => new Promise<never>(() => {});
  for (const step of ['createOffer', 'setLocalDescription', 'setRemoteDescription']) {
    const real = RTCPeerConnection.prototype[step];
    RTCPeerConnection.prototype[step] = function (...given) {
      if (step === 'setRemoteDescription' && isNext('ICE')) return Promise.resolve();
      if (step === 'setRemoteDescription' && isNext('channel'))
        Object.defineProperty(window['input'], 'readyState', { value: 'connecting' });
      return isNext(step) ? never() : real.apply(this, given);
    };
  }
  const { fetch, setTimeout } = window;
  window.fetch = async (path, init) => {
    if (isNext(String(path))) return never();
    const response = await fetch(path, init);
    return isNext(`body of ${path}`) ? new Response(new ReadableStream()) : response;
  };
  window.setTimeout = ((handler, ms) =>
    setTimeout(handler, hurry && hung.length < steps.length && ms > 1000 ? ms / 10 : ms)) as typeof setTimeout;
}
