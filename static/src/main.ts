import { EmergencyStop } from './emergency-stop';
import type { DeviceListener } from './input/device';
import { keyLabel } from './input/key-bindings';
import { Keyboard } from './input/keyboard';
import { KeyboardLayout } from './input/keyboard-layout';
import { InputStream } from './input/stream';
import { Link } from './link';
import { type Info, SIDES, type State } from './protocol';
import { perform, type Shortcut } from './shortcuts';
import { ArmPanel } from './ui/arm-panel';
import { BodyPanel } from './ui/body-panel';
import { Cameras } from './ui/cameras';
import { Checklist } from './ui/checklist';
import { CommandButtons } from './ui/command-buttons';
import { DevicesPanel } from './ui/devices-panel';
import { closeDialogs, setUpDialogs, toggleHelp } from './ui/dialogs';
import { byId, setText } from './ui/dom';
import { showKeyHints } from './ui/key-hints';
import { LATCHED, Messages } from './ui/messages';
import { MotionsPanel } from './ui/motions-panel';
import { showCapabilities } from './ui/capabilities';
import { PolicyPanel } from './ui/policy-panel';
import { RecordPanel } from './ui/record-panel';
import { RobotPanel } from './ui/robot-panel';
import { ServoPanel } from './ui/servo-panel';
import { SetupButton } from './ui/setup-button';
import { Sounds } from './ui/sounds';
import { StatusBar } from './ui/status';
import { setUpTabs } from './ui/tabs';
import { TaskPanel } from './ui/task-panel';
import { TouchPanel } from './ui/touch-panel';
import { WebcamPanel } from './ui/webcam-panel';

let info: Info | undefined;
let latest: State | undefined;
let hasEngaged = false;
let claimUntil = 0;

const link: Link = new Link({
  onInfo(received) {
    info = received;
    byId('robot', HTMLElement).textContent = info.simulated ? `${info.robot}, simulated` : info.robot;
    cameras.configure(info.cameras);
    webcam.handles = info.handles;
    for (const side of SIDES) arms[side].isAlone = info.arms.length === 1;
    stream.configure(info);
    checklist.configure(info);
    showKeyHints(layout);
    showCapabilities(info);
    refreshTabs();
  },
  onTrack: (index, receiver) => cameras.attach(index, receiver),
  onText: (text) => messages.add(text),
  onState: show,
  onDown(reason) {
    status.showDisconnected(reason);
    show(undefined);
  },
});
const emergencyStop = new EmergencyStop(link, {
  onLatched: () => messages.add(LATCHED),
  onProblem: (text) => messages.add(text),
});
const stream = new InputStream(link);
const act = (shortcut: Shortcut): void => perform(shortcut, link, latest);
const actions: DeviceListener = {
  onCommand: act,
  onEmergencyStop: () => void emergencyStop.press(),
  onChange: () => stream.tick(true),
};

const status = new StatusBar(link, () => void emergencyStop.release());
const cameras = new Cameras();
const messages = new Messages();
const arms = { left: new ArmPanel('left'), right: new ArmPanel('right') };
const body = new BodyPanel();
const buttons = new CommandButtons(act);
const task = new TaskPanel((request) => link.request(request));
const record = new RecordPanel(task.line(), act);
const policy = new PolicyPanel(task.line(), act);
const motions = new MotionsPanel(act, (request) => link.request(request));
const servos = new ServoPanel(act, () => refreshTabs());
const touch = new TouchPanel();
const robot = new RobotPanel();
const setup = new SetupButton((text) => messages.add(text));
const sounds = new Sounds();
const checklist = new Checklist();
const layout: KeyboardLayout = new KeyboardLayout(() => showKeyHints(layout));
const keyboard = new Keyboard({ ...actions, onStart: () => link.start(), onHelp: toggleHelp }, layout);
const devices = new DevicesPanel({
  ...actions,
  onProblem: (text) => messages.add(text),
  screens: () => cameras.screens,
  statusLines: () => status.lines,
});
const webcam = new WebcamPanel({
  send: (hand) => {
    if (isSeated()) link.send({ ...hand, clutch: keyboard.clutch });
  },
  stopRobot: () => link.command('teleop_mode_none'),
});
stream.add(keyboard, touch, ...devices.all);
const refreshTabs = setUpTabs();
setUpDialogs();
showKeyHints(layout);
void layout.askBrowser();
// No event tells of a change of layout.
for (const sign of ['focus', 'click']) addEventListener(sign, () => void layout.askBrowser());

function isSeated(): boolean {
  return latest?.seat.operator === 'you';
}

function show(state: State | undefined): void {
  // Engaging uncovers the robot's video.
  if (latest?.mode === 'none' && state && state.mode !== 'none' && isSeated()) closeDialogs();
  if (state && !latest && info) {
    void robot.load(info.model);
    claimUntil = info.role === 'operator' ? performance.now() + link.claimMs : 0;
  }
  if (state?.seat.operator === 'you') claimUntil = 0;
  if (state?.seat.operator === 'nobody' && performance.now() < claimUntil) link.seat('request');
  latest = state;
  keyboard.mode = state?.mode ?? 'none';
  // The video interlock comes first, so that no fault in a panel can keep it from running.
  cameras.show(state?.cameras ?? []);
  // Until the daemon's state agrees, since a message on that channel may be lost.
  if (isSeated() && state?.blind === cameras.isCurrent) link.send({ type: 'sight', current: cameras.isCurrent });
  emergencyStop.follow(state?.emergencyStop ?? false);
  stream.setSeated(isSeated());
  stream.tick();
  buttons.show(state);
  setup.show(state, info);
  record.show(state);
  webcam.showState(state);
  sounds.follow(state);
  for (const side of SIDES) arms[side].show(state?.arms[side]);
  for (const side of SIDES) arms[side].showServos(state?.servos?.each ?? []);
  hasEngaged ||= isSeated() && (state?.mode === 'arm' || state?.mode === 'base');
  checklist.show({
    video: cameras.screens.every(({ isLive }) => isLive) && (state?.cameras.every(({ problem }) => !problem) ?? false),
    input: isSeated(),
    calibration: !devices.needsCalibration && !webcam.needsCalibration,
    engaged: hasEngaged,
  });
  if (!state || !info) return;
  status.show(state, info, {
    keyLabel: (command) => keyLabel(command, layout),
    isVideoUnverifiable: cameras.isUnverifiable,
    releaseProblem: emergencyStop.releaseProblem,
  });
  for (const panel of [task, policy, motions, servos]) panel.show(state);
  body.show(state, info, devices.pedals.pedals());
  robot.show(state);
}

// On the press, not on the release; the click is for a keyboard or a screen reader.
byId('estop', HTMLElement).onpointerdown = () => void emergencyStop.press();
byId('estop', HTMLElement).onclick = ({ detail }) => void (detail === 0 && emergencyStop.press());
// Nobody should drive a robot that they cannot see.
document.addEventListener('visibilitychange', () => {
  if (document.hidden && isSeated() && !devices.vr.isInside) link.command('teleop_mode_none');
});

show(undefined);
setText(byId('notice-text', HTMLElement), 'Connecting.');
void link.run();
