// Collects views of the board, and solves once there are enough or when it is asked to.
import { serveFrames } from '../tracking/frame-worker';
import { BoardDetector } from './board';
import type { Report, Request } from './messages';
import { solve } from './solve';
import { isComplete, ViewCollector } from './views';

serveFrames<Request>((cv, post: (report: Report) => void) => {
  const detector = new BoardDetector(cv);
  let views = new ViewCollector({ width: 0, height: 0 });
  let finished = false;

  function finish(): void {
    post({ type: 'solving' });
    const solution = solve(cv, views);
    finished = !('refusal' in solution);
    post({ type: 'solved', solution, ...views.size });
  }

  return {
    onRequest(request) {
      if (request === 'solve') {
        finish();
      } else {
        views = new ViewCollector(views.size);
        finished = false;
      }
    },
    onFrame(image, info) {
      if (finished) return;
      if (views.size.width !== info.width || views.size.height !== info.height)
        views = new ViewCollector({ width: info.width, height: info.height });
      const view = detector.find(image);
      const verdict = views.offer(view, info.time);
      const progress = views.progress();
      post({ type: 'frame', ...info, verdict, points: view?.points ?? [], progress });
      if (verdict === 'taken' && isComplete(progress)) finish();
    },
  };
});
