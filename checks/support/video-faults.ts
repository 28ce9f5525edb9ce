/**
 * Runs in a page before its scripts. While `video` is 'frozen', frames are lost. While it is 'late', they fall behind,
 * but so gradually that the picture never freezes. `videoLagMs` is how late the last frame was.
 */
export function interceptVideo() {
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(settings) {
      super({ ...settings, encodedInsertableStreams: true });
      this.addEventListener('track', async ({ receiver }) => {
        const { readable, writable } = receiver['createEncodedStreams']();
        const decoder = writable.getWriter();
        let [liveAt, earlier] = [performance.now(), Promise.resolve()];
        for await (const frame of readable) {
          if (window['video'] === 'frozen') continue;
          if (window['video'] !== 'late') liveAt = performance.now();
          const lagMs = Math.min(1.5 * (performance.now() - liveAt), 1500);
          const due = new Promise((resolve) => setTimeout(resolve, lagMs));
          earlier = Promise.all([earlier, due]).then(() => {
            window['videoLagMs'] = lagMs;
            return decoder.write(frame);
          });
        }
      });
    }
  };
}
