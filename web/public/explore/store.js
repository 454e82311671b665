/**
 * State that panels watch.
 * @template {object} State
 */
export class Store {
  /** @type {Set<(changed: (keyof State)[]) => void>} */
  #watchers = new Set();
  /** @type {(error: unknown, retry: () => void, cleared: AbortSignal) => void} */
  onFailure = (error) => reportError(error);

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
      } catch (error) {
        if (!signal.aborted) this.onFailure(error, run, signal);
      }
    };
    this.#watchers.add((changed) => keys.some((key) => changed.includes(key)) && run());
    run();
    return run;
  }
}
