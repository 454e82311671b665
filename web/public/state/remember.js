/**
 * Loads once for equal arguments, unless that fails.
 * @template {unknown[]} Args
 * @template T
 * @param {(...args: Args) => Promise<T>} load
 * @returns {(...args: Args) => Promise<T>}
 */
export function remember(load) {
  /** @type {Map<string, Promise<T>>} */
  const known = new Map();
  return (...args) => {
    const key = JSON.stringify(args);
    const answer = known.get(key) ?? load(...args);
    known.set(key, answer);
    answer.catch(() => known.delete(key));
    return answer;
  };
}
