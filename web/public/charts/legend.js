// What stands under each chart: a sentence that explains it, and the means to save it.

import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { save, stemOf } from "../ui/save.js";
import { toPng, toSvg } from "./snapshot.js";

/**
 * @param {import("../state/session.js").Session} session
 * @param {string} name The chart's.
 * @param {() => import("./snapshot.js").Snapshot} snapshot
 */
export function legend(session, name, snapshot) {
  const text = h("p");
  const savers = Object.entries({ SVG: toSvg, PNG: toPng }).map(([format, convert]) => {
    const onclick = async () => {
      const stem = `${stemOf(session.place.title)}-k${session.state.partition?.k ?? ""}`;
      save(await convert(snapshot()), `${stem}-${name}.${format.toLowerCase()}`);
    };
    return button(format, onclick, {
      class: "quiet",
      "aria-label": `Save the ${name} as ${format}`,
    });
  });
  /** @param {...import("../ui/dom.js").Child} children */
  const explain = (...children) => void fill(text, ...children);
  return { element: h("div", { class: "legend" }, text, ...savers), explain };
}
