// The two ways in which files reach the page.

import { h } from "../ui/dom.js";

/**
 * Makes the whole window take dropped files.
 * @param {(files: File[]) => void} onFiles
 */
export function acceptDrops(onFiles) {
  /** @param {boolean} on */
  const highlight = (on) => document.body.classList.toggle("dropping", on);
  /** @param {Event} event A field for a file takes a drop itself. */
  const isForField = ({ target }) => target instanceof HTMLInputElement && target.type === "file";
  addEventListener("dragover", (event) => {
    const isOurs = !!event.dataTransfer?.types.includes("Files") && !isForField(event);
    highlight(isOurs);
    if (isOurs) event.preventDefault();
  });
  addEventListener("dragleave", (event) => event.relatedTarget ?? highlight(false));
  addEventListener("drop", (event) => {
    highlight(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0 || isForField(event)) return;
    event.preventDefault();
    onFiles(files);
  });
}

/**
 * Opens the browser's dialog.
 * @param {(files: File[]) => void} onFiles Not called if none is chosen.
 */
export function pickFiles(onFiles) {
  const picker = h("input", { type: "file", multiple: true, hidden: true });
  picker.addEventListener("cancel", () => picker.remove());
  picker.addEventListener("change", () => {
    picker.remove();
    if (picker.files?.length) onFiles([...picker.files]);
  });
  document.body.append(picker);
  picker.click();
}
