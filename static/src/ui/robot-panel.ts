import type { Model } from '../protocol';
import type { RobotView } from '../three/robot-view';
import { byId, element } from './dom';

/** Loads the 3D view beside the video, which does not wait for it. */
export class RobotPanel {
  private view: RobotView | undefined;
  private loaded = '';

  async load(model: Model, zoom = 1): Promise<void> {
    if (JSON.stringify(model) === this.loaded) return;
    this.loaded = JSON.stringify(model);
    const panel = byId('robot-view', HTMLElement);
    if (!element('canvas', '').getContext('webgl2')) {
      panel.replaceChildren(element('p', 'muted', 'The 3D view needs WebGL, which is off in this browser.'));
      return;
    }
    const canvas = element('canvas', '');
    panel.replaceChildren(canvas);
    this.view = new (await import('../three/robot-view')).RobotView(canvas, model, zoom);
  }

  show(state: Parameters<RobotView['show']>[0]): void {
    this.view?.show(state);
  }
}
