import type { Info, State } from '../protocol';
import { AFTER_SETUP, giveReason, openSetup } from '../setup/api';
import { byId } from './dom';

/** Leads from the console to the set-up wizard: on a press, or by itself when the arm cannot run without it. */
export class SetupButton {
  private readonly button = byId('setup', HTMLButtonElement);
  private reason = '';
  private hasTried = location.hash === AFTER_SETUP;

  constructor(private readonly onProblem: (text: string) => void) {
    this.button.onclick = () => this.open();
  }

  show(state: State | undefined, info: Info | undefined): void {
    this.reason = state?.servos?.needsSetup ?? '';
    const isNeeded = this.reason !== '';
    this.button.hidden = !info?.setup || info.role !== 'operator';
    this.button.disabled = state?.mode !== 'none';
    this.button.classList.toggle('primary', isNeeded);
    if (isNeeded && !this.button.hidden && !this.button.disabled && !this.hasTried) this.open();
  }

  private open(): void {
    this.hasTried = true;
    // Its last sentence says to open the wizard.
    giveReason(this.reason.replace(/^(.*)\. .*$/s, '$1'));
    openSetup().then(
      () => location.assign('/setup/'),
      (error: unknown) => this.onProblem(error instanceof Error ? error.message : String(error)),
    );
  }
}
