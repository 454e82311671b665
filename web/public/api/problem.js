/** @import { Advice } from "./types.js" */

/** A refusal by the server, or a failure to reach it. The message names the way out. */
export class Problem extends Error {
  /**
   * @param {Partial<Advice> & { code: string, detail: string, line?: number, columns?: string[] }} body
   * @param {number | null} [retryAfter] The seconds to wait, if waiting may cure it.
   */
  constructor(
    { code, detail, line, remedies = [], choices = [], columns = [] },
    retryAfter = null,
  ) {
    super(detail);
    this.code = code;
    this.line = line;
    this.remedies = remedies;
    this.choices = choices;
    this.columns = columns;
    this.retryAfter = retryAfter;
  }

  /**
   * @param {number} status
   * @param {string} text A problem document, or whatever a proxy sent in its place.
   * @param {number} [wait] The seconds of `Retry-After`.
   */
  static from(status, text, wait) {
    const retryAfter = wait || (status >= 500 ? 0 : null);
    try {
      const body = JSON.parse(text);
      if (typeof body.detail === "string") return new Problem(body, retryAfter);
    } catch {
      // Not JSON, so the status is all that is known.
    }
    const detail = `the server answered with status ${status}`;
    return new Problem({ code: "unexpected", detail }, retryAfter);
  }

  static otherSpace() {
    const detail = "that key opens another space, with graphs of its own, so nothing was changed";
    return new Problem({ code: "other_space", detail });
  }

  static unreachable() {
    const detail = "the server cannot be reached; check that it is running";
    return new Problem({ code: "unreachable", detail }, 0);
  }
}
