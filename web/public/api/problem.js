/** @import { Remedy } from "./types.js" */

/** A refusal by the server, or a failure to reach it. The message names the way out. */
export class Problem extends Error {
  /** @param {{ code: string, detail: string, line?: number, remedies?: Remedy[] }} body */
  constructor({ code, detail, line, remedies = [] }) {
    super(detail);
    this.code = code;
    this.line = line;
    this.remedies = remedies;
  }

  /**
   * @param {number} status
   * @param {string} text A problem document, or whatever a proxy sent in its place.
   */
  static from(status, text) {
    try {
      const body = JSON.parse(text);
      if (typeof body.detail === "string") return new Problem(body);
    } catch {
      // Not JSON, so the status is all that is known.
    }
    return new Problem({ code: "unexpected", detail: `the server answered with status ${status}` });
  }

  static unreachable() {
    const detail = "the server cannot be reached; check that it is running, and try again";
    return new Problem({ code: "unreachable", detail });
  }
}
