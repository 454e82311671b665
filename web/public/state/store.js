/**
 * State that panels watch. Its `failure` is the latest error of an effect that has not recovered.
 * @template {{ failure: unknown }} State
 */
export class Store {
  /** @type {Set<(changed: (keyof State)[]) => void>} */
  #watchers = new Set();
  /** @type {Map<() => void, unknown>} Errors, by the function that runs their effect. */
  #failed = new Map();

  /**
   * @param {State} state
   * @param {AbortSignal} signal Ends all watching.
   */
  constructor(state, signal) {
    this.state = state;
    this.signal = signal;
  }

  /** @param {Partial<State>} patch */
  set(patch) {
    const keys = /** @type {(keyof State)[]} */ (Object.keys(patch));
    const changed = keys.filter((key) => patch[key] !== this.state[key]);
    this.state = { ...this.state, ...patch };
    for (const watcher of this.#watchers) watcher(changed);
  }

  /**
   * Runs `effect` soon, and again whenever one of `keys` has changed. Its signal fires when it is
   * superseded, so that a stale request is dropped and can never overwrite a newer one.
   * @param {(keyof State)[]} keys
   * @param {(state: State, signal: AbortSignal) => unknown} effect
   * @returns {() => void} Runs it again regardless.
   */
  watch(keys, effect) {
    let current = new AbortController();
    const run = async () => {
      current.abort();
      current = new AbortController();
      const signal = AbortSignal.any([this.signal, current.signal]);
      // Changes that are made together cause one run.
      await null;
      try {
        if (!signal.aborted) await effect(this.state, signal);
        if (!signal.aborted) this.#record(run, null);
      } catch (error) {
        if (!signal.aborted) this.#record(run, error);
      }
    };
    const start = () => {
      this.#record(run, null);
      run();
    };
    this.#watchers.add((changed) => keys.some((key) => changed.includes(key)) && start());
    start();
    return start;
  }

  /** Runs the effects that failed. Their failures stand until they succeed. */
  retry() {
    for (const run of [...this.#failed.keys()]) run();
  }

  /** @type {(run: () => void, error: unknown) => void} */
  #record(run, error) {
    if (!this.#failed.delete(run) && error === null) return;
    if (error !== null) this.#failed.set(run, error);
    const failure = [...this.#failed.values()].pop() ?? null;
    this.set(/** @type {Partial<State>} */ ({ failure }));
  }
}
