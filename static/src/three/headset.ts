import {
  CanvasTexture,
  Color,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  PlaneGeometry,
  Scene,
  SRGBColorSpace,
  VideoTexture,
  WebGLRenderer,
} from 'three';
import type { VrInput } from '../input/vr';
import type { Screen } from '../ui/cameras';

const SCREEN_DISTANCE_METRES = 2;
const [LARGE, SMALL] = [1.9, 1];

/** Floats the cameras and the status round the operator, until the session ends. */
export async function showInHeadset(
  session: XRSession,
  vr: VrInput,
  screens: Screen[],
  status: () => [mode: string, notice: string],
): Promise<void> {
  const renderer = new WebGLRenderer({ antialias: true });
  renderer.xr.enabled = true;
  renderer.xr.setReferenceSpaceType('local');
  const scene = new Scene();
  scene.background = new Color('#0d1015');

  const panels = screens.map((screen, index) => {
    const width = index === 0 ? LARGE : SMALL;
    const panel = new Mesh(
      new PlaneGeometry(width, (width * (screen.video.videoHeight || 9)) / (screen.video.videoWidth || 16)),
      texturedMaterial(new VideoTexture(screen.video)),
    );
    const angle = index === 0 ? 0 : index % 2 === 1 ? 0.72 : -0.72;
    panel.position.set(
      -SCREEN_DISTANCE_METRES * Math.sin(angle),
      index === 0 ? 0 : 0.25 - 0.6 * Math.floor((index - 1) / 2),
      -SCREEN_DISTANCE_METRES * Math.cos(angle),
    );
    panel.rotation.y = angle;
    return { screen, panel };
  });
  const board = Object.assign(document.createElement('canvas'), { width: 1520, height: 200 });
  const sign = new Mesh(
    new PlaneGeometry(LARGE, (LARGE * board.height) / board.width),
    texturedMaterial(new CanvasTexture(board)),
  );
  sign.position.set(0, -0.7, -SCREEN_DISTANCE_METRES);
  scene.add(sign, ...panels.map(({ panel }) => panel));

  await renderer.xr.setSession(session);
  const space = renderer.xr.getReferenceSpace();
  space?.addEventListener('reset', () => vr.reanchor());
  const eye = new PerspectiveCamera();
  let written = '';
  renderer.setAnimationLoop((_, frame: XRFrame | undefined) => {
    if (frame && space) vr.read(frame, space);
    // A frozen picture must not pass for a live one.
    for (const { screen, panel } of panels) panel.material.color.set(screen.isLive ? 'white' : '#401010');
    const [mode, notice] = status();
    const lines = [screens.every(({ isLive }) => isLive) ? mode : `${mode}: video is frozen`, notice];
    if (lines.join() !== written && sign.material.map) {
      written = lines.join();
      write(board, lines);
      sign.material.map.needsUpdate = true;
    }
    renderer.render(scene, eye);
  });
  session.addEventListener('end', () => {
    renderer.setAnimationLoop(null);
    for (const { material } of [sign, ...panels.map(({ panel }) => panel)]) material.map?.dispose();
    renderer.dispose();
  });
}

function texturedMaterial(map: VideoTexture | CanvasTexture): MeshBasicMaterial {
  map.colorSpace = SRGBColorSpace;
  return new MeshBasicMaterial({ map });
}

function write(board: HTMLCanvasElement, lines: string[]): void {
  const pen = board.getContext('2d');
  if (!pen) return;
  pen.fillStyle = '#171b22';
  pen.fillRect(0, 0, board.width, board.height);
  lines.forEach((line, index) => {
    Object.assign(pen, {
      fillStyle: '#e9edf3',
      textAlign: 'center',
      font: index === 0 ? 'bold 72px sans-serif' : '40px sans-serif',
    });
    pen.fillText(line, board.width / 2, 85 + 80 * index, board.width - 40);
  });
}
