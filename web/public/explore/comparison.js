// Several values of k side by side, and the pins that choose them.

import { flowChart } from "../charts/flows.js";
import { legend } from "../charts/legend.js";
import { snapshotOf } from "../charts/snapshot.js";
import { MAX_PINS, rising } from "../state/address.js";
import { TITLE_TRAITS } from "../state/load-attributes.js";
import { previewOf, REST_MS } from "../state/load-partition.js";
import { K } from "../state/session.js";
import { button, card } from "../ui/controls.js";
import { fill, h, watchSight } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { pause } from "../ui/timing.js";
import { freshness } from "./failures.js";

/**
 * @import { Partitions } from "../api/types.js"
 * @import { Session } from "../state/session.js"
 */

/** The clusters of each column whose fate is known. The server folds the others. */
const FOLLOWED = 1000;
/** Without pins, k is compared with peaks that differ from it by a factor in this range. */
const FACTOR = { least: 1.3, usual: 2, most: 2.5 };

/** @param {Session} session */
export function comparison(session) {
  const flows = flowChart((ks, k, cluster) => {
    // The columns are pinned, or they would move with k.
    const pins = rising([...session.state.pins, ...ks]);
    session.set({ k, cluster, node: null, ...(pins.length <= MAX_PINS && { pins }) });
  });
  const caption = legend(session, "comparison", () => snapshotOf(flows.chart));
  const key = (/** @type {string} */ fate, /** @type {string} */ text) =>
    h("span", { class: `key ${fate}` }, text);
  caption.explain(
    "From one k to the next, clusters ",
    key("whole", "stay whole"),
    ", ",
    key("split", "split"),
    " or are ",
    key("reshuffled", "reshuffled"),
    ". Agreement is the adjusted Rand index: 1 if all is the same, 0 by chance.",
  );

  let shown = "";
  const sight = watchSight(flows.element, () => {
    load();
    update();
  });
  const query = () => ({
    k: compared(session).join(),
    ...session.cut,
    include: "clusters,profile",
    top: FOLLOWED,
    traits: TITLE_TRAITS,
  });
  const isCurrent = () => !sight.inSight || session.keyOf(query()) === shown;
  const { mark, update } = freshness(session, flows.element, [...K, "pins", "settled"], isCurrent);
  const load = session.watch(["pins", "settled"], async ({ settled }, signal) => {
    // Each column costs a cut, so the main picture comes first and nothing unseen is asked for.
    if (!settled || !sight.inSight) return;
    flows.recolour(settled.colours);
    if (isCurrent()) return;
    const wanted = query();
    const asked = session.keyOf(wanted);
    shown = "";
    await pause(REST_MS, signal);
    for (const refine of new Set([previewOf(session), wanted.refine])) {
      /** @type {Partitions} */
      const answer = await session.get("partitions", { ...wanted, refine }, signal);
      flows.show(answer, settled.colours);
    }
    shown = asked;
    update();
  });
  const element = card(
    "comparison",
    "Which clusters last",
    [mark, pinChips(session)],
    flows.element,
    caption.element,
  );
  session.watch(["start"], ({ start }) => (element.hidden = start !== null));
  return element;
}

/** @param {Session} session */
function compared(session) {
  const { pins, state, constrained } = session;
  if (pins.length > 1) return pins;
  const k = session.k ?? 1;
  if (pins.length === 1 && pins[0] !== k) return rising([...pins, k]);
  // A sampled curve's peaks come late, and would move the columns.
  const peaks = constrained ? [] : [state.suggested ?? k, ...(state.curve?.peaks ?? [])];
  const isApt = (/** @type {number} */ factor) => factor >= FACTOR.least && factor <= FACTOR.most;
  const coarser = peaks.find((peak) => isApt(k / peak)) ?? session.allowed(k / FACTOR.usual);
  const finer = peaks.find((peak) => isApt(peak / k)) ?? session.allowed(k * FACTOR.usual);
  return rising([coarser, k, finer]);
}

/** @param {Session} session */
function pinChips(session) {
  const element = h("div", { class: "chips" });
  session.watch([...K, "pins"], ({ pins: all }) => {
    const { pins } = session;
    /** @param {number} k */
    const chip = (k) =>
      button(`k = ${whole(k)} ×`, () => togglePin(session, k), {
        "aria-label": `Unpin k = ${k}`,
        "data-key": k,
      });
    const caption = (/** @type {string} */ text) => h("span", { class: "muted" }, text);
    const hint = ["Pin values of k to compare your own", "The current k against"][pins.length];
    const barred = all.filter((k) => !pins.includes(k));
    fill(
      element,
      hint && caption(hint),
      ...pins.map(chip),
      barred.length > 0 && caption("Ruled out for now:"),
      ...barred.map(chip),
    );
  });
  return element;
}

/** @param {Session} session */
export function pinButton(session) {
  const element = button("Pin to compare", () => session.k && togglePin(session, session.k));
  session.watch([...K, "pins"], () => {
    const [{ k }, { pins }] = [session, session.state];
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
  const { pins } = session.state;
  session.set({ pins: pins.includes(k) ? pins.filter((pin) => pin !== k) : rising([...pins, k]) });
}
