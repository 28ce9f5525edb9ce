import { clamp } from '../geometry';
import type { DeviceListener, DeviceStatus, InputDevice } from '../input/device';
import { GamepadInput } from '../input/gamepad';
import type { Wizard } from '../input/wizard';
import { LeaderArm } from '../input/leader-arm';
import { ATHENA, SO_101 } from '../input/leader-models';
import { Pedals } from '../input/pedals';
import { SpaceMouse } from '../input/space-mouse';
import { VrInput } from '../input/vr';
import { SIDES } from '../protocol';
import type { Screen } from './cameras';
import { runWizard } from './dialogs';
import { byId, element, setText } from './dom';
import { showOnlyWith } from './capabilities';
import { button } from './widgets';

const REFRESH_MS = 100;

export interface DevicesListener extends DeviceListener {
  onProblem(text: string): void;
  screens(): Screen[];
  statusLines(): [string, string];
}

/** A line for each kind of device, with how it is doing and the buttons to connect and calibrate it. */
export class DevicesPanel {
  readonly pedals: Pedals;
  readonly vr: VrInput;
  readonly all: InputDevice[];
  private readonly leaders = SIDES.map((side) => new LeaderArm(side));
  private readonly refreshers: (() => void)[] = [];

  constructor(private readonly listener: DevicesListener) {
    const pedals = (this.pedals = new Pedals(() => listener.onChange()));
    const vr = (this.vr = new VrInput(listener));
    const gamepad = new GamepadInput(listener, (pad, button) => pedals.isPedals(pad, button));
    const spaceMouse = new SpaceMouse();
    this.all = [pedals, gamepad, spaceMouse, ...this.leaders, vr];

    const calibratePedals = (): Promise<void> =>
      this.calibrate('Calibrate the pedals', (wizard) => pedals.calibrate(wizard));
    this.row(
      'Pedals',
      pedals,
      this.connectAction(pedals.board),
      this.action('Calibrate', () => true, calibratePedals),
    );
    this.row('Gamepad', gamepad);
    this.row('SpaceMouse', spaceMouse, this.connectAction(spaceMouse));
    for (const leader of this.leaders) showOnlyWith(this.leaderRow(leader), leader.side);
    this.row(
      'VR',
      vr,
      this.action(
        'Enter VR',
        () => vr.canEnter,
        () => this.enterVr(),
      ),
    );
    setInterval(() => this.refreshers.forEach((refresh) => refresh()), REFRESH_MS);
  }

  get needsCalibration(): boolean {
    return (
      this.leaders.some((leader) => leader.needsCalibration) ||
      (this.pedals.board.values.length > 0 && !this.pedals.pedals())
    );
  }

  private leaderRow(leader: LeaderArm): HTMLElement {
    const scale = Object.assign(element('input', ''), {
      type: 'number',
      min: '0.5',
      max: '4',
      step: '0.5',
      value: '2',
      title: 'Scale of travel',
      ariaLabel: 'Scale of travel',
    });
    scale.onchange = () => {
      scale.valueAsNumber = clamp(scale.valueAsNumber || 2, 0.5, 4);
      leader.setScale(scale.valueAsNumber);
      // A field that keeps the focus would keep the keys.
      scale.blur();
    };
    this.refreshers.push(() => (scale.hidden = !leader.status.connected));
    return this.row(
      leader.side === 'left' ? 'Left leader' : 'Right leader',
      leader,
      scale,
      this.action(
        'Calibrate',
        () => leader.canCalibrate,
        () => this.calibrate('Calibrate the leader arm', (wizard) => leader.calibrate(wizard)),
      ),
      ...[ATHENA, SO_101].map((model) =>
        this.action(
          model.name,
          () => 'serial' in navigator && !leader.status.connected,
          () => leader.connect(model),
        ),
      ),
    );
  }

  private row(name: string, device: { status: DeviceStatus }, ...controls: HTMLElement[]): HTMLElement {
    const text = element('p', 'muted');
    const row = element('div', 'device', element('strong', '', name), text, element('div', 'buttons', ...controls));
    byId('devices', HTMLElement).append(Object.assign(row, { role: 'group', ariaLabel: name }));
    this.refreshers.push(() => {
      const { connected, text: words } = device.status;
      setText(text, words);
      text.dataset.connected = String(connected);
    });
    return row;
  }

  private connectAction(device: { supported: boolean; choose(): Promise<void> }): HTMLElement {
    return this.action(
      'Connect',
      () => device.supported,
      () => device.choose(),
    );
  }

  private action(label: string, isOffered: () => boolean, run: () => Promise<void>): HTMLElement {
    const made = button(
      label,
      () =>
        void run().catch((error: unknown) => {
          // That is the operator closing the browser's list without choosing.
          if (!(error instanceof DOMException && error.name === 'NotFoundError'))
            this.listener.onProblem(`${label} failed: ${String(error)}. Try again`);
        }),
    );
    this.refreshers.push(() => (made.hidden = !isOffered()));
    return made;
  }

  private calibrate(title: string, calibration: (wizard: Wizard) => Promise<void>): Promise<void> {
    this.listener.onCommand('teleop_mode_none');
    return runWizard(title, calibration);
  }

  /** The session first: a browser grants one only straight after a click. */
  private async enterVr(): Promise<void> {
    const session = await this.vr.enter();
    if (!session) return;
    try {
      const { showInHeadset } = await import('../three/headset');
      await showInHeadset(session, this.vr, this.listener.screens(), () => this.listener.statusLines());
    } catch (error) {
      await session.end();
      throw error;
    }
  }
}
