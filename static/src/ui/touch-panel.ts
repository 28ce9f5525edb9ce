import { deadZone, type InputDevice } from '../input/device';
import type { Info, Jog } from '../protocol';
import { byId, element, setText } from './dom';

const DEAD_ZONE = 0.12;
const DRIVE_SHARE = 0.5;
const ARM_STICKS = ['Move', 'Rise, roll', 'Tip, turn'];
const PARTS = { left: 'Left arm', right: 'Right arm', body: 'Body' };

/** Follows one finger or the mouse for as long as it is down. */
class PointerDrag {
  /** From the middle, in halves of the element's size: right and up. */
  at: [number, number] | undefined;

  constructor(
    readonly root: HTMLElement,
    private readonly onChange: () => void,
  ) {
    const track = ({ clientX, clientY }: PointerEvent): void => {
      const { left, top, width, height } = root.getBoundingClientRect();
      this.at = [(2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height];
      onChange();
    };
    root.onpointerdown = (event) => {
      root.setPointerCapture(event.pointerId);
      track(event);
    };
    root.onpointermove = (event) => {
      if (this.at) track(event);
    };
    root.onlostpointercapture = () => this.release();
    root.oncontextmenu = (event) => event.preventDefault();
  }

  get axes(): [right: number, up: number] {
    return [deadZone(this.at?.[0] ?? 0, DEAD_ZONE), deadZone(this.at?.[1] ?? 0, DEAD_ZONE)];
  }

  release(): void {
    this.at = undefined;
    this.onChange();
  }
}

/** Three sticks and two buttons on the screen, for one part of the robot at a time. */
export class TouchPanel implements InputDevice {
  private readonly part = element('select', '');
  private readonly sticks = ARM_STICKS.map((label) => {
    const [knob, caption] = [element('div', 'knob'), element('span', '', label)];
    const held: PointerDrag = new PointerDrag(element('div', 'pad', knob), () => {
      knob.style.translate = `${90 * held.axes[0]}% ${-90 * held.axes[1]}%`;
    });
    return { held, caption, root: element('div', 'stick', held.root, caption) };
  });
  private readonly open = new PointerDrag(element('button', '', 'Open'), () => undefined);
  private readonly close = new PointerDrag(element('button', '', 'Grip'), () => undefined);

  /** Their captions; empty for one that the robot has no use for. */
  private bodySticks: string[] = [];

  constructor() {
    this.part.ariaLabel = 'Part to move';
    this.part.onchange = () => {
      this.part.blur();
      this.relabel();
    };
    byId('touch', HTMLElement).append(
      ...this.sticks.map(({ root }) => root),
      element('div', 'column', this.part, this.open.root, this.close.root),
    );
  }

  /** Offers the parts that the robot has. */
  configure({ arms, base, lift, head }: Info): void {
    this.bodySticks = [
      base ? 'Drive' : '',
      [lift && 'Lift', base?.lateral && 'Sideways'].filter(Boolean).join(', '),
      head ? 'Look' : '',
    ];
    const parts = [...arms, ...(this.bodySticks.some(Boolean) ? (['body'] as const) : [])];
    const chosen = this.part.value;
    this.part.replaceChildren(...parts.map((part) => new Option(PARTS[part], part, false, part === chosen)));
    this.part.hidden = parts.length < 2;
    this.relabel();
  }

  private relabel(): void {
    this.release();
    const isBody = this.part.value === 'body';
    const labels = isBody ? this.bodySticks : ARM_STICKS;
    this.sticks.forEach(({ caption, root }, index) => {
      setText(caption, labels[index] ?? '');
      root.hidden = !labels[index];
    });
    for (const { root } of [this.open, this.close]) root.hidden = isBody;
  }

  jog(): Partial<Jog> {
    const [right = 0, forward = 0, roll = 0, up = 0, turn = 0, tip = 0] = this.sticks.flatMap(({ held }) => held.axes);
    if (this.part.value === 'body')
      return {
        base: [DRIVE_SHARE * forward, -right],
        lift: [DRIVE_SHARE * up],
        head: [turn, -tip],
        lateral: [-DRIVE_SHARE * roll],
      };
    const grip = Number(Boolean(this.open.at)) - Number(Boolean(this.close.at));
    return { [this.part.value || 'left']: [forward, -right, up, roll, -tip, -turn, grip] };
  }

  release(): void {
    for (const held of [this.open, this.close, ...this.sticks.map((stick) => stick.held)]) held.release();
  }
}
