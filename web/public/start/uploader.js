// Files on their way to a graph's page: a trial, any question that it raises, and the upload.

import { Problem } from "../api/problem.js";
import { upload } from "../api/upload.js";
import { button, progressCard } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { keep, recall } from "../ui/tab-storage.js";
import { record, replace } from "./origins.js";
import { sourceAmong } from "./pairing.js";
import { doubt, preview, refusal, whichFile } from "./questions.js";
import { doubtsOf, tryOut } from "./trial.js";

/**
 * @import { Query } from "../api/types.js"
 * @import { Source } from "../api/upload.js"
 */

const UNDECIDED = "ganc-undecided";

/**
 * The name of the file that was waiting for an answer when the page was reloaded. It is told once.
 * @returns {string | null}
 */
export function takeUndecided() {
  const name = recall(UNDECIDED);
  keep(UNDECIDED, null);
  return name;
}

/**
 * @param {AbortSignal} leave
 * @param {() => string | null} [outgoing] The id of the graph that an upload is to replace.
 */
export function uploader(leave, outgoing = () => null) {
  const element = h("div", { class: "uploader" });
  let attempt = new AbortController();
  /** @type {Element | null} What had the focus before, and gets it back. */
  let opener = null;
  leave.addEventListener("abort", takeUndecided);

  function dismiss() {
    attempt.abort();
    takeUndecided();
    fill(element);
    if (opener instanceof HTMLElement) opener.focus();
  }

  /**
   * Shows progress in place of all that went before.
   * @param {string} title
   */
  function begin(title) {
    if (!element.contains(document.activeElement)) opener = document.activeElement;
    attempt.abort();
    attempt = new AbortController();
    takeUndecided();
    const signal = AbortSignal.any([leave, attempt.signal]);
    const stop = button("Cancel", dismiss);
    const { element: progress, show } = progressCard(title, stop);
    show("Reading…");
    fill(element, progress);
    stop.focus();
    /** @param {HTMLElement} question */
    function ask(question) {
      signal.throwIfAborted();
      keep(UNDECIDED, title);
      fill(element, question);
      question.focus();
    }
    return { signal, show, ask, answers: { send, store, dismiss, signal } };
  }

  /**
   * @param {string} title
   * @param {(step: ReturnType<typeof begin>) => Promise<void>} work
   */
  function run(title, work) {
    const step = begin(title);
    work(step).catch((error) => step.signal.aborted || reportError(error));
  }

  /**
   * @param {File[]} files
   * @param {Query} options
   * @param {boolean} [isHeld] Whether to wait for the user even if the reading is clear.
   */
  function receive(files, options, isHeld) {
    run(files[0].name, async ({ signal, ask, answers }) => {
      const source = await sourceAmong(files, options, signal);
      signal.throwIfAborted();
      if (source) send(source, isHeld);
      else ask(whichFile(files, options, { ...answers, send: (one) => send(one, isHeld) }));
    });
  }

  /**
   * @param {Source} source
   * @param {boolean} [isHeld]
   */
  function send(source, isHeld) {
    run(titleOf(source), async ({ signal, ask, answers }) => {
      const trial = await tryOut(source, signal);
      signal.throwIfAborted();
      if (trial instanceof Problem) ask(refusal(source, trial, answers));
      else if (isHeld) ask(preview(source, trial, answers));
      else if (trial && doubtsOf(trial).length > 0) ask(doubt(source, trial, answers));
      else store(source);
    });
  }

  /**
   * @param {Source} source
   * @param {boolean} [isAccepted] Whether the user has seen its warnings.
   */
  function store(source, isAccepted = false) {
    run(titleOf(source), async ({ signal, show, ask, answers }) => {
      /** @param {number} share */
      const onProgress = (share) => (share < 1 ? show("Uploading…", share) : show("Reading…"));
      onProgress(0);
      try {
        const uploaded = await upload(source, onProgress, signal);
        const [id, old] = [uploaded.graph.id, outgoing()];
        record(uploaded, source, isAccepted);
        const isReplaced = old !== null && old !== id && (await replace(old, source, signal));
        if (!leave.aborted) open(id, isReplaced);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        ask(refusal(source, error, answers));
      }
    });
  }

  return { element, receive, send, store };
}

/** @param {Source} source */
const titleOf = ({ file, options }) => String(options.name || file.name);

/**
 * @param {string} id
 * @param {boolean} isReplaced Whether the graph on show is gone, so that Back must not lead to it.
 */
function open(id, isReplaced) {
  const address = `#graph=${id}`;
  // A file that is read again may give the graph that is open already.
  if (location.hash === address) dispatchEvent(new HashChangeEvent("hashchange"));
  else if (isReplaced) location.replace(address);
  else location.hash = address;
}
