// Several values of k side by side, and the pins that choose them.

import { flowChart } from "../charts/flows.js";
import { button, card } from "../ui/controls.js";
import { assign, fill, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { pause } from "../ui/timing.js";
import { MAX_PINS, rising } from "./address.js";
import { previewOf, REST_MS } from "./load-partition.js";

/**
 * @import { Partitions } from "../api/types.js"
 * @import { Session } from "./session.js"
 */

/** The clusters of each column. The server folds the others. */
const DRAWN = 20;
const PEAKS_COMPARED = 3;
/** Beyond this a column is mostly folded. */
const LEGIBLE_K = 100;

/** @param {Session} session */
export function comparison(session) {
  const chart = flowChart(session);
  const pins = h("div", { class: "chips" });
  session.watch(["pins", "components"], () => {
    const chips = session.pins.map((k) =>
      button(`${whole(k)} ×`, () => togglePin(session, k), {
        "aria-label": `Unpin k = ${k}`,
        "data-key": k,
      }),
    );
    const hint = ["Pin values of k to compare your own", "The current k against"][chips.length];
    fill(pins, hint && h("span", { class: "muted" }, hint), ...chips);
  });

  let shown = "";
  let inSight = false;
  const load = session.watch(["pins", "settled"], async ({ settled }, signal) => {
    const query = { k: compared(session).join(), ...session.cut, top: DRAWN };
    const wanted = JSON.stringify(query);
    assign(chart.element, { "aria-busy": inSight && wanted !== shown });
    // Each column costs a cut, so the main picture comes first and nothing unseen is asked for.
    if (!settled || !inSight || wanted === shown) return;
    shown = "";
    await pause(REST_MS, signal);
    for (const refine of new Set([previewOf(session), query.refine])) {
      /** @type {Partitions} */
      const answer = await session.get("partitions", { ...query, refine }, signal);
      chart.show(answer);
    }
    shown = wanted;
    assign(chart.element, { "aria-busy": false });
  });
  new IntersectionObserver((entries) => {
    inSight = entries[entries.length - 1].isIntersecting;
    load();
  }).observe(chart.element);
  return card("comparison", "How clusters split", [pins], chart.element);
}

/** @param {Session} session */
function compared({ pins, k, nodes, state }) {
  if (pins.length > 1) return pins;
  const ranked = (state.curve?.peaks ?? []).map((peak) => peak.k);
  const legible = ranked.filter((peak) => peak <= LEGIBLE_K);
  const peaks = (legible.length > 1 ? legible : ranked).slice(0, PEAKS_COMPARED);
  const ks = rising(pins.length === 1 ? [...pins, k ?? 1] : peaks);
  // One column shows no flow.
  return ks.length > 1 ? ks : rising([1, ...ks, Math.min(nodes, 2 * (ks[0] ?? 1))]);
}

/** @param {Session} session */
export function pinButton(session) {
  const element = button("Pin to compare", () => session.k && togglePin(session, session.k));
  session.watch(["k", "curve", "pins"], () => {
    const { k, pins } = session;
    const pinned = k !== null && pins.includes(k);
    element.disabled = !pinned && pins.length === MAX_PINS;
    element.textContent = pinned
      ? "Unpin"
      : element.disabled
        ? `At most ${MAX_PINS} pins`
        : "Pin to compare";
  });
  return element;
}

/**
 * @param {Session} session
 * @param {number} k
 */
function togglePin(session, k) {
  const { pins } = session;
  session.set({ pins: pins.includes(k) ? pins.filter((pin) => pin !== k) : rising([...pins, k]) });
}
