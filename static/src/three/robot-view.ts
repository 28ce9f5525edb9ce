import {
  Box3,
  BoxGeometry,
  type BufferGeometry,
  ConeGeometry,
  CylinderGeometry,
  DirectionalLight,
  GridHelper,
  Group,
  HemisphereLight,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  PerspectiveCamera,
  Quaternion,
  Scene,
  SphereGeometry,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { type Model, type Pose, SIDES, type State } from '../protocol';

const COLOURS = { left: '#5aaeff', right: '#ffa04d' };
const PREVIEW_COLOUR = '#c79bff';
const PREVIEW_STEPS = 8;
/** The view is laid out for a robot of this height, and shrinks or grows with another. */
const REFERENCE_HEIGHT_METRES = 1.5;
/** Between two pictures. Where the processor draws them, video and tracking need it more. */
const PAUSE_MS = { gpu: 40, software: 400 };
const SHAPES: Record<Model['solids'][number]['shape'], BufferGeometry> = {
  box: new BoxGeometry(),
  cylinder: new CylinderGeometry(0.5, 0.5, 1, 16).rotateX(Math.PI / 2),
  sphere: new SphereGeometry(0.5, 12, 8),
};

/** The robot as it is measured, with each arm's goal and the operator's webcam as wire frames. Dragging turns it. */
export class RobotView {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly eye = new PerspectiveCamera(32, 1, 0.05, 30);
  private readonly joints: { joint: Model['joints'][number]; link: Group }[];
  private readonly marks = SIDES.map((side) => {
    const wire = new MeshBasicMaterial({ color: COLOURS[side], wireframe: true });
    const goal = new Mesh(new ConeGeometry(0.035, 0.1, 4).rotateZ(-Math.PI / 2), wire);
    const webcam = new Mesh(new ConeGeometry(0.06, 0.09, 4).rotateY(Math.PI / 4).rotateX(-Math.PI / 2), wire);
    const solid = new MeshBasicMaterial({ color: PREVIEW_COLOUR });
    const preview = Array.from(
      { length: PREVIEW_STEPS },
      () => new Mesh(new ConeGeometry(0.018, 0.05, 6).rotateZ(-Math.PI / 2), solid),
    );
    return { side, goal, webcam, preview };
  });
  private drawn = '';
  private due = false;
  private readonly pauseMs: number;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    model: Model,
    private readonly zoom = 1,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    const gl = this.renderer.getContext();
    const driver = String(
      gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
    );
    this.pauseMs = /swiftshader|llvmpipe|software|basic render/i.test(driver) ? PAUSE_MS.software : PAUSE_MS.gpu;
    const links = new Map([model.root, ...model.joints.map(({ child }) => child)].map((name) => [name, new Group()]));
    const link = (name: string): Group => links.get(name) ?? new Group();
    this.joints = model.joints.map((joint) => {
      link(joint.parent).add(link(joint.child));
      return { joint, link: link(joint.child) };
    });
    for (const solid of model.solids) {
      const mesh = new Mesh(SHAPES[solid.shape], new MeshLambertMaterial({ color: solid.rgb }));
      mesh.scale.fromArray(solid.size);
      link(solid.link).add(setPose(mesh, solid.pose));
    }
    const [sky, sun] = [new HemisphereLight('white', '#556', 2), new DirectionalLight('white', 1.5)];
    sky.position.set(0, 0, 1);
    sun.position.set(-1, 2, 3);
    for (const { joint, link } of this.joints) setPose(link, joint.origin);
    const { min, max } = new Box3().setFromObject(link(model.root));
    const scale = max.z > min.z ? Math.max(max.z, 1.5 * max.x) / REFERENCE_HEIGHT_METRES : 1;
    const marks = this.marks.flatMap(({ goal, webcam, preview }) => [goal, webcam, ...preview]);
    for (const { side, goal, preview } of this.marks) {
      const [w, x, y, z] = model.toolFromHand[side]?.q ?? [1, 0, 0, 0];
      for (const mark of [goal, ...preview]) mark.geometry.applyQuaternion(new Quaternion(x, y, z, w));
    }
    for (const mark of marks) mark.scale.setScalar(Math.sqrt(scale));
    this.scene.add(
      link(model.root),
      sky,
      sun,
      new GridHelper(3 * scale, 12, '#566072', '#566072').rotateX(Math.PI / 2),
      ...marks,
    );

    // From behind, so that the robot's left is on the left.
    this.eye.up.set(0, 0, 1);
    const isDeskArm = scale < 0.5;
    this.eye.position.set(-1.35, isDeskArm ? -2.4 : -0.3, isDeskArm ? 2 : 2.75).multiplyScalar(scale);
    const orbit = new OrbitControls(this.eye, canvas);
    orbit.target.set(isDeskArm ? 0.4 : 0.2, 0, isDeskArm ? 0.3 : 0.85).multiplyScalar(scale);
    orbit.update();
    orbit.addEventListener('change', () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  show({ joints, arms, policy }: Pick<State, 'joints' | 'arms' | 'policy'>): void {
    // To a millimetre, so that a robot at rest costs nothing.
    const picture = JSON.stringify([joints, arms, policy?.preview], (_, value: unknown) =>
      typeof value === 'number' ? value.toFixed(3) : value,
    );
    if (picture === this.drawn) return;
    this.drawn = picture;
    for (const { joint, link } of this.joints) {
      const value = joint.multiplier * (joints[joint.value] ?? 0) + joint.offset;
      setPose(link, joint.origin)[joint.slides ? 'translateOnAxis' : 'rotateOnAxis'](new Vector3(...joint.axis), value);
    }
    for (const { side, goal, webcam, preview } of this.marks) {
      preview.forEach((mark, step) => setPose(mark, policy?.preview[side]?.[step]));
      setPose(goal, arms[side]?.goal);
      setPose(webcam, arms[side]?.webcam);
    }
    this.redraw();
  }

  private redraw(): void {
    if (this.due) return;
    this.due = true;
    setTimeout(() => {
      this.due = false;
      const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((size) =>
        Math.max(1, Math.round(size * devicePixelRatio)),
      ) as [number, number];
      if (width !== this.canvas.width || height !== this.canvas.height) this.renderer.setSize(width, height, false);
      this.eye.aspect = width / height;
      // A narrow panel still shows both arms.
      this.eye.zoom = this.zoom * Math.min(1, 1.15 * this.eye.aspect);
      this.eye.updateProjectionMatrix();
      this.renderer.render(this.scene, this.eye);
    }, this.pauseMs);
  }
}

function setPose<T extends Object3D>(object: T, pose: Pose | null | undefined): T {
  object.visible = Boolean(pose);
  if (pose) {
    object.position.fromArray(pose.p);
    object.quaternion.set(pose.q[1], pose.q[2], pose.q[3], pose.q[0]);
  }
  return object;
}
