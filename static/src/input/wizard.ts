/** Walks the operator through a calibration. Every method rejects once the operator has closed it. */
export interface Wizard {
  /** Resolves when the operator clicks Next. */
  ask(text: string): Promise<void>;
  /** Resolves with the first result that `check` gives. */
  until<T>(text: string, check: () => T | undefined): Promise<T>;
}
