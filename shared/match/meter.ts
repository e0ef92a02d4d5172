import { InputError } from '../input/error.js';

/** A step is one candidate tried. This many take up to a few minutes. */
export const DEFAULT_MAX_STEPS = 200_000_000;

const STEPS_PER_PAUSE = 1000;

export interface Control {
  /** Past this many steps the search throws a `SearchLimitError`. 200 million by default. */
  maxSteps?: number;
  /** Once this is aborted, the search throws its reason. An `AbortSignal` will do. */
  signal?: { readonly aborted: boolean; readonly reason?: unknown };
  /** Called about every thousand steps. A search does not let timers run, so this is where to abort on a deadline. */
  onProgress?: (steps: number) => void;
}

/** A search could not be finished, so what it has found is not all that there is. */
export class SearchLimitError extends InputError {
  override readonly name = 'SearchLimitError';
}

/** Counts the work of one search. */
export class Meter {
  #steps = 0;
  #due = STEPS_PER_PAUSE;
  readonly #most: number;

  constructor(private readonly control: Control = {}) {
    this.#most = control.maxSteps ?? DEFAULT_MAX_STEPS;
  }

  step(count = 1): void {
    if ((this.#steps += count) > this.#most)
      throw new SearchLimitError(`the search is not complete: it is past its limit of ${this.#most} steps`);
  }

  /** Whether it is time for a pause, in which whoever runs the search can do something else. Asking takes the pause. */
  get isDue(): boolean {
    if (this.#steps < this.#due) return false;
    this.#due = this.#steps + STEPS_PER_PAUSE;
    this.control.onProgress?.(this.#steps);
    this.checkSignal();
    return true;
  }

  checkSignal(): void {
    const { signal } = this.control;
    if (signal?.aborted) throw signal.reason ?? new Error('the search was cancelled');
  }
}
