// The set-up wizard. The daemon holds all of its state, so this page only shows that and sends what is pressed.
import { byId, setText } from '../ui/dom';
import { RobotPanel } from '../ui/robot-panel';
import { AFTER_SETUP, fetchState, openSetup, pause, Refusal, sendAction, takeReason } from './api';
import { CAPTIONS, choiceStep, directionsStep, middleStep, showBars, sweepStep } from './arm-steps';
import { identifyStep, idsStep, portsStep, robotStep } from './find-steps';
import { camerasStep, saveStep } from './last-steps';
import { button, buttons, heading, paragraph, type Part } from './parts';
import type { Question, SetupState, Step } from './state';

const POLL_MS = { live: 50, still: 200, unreachable: 300 };
/** One arm fills the view. */
const CLOSE_UP = 1.25;
const STAGES: [stage: string, label: string, steps: Step['step'][]][] = [
  ['robot', 'Robot', ['robot']],
  ['ports', 'Connect', ['ports', 'ids', 'identify']],
  ['calibration', 'Calibrate', ['choice', 'middle', 'sweep', 'directions']],
  ['cameras', 'Cameras', ['cameras']],
  ['save', 'Save', ['save']],
];

const holder = byId('step', HTMLElement);
const robot = new RobotPanel();
let drawn = '';
let place = '';
let refusal = '';
/** Why the console has opened the wizard. */
let reason = takeReason();
let wasOpen = false;
let isEnding = false;

function act(action: string, body: Record<string, unknown> = {}): void {
  void whileBusy(async () => {
    for (const confirmed: string[] = []; ;) {
      const { question } = await sendAction(action, { ...body, confirmed });
      if (!question) break;
      if (!(await ask(question))) return;
      confirmed.push(question.key);
    }
    isEnding = action === 'save' || action === 'leave';
  });
}

/** One thing at a time, and until its outcome is shown, so that a double click does not answer the next step too. */
async function whileBusy(work: () => Promise<void>): Promise<void> {
  if (document.body.ariaBusy === 'true') return;
  document.body.ariaBusy = 'true';
  refusal = reason = '';
  await work().catch((error: unknown) => (refusal = error instanceof Refusal ? error.message : ''));
  await refresh();
  document.body.ariaBusy = 'false';
}

function ask({ text, yes }: Question): Promise<boolean> {
  const dialog = byId('question', HTMLDialogElement);
  setText(byId('question-text', HTMLElement), text);
  setText(byId('question-yes', HTMLElement), yes);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === 'yes')));
}

function parts(step: Step): Part[] {
  switch (step.step) {
    case 'closed':
      return [
        heading('The console is running'),
        paragraph('While the robot is set up, nobody can drive it.'),
        buttons(
          button('Open the set-up', () => void whileBusy(openSetup), 'primary'),
          button('Back to the console', () => location.assign(`/${AFTER_SETUP}`)),
        ),
      ];
    case 'starting':
      return [paragraph('Starting.', 'muted')];
    case 'failed':
      return [
        heading('The set-up has met a fault'),
        paragraph("The daemon's log says which. Nothing was moved."),
        buttons(button('Start from the beginning', () => act('restart'), 'primary')),
      ];
    case 'robot':
      return robotStep(step, act);
    case 'ports':
      return portsStep(step, act);
    case 'ids':
      return idsStep(step, act);
    case 'identify':
      return identifyStep(step, act);
    case 'choice':
      return choiceStep(step, act);
    case 'middle':
      return middleStep(step, act);
    case 'sweep':
      return sweepStep(step, act);
    case 'directions':
      return directionsStep(step, act);
    case 'cameras':
      return camerasStep(step, act);
    case 'save':
      return saveStep(step, act);
  }
}

function draw(step: Step): void {
  const newPlace = `${step.step} ${'arm' in step ? step.arm : ''}`;
  const isSamePlace = newPlace === place;
  const focused = [...holder.querySelectorAll('button')].findIndex((one) => one === document.activeElement);
  place = newPlace;
  document.body.dataset.step = step.step;
  holder.replaceChildren(...parts(step));
  if (isSamePlace) holder.querySelectorAll('button')[focused]?.focus();
  else {
    refusal = '';
    Object.assign(holder.querySelector('h2') ?? holder, { tabIndex: -1 }).focus({ preventScroll: true });
  }
  const present = STAGES.findIndex(([, , steps]) => steps.includes(step.step));
  byId('stages', HTMLElement).replaceChildren(
    ...STAGES.map(([stage, label], index) => {
      const made = button(label, () => act('back', { stage }), index < present ? 'done' : '');
      if (index === present) made.setAttribute('aria-current', 'step');
      made.disabled = index > present;
      return made;
    }),
  );
  byId('leave', HTMLElement).hidden = step.step === 'closed';
  byId('figure', HTMLElement).hidden = !('joints' in step);
  if ('joints' in step) {
    setText(byId('caption', HTMLElement), CAPTIONS[step.step]);
    void robot.load(step.model, Object.keys(step.model.toolFromHand).length > 1 ? 1 : CLOSE_UP);
  }
}

function show({ live, problem, ...step }: SetupState): void {
  if (step.step === 'closed' && wasOpen) {
    location.assign(`/${AFTER_SETUP}`);
    return;
  }
  wasOpen = step.step !== 'closed';
  if (JSON.stringify(step) !== drawn) draw(step);
  drawn = JSON.stringify(step);
  if (live) {
    showBars(holder, live);
    robot.show({ joints: live.pose, arms: {} });
  }
  isEnding &&= !problem;
  showProblem(refusal || problem || reason);
}

function showProblem(text: string | null | undefined): void {
  const line = byId('problem', HTMLElement);
  line.hidden = !text && !isEnding;
  line.dataset.level = text ? 'warning' : 'plain';
  setText(line, text ? text.replace(/(?<![.?])$/, '.') : 'Opening the console…');
}

let newestRequest = 0;

/** Resolves with how long to wait before the next. */
async function refresh(): Promise<number> {
  const request = ++newestRequest;
  try {
    const state = await fetchState();
    if (request === newestRequest) show(state);
    return state.live ? POLL_MS.live : POLL_MS.still;
  } catch (error) {
    if (error instanceof Refusal) {
      // A viewer, who goes back once there is something to watch.
      showProblem(error.message);
      holder.replaceChildren(paragraph('The console opens here when the set-up has ended.'));
      if ((await fetch('/info').catch(() => undefined))?.ok) location.assign('/');
      return 5 * POLL_MS.unreachable;
    }
    showProblem(isEnding ? '' : 'The daemon does not answer. Your progress is kept; this page goes on when it is back');
    return POLL_MS.unreachable;
  }
}

byId('leave', HTMLElement).onclick = () => act('leave');
void (async () => {
  for (;;) await pause(await refresh());
})();
