// Told the handles' ids, it answers each frame with a Detection.
import type { Handles } from '../protocol';
import type { Detection } from './detection';
import { serveFrames } from './frame-worker';
import { HandleFinder, stripsFor } from './handle-finder';
import { MarkerDetector } from './marker-detector';
import { blur, brightness } from './picture-quality';

serveFrames<Handles>((cv, post) => {
  const detector = new MarkerDetector(cv);
  let finder: HandleFinder | undefined;
  let lastTime = -Infinity;
  return {
    onRequest(handles) {
      finder = new HandleFinder(detector, handles);
    },
    onFrame(image, info, startedAt) {
      if (!finder) return;
      const markers = finder.follow(image, info.time);
      post({
        ...info,
        markers,
        light: brightness(image),
        blur: blur(image, markers),
        workMs: performance.now() - startedAt,
      } satisfies Detection);
      finder.search(image, info.time, stripsFor(info.time - lastTime));
      lastTime = info.time;
    },
  };
});
