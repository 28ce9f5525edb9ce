/**
 * Runs in a page before its scripts. While `video` is 'frozen', frames are lost. While it is 'late', they fall behind,
 * but so gradually that the picture never freezes.
 */
export function interceptVideo() {
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(settings) {
      super({ ...settings, encodedInsertableStreams: true });
      this.addEventListener('track', async ({ receiver }) => {
        const { readable, writable } = receiver['createEncodedStreams']();
        const decoder = writable.getWriter();
        let [lagMs, earlier] = [0, Promise.resolve()];
        for await (const frame of readable) {
          if (window['video'] === 'frozen') continue;
          lagMs = window['video'] === 'late' ? Math.min(lagMs + 50, 1500) : 0;
          const due = new Promise((resolve) => setTimeout(resolve, lagMs));
          earlier = Promise.all([earlier, due]).then(() => decoder.write(frame));
        }
      });
    }
  };
}
