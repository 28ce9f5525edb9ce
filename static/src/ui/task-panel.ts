import type { Request, State, Task } from '../protocol';
import { byId, element, setText } from './dom';
import { button } from './widgets';

/** The task and its steps, wherever they are shown, and the dialog that changes them. */
export class TaskPanel {
  private readonly lines: { text: HTMLElement; steps: HTMLElement; edit: HTMLButtonElement }[] = [];
  private task: Task | undefined;

  constructor(send: (request: Request) => void) {
    byId('task-form', HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      const steps = byId('task-steps', HTMLTextAreaElement).value.split('\n').map(oneLine).filter(Boolean);
      send({ type: 'task', text: oneLine(byId('task-text', HTMLInputElement).value), steps });
      byId('task', HTMLDialogElement).close();
    };
  }

  line(): HTMLElement {
    const line = {
      text: element('strong', ''),
      steps: element('ol', 'steps'),
      edit: button('Edit', () => this.edit()),
    };
    this.lines.push(line);
    return element('div', 'task', element('p', 'spread', line.text, line.edit), line.steps);
  }

  show({ task, seat }: State): void {
    for (const { edit } of this.lines) edit.disabled = seat.operator !== 'you';
    if (JSON.stringify(task) === JSON.stringify(this.task)) return;
    this.task = task;
    for (const { text, steps } of this.lines) {
      setText(text, task.text || 'No task yet: say what is to be done');
      text.title = task.text;
      // From the step before the present one, which so stays in view in a long list.
      const first = Math.max(0, task.step - 1);
      steps.replaceChildren(
        ...task.steps
          .map((step, index) => element('li', index === task.step ? 'present' : '', `${index + 1} ${step}`))
          .slice(first),
      );
    }
  }

  private edit(): void {
    byId('task-text', HTMLInputElement).value = this.task?.text ?? '';
    byId('task-steps', HTMLTextAreaElement).value = this.task?.steps.join('\n') ?? '';
    byId('task', HTMLDialogElement).show();
    byId('task-text', HTMLElement).focus();
  }
}

/** Text that is pasted from a spreadsheet brings tabs. */
function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
