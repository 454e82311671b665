/**
 * Waits, or rejects as soon as `signal` fires.
 * @param {number} ms
 * @param {AbortSignal | null} [signal]
 * @returns {Promise<void>}
 */
export function pause(ms, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, ms);
  });
}

const SLICE_MS = 24;

/**
 * Runs long work in slices, between which the page stays alive.
 * @template T
 * @param {Generator<void, T>} work
 * @param {AbortSignal} signal
 */
export async function inSlices(work, signal) {
  for (let began = performance.now(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - began > SLICE_MS) {
      await pause(0, signal);
      began = performance.now();
    }
  }
}
