// The steps that find out which robot it is, and where its arms are plugged in.
import { element, pluralize } from '../ui/dom';
import { button, buttons, heading, list, paragraph, type Part, row } from './parts';
import type { Act, IdentifyStep, IdsStep, PortsStep, RobotStep } from './state';

export function robotStep({ robots, leaders }: RobotStep, act: Act): Part[] {
  const box = Object.assign(element('input', ''), { type: 'checkbox', checked: leaders });
  const cards = robots.map(({ name, title, text, chosen }) => {
    const choose = (): void => act('robot', { name, leaders: box.checked });
    const card = button(element('strong', '', title), choose, chosen ? 'card chosen' : 'card');
    card.append(element('span', 'muted', text));
    return card;
  });
  return [
    heading('Which robot is it?'),
    paragraph('You need no leader arm: a keyboard, a gamepad, a phone or a webcam drives the robot.', 'muted'),
    element('label', '', box, 'I also have a leader arm for each arm, plugged into the same computer'),
    element('div', 'cards', ...cards),
  ];
}

export function portsStep({ arms, ports, lacking }: PortsStep, act: Act): Part[] {
  const unasked = ports.filter(({ status, likely }) => status === 'unasked' && likely).map(({ port }) => port);
  const isAllReady = ports.every(({ status }) => status === 'ready');
  const rows = ports.map(({ port, title, likely, status, text, arm }) => {
    const actions = {
      unasked: ports.length > 1 || !likely ? [button('Look here', () => act('probe', { ports: [port] }))] : [],
      incomplete: [button('Give the servos ids', () => act('ids', { port }))],
      // A LeKiwi whose wheels have no ids looks like a leader.
      ready: lacking && isAllReady && !arm ? [button('Give ids', () => act('ids', { port }))] : [],
      unusable: [],
    }[status];
    const line = row(arm ? `${title}: the ${arm}` : title, text, ...actions);
    line.dataset.status = status;
    return line;
  });
  const look = button('Look for arms', () => act('probe', { ports: unasked }), lacking ? 'primary' : '');
  const isKnown = arms.length > 1 && ports.some(({ arm }) => arm);
  return [
    heading(arms.length > 1 ? `Plug in the ${arms.length} arms` : 'Plug in the arm'),
    paragraph('Each board needs its power supply, and a USB cable to the computer on which teleopd runs.'),
    ...rows,
    ports.length === 0 ? paragraph('Waiting for a USB board to appear…', 'waiting') : '',
    ports.some(({ status }) => status === 'unasked')
      ? paragraph(
          'Looking sends a few bytes to each port. Nothing moves, but another device, such as a 3D printer, may restart.',
          'muted',
        )
      : '',
    lacking && ports.length > 0 && unasked.length === 0 ? paragraph(lacking, 'waiting') : '',
    buttons(
      lacking ? '' : button('Continue', () => act('ports-done'), 'primary'),
      unasked.length > 0 ? look : '',
      isKnown ? button('Tell the arms apart again', () => act('forget-arms')) : '',
    ),
  ];
}

export function idsStep({ servos, next }: IdsStep, act: Act): Part[] {
  const servo = servos.find(({ id }) => id === next);
  const chips = servos.map(({ id, title, done }) => {
    const chip = button(`${id} ${title}${done ? ' ✓' : ''}`, () => act('id-select', { id }), done ? 'done' : '');
    if (id === next) chip.setAttribute('aria-current', 'step');
    return chip;
  });
  return [
    heading(servo ? `Connect only the ${servo.title.toLowerCase()} servo` : 'Chain the servos together again'),
    buttons(...chips),
    ...(servo
      ? [
          list(
            'ol',
            'Unplug the servo cable from the board.',
            `Run a cable from the board to the ${servo.title.toLowerCase()} servo, and unplug that servo's other cable.`,
            'Check that the power supply is still in.',
          ),
          paragraph('New servos all have id 1, so each gets its own id alone. Ids count up from the base.', 'muted'),
        ]
      : [paragraph('Every servo has its id. Connect each to the next, and the one at the base to the board.')]),
    buttons(
      servo ? button(`Give it id ${servo.id}`, () => act('id-give'), 'primary') : '',
      button(servo ? 'Back to the ports' : 'They are connected', () => act('ids-done'), servo ? '' : 'primary'),
    ),
  ];
}

export function identifyStep({ arm, stiff, hint }: IdentifyStep, act: Act): Part[] {
  return [
    heading(`Move the ${arm}`),
    paragraph(`Turn its base a little by hand, and leave the others still. ${hint}`),
    stiff > 0
      ? row(
          `${pluralize(stiff, 'arm')} ${stiff > 1 ? 'are' : 'is'} stiff`,
          'Do not force a stiff arm.',
          button('Release', () => act('release'), 'primary'),
        )
      : '',
    paragraph('Waiting for an arm to move…', 'waiting'),
  ];
}
