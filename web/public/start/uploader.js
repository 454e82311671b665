// An upload from its first byte to the graph's page, or to a refusal that can be corrected.

import { Problem } from "../api/problem.js";
import { upload } from "../api/upload.js";
import { button, progressCard } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { refusal } from "./refusal.js";

/** @import { Query } from "../api/types.js" */

/** @type {{ id: string, file: File, options: Query } | null} */
let latest = null;

/**
 * The file and options behind a graph, if it was the last that this page sent.
 * @param {string} id
 */
export const sourceOf = (id) => (latest?.id === id ? latest : null);

/** @param {AbortSignal} leave */
export function uploader(leave) {
  const element = h("div", { class: "uploader" });
  let attempt = new AbortController();

  function cancel() {
    attempt.abort();
    fill(element);
  }

  /**
   * @param {File} file
   * @param {Query} [options]
   */
  async function send(file, options = {}) {
    cancel();
    attempt = new AbortController();
    const signal = AbortSignal.any([leave, attempt.signal]);
    const stop = button("Cancel", cancel);
    const { element: progress, show } = progressCard(String(options.name || file.name), stop);
    /** @param {number} share */
    const onProgress = (share) => (share < 1 ? show("Uploading…", share) : show("Reading…"));
    onProgress(0);
    fill(element, progress);
    stop.focus();
    try {
      const { id } = await upload(file, options, onProgress, signal);
      latest = { id, file, options };
      open(id);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem)) throw error;
      const refused = refusal(error, file, options, (corrected) => send(file, corrected), cancel);
      fill(element, refused);
      refused.focus();
    }
  }

  return { element, send };
}

/** @param {string} id */
function open(id) {
  const address = `#graph=${id}`;
  // A file that is read again may give the graph that is open already.
  if (location.hash === address) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = address;
}
