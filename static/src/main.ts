import { JogStream } from './input/jog-stream';
import { Keyboard } from './input/keyboard';
import { Link } from './link';
import { type Info, SIDES, type State } from './protocol';
import { ArmPanel } from './ui/arm-panel';
import { BodyPanel } from './ui/body-panel';
import { Cameras } from './ui/cameras';
import { CommandButtons } from './ui/command-buttons';
import { byId } from './ui/dom';
import { Messages } from './ui/messages';
import { showDisconnected, showStatus } from './ui/status';
import { WebcamPanel } from './ui/webcam-panel';

const cameras = new Cameras();
const messages = new Messages();
const arms = { left: new ArmPanel('left'), right: new ArmPanel('right') };
const body = new BodyPanel();
const buttons = new CommandButtons((command) => link.command(command));
let info: Info | undefined;

const link: Link = new Link({
  onInfo(received) {
    info = received;
    byId('robot', HTMLElement).textContent = info.simulated ? `${info.robot}, simulated` : info.robot;
    cameras.arrange(info.cameras);
    webcam.handles = info.handles;
    for (const side of SIDES) arms[side].present = info.arms.includes(side);
  },
  onTrack: (index, track) => cameras.attach(index, track),
  onText: (text) => messages.add(text),
  onState(state) {
    jogStream.tick();
    showStatus(state);
    show(state);
  },
  onDown(reason) {
    showDisconnected(reason);
    show(undefined);
  },
});

function show(state: State | undefined): void {
  buttons.show(state);
  webcam.showState(state);
  cameras.show(state?.cameras ?? []);
  for (const side of SIDES) arms[side].show(state?.arms[side]);
  if (state && info) body.show(state, info);
}

async function emergencyStop(): Promise<void> {
  if (await link.emergencyStop()) messages.add('Emergency Stop: Latched. Release it to continue');
  else messages.add("The daemon did not confirm the emergency stop. Use the robot's own stop button");
}

const keyboard = new Keyboard({
  onCommand: (command) => link.command(command),
  onEmergencyStop: () => void emergencyStop(),
  onStart: () => link.start(),
  onChange: () => jogStream.sendNow(),
});
const jogStream: JogStream = new JogStream(keyboard, (input) => link.send(input));
const webcam: WebcamPanel = new WebcamPanel({
  send: (input) => link.send(input),
  stopRobot: () => link.command('teleop_mode_none'),
});

// On the press, not on the release; the click is for a keyboard or a screen reader.
byId('estop', HTMLElement).onpointerdown = () => void emergencyStop();
byId('estop', HTMLElement).onclick = ({ detail }) => void (detail === 0 && emergencyStop());
byId('release', HTMLElement).onclick = () => link.command('emergency_release');
// Nobody should drive a robot that they cannot see.
document.addEventListener('visibilitychange', () => {
  if (document.hidden) link.command('teleop_mode_none');
});

show(undefined);
void link.run();
