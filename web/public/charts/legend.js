// What stands under each chart: a sentence that explains it, its key, and the means to save it.

import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { save, stemOf } from "../ui/save.js";
import { toPng, toSvg, withKey } from "./snapshot.js";

/**
 * @import { Key } from "./shading.js"
 * @import { Snapshot } from "./snapshot.js"
 */

const PREVIEW = { text: "Preview: this is not the final result." };

/**
 * @param {import("../state/session.js").Session} session
 * @param {string} name The chart's.
 * @param {() => Snapshot} snapshot
 */
export function legend(session, name, snapshot) {
  const [text, list] = [h("p"), h("p", { class: "colour-key" })];
  /** @type {Key} */
  let shownKey = [];
  const savers = Object.entries({ SVG: toSvg, PNG: toPng }).map(([format, convert]) => {
    const onclick = async () => {
      const picture = snapshot();
      // On the page, what is not final is dimmed or marked beside the chart.
      const isPreview = picture.chart.closest('[aria-busy="true"], [data-stale]') !== null;
      const stem = `${stemOf(session.place.title)}-k${session.state.partition?.k ?? ""}-${name}`;
      const file = await convert(withKey(picture, shownKey, isPreview ? [PREVIEW] : []));
      save(file, `${stem}${isPreview ? "-preview" : ""}.${format.toLowerCase()}`);
    };
    return button(format, onclick, {
      class: "quiet",
      "aria-label": `Save the ${name} as ${format}`,
    });
  });
  /** @param {...import("../ui/dom.js").Child} children */
  const explain = (...children) => void fill(text, ...children);
  /** @param {Key} key */
  function showKey(key) {
    shownKey = key;
    const entries = key.map((entry) =>
      h("span", entry.fill ? { class: "key", "--fill": entry.fill } : {}, entry.text),
    );
    fill(list, ...entries);
  }
  return { element: h("div", { class: "legend" }, list, text, ...savers), explain, showKey };
}
