// Nested levels of clusters, as a picture to zoom into.

import { asBlob, request } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { legend } from "../charts/legend.js";
import { blockName, drawLevels } from "../charts/level-blocks.js";
import { snapshotOf } from "../charts/snapshot.js";
import { nest } from "../layout/icicle.js";
import { TITLE_TRAITS, titlesOf } from "../state/load-attributes.js";
import { CUT } from "../state/session.js";
import { button, card, notice, sizeInput } from "../ui/controls.js";
import { ask } from "../ui/dialog.js";
import { fill, h, measure, svg } from "../ui/dom.js";
import { shortTitle, whole } from "../ui/format.js";
import { save, stemOf } from "../ui/save.js";
import { tooltip } from "../ui/tooltip.js";
import { freshness } from "./failures.js";

/**
 * @import { Partitions } from "../api/types.js"
 * @import { Levels } from "../charts/level-blocks.js"
 * @import { Block } from "../layout/icicle.js"
 * @import { Session } from "../state/session.js"
 */

/** The clusters of each level. */
const MOST_BLOCKS = 20_000;
const MEANING =
  "Each cluster lies within the one to its left, and is as tall as it has nodes. The stronger " +
  "its colour, the more of its edges stay inside. Click one to zoom in.";

/** @param {Session} session */
export function levelsCard(session) {
  const chart = svg("svg", { role: "group", "aria-label": "The clusters of each level" });
  const [tip, trail] = [tooltip(), h("nav", { class: "chips", "aria-label": "Zoom" })];
  const waiting = h("span", { class: "pending" }, "Cutting");
  const frame = h("div", { class: "frame" }, chart, waiting, tip.element);
  const caption = legend(session, "levels", () => snapshotOf(chart));
  const size = measure(frame, draw);
  /** @type {Levels | null} */
  let levels = null;
  let shown = "";
  const query = () => ({
    ...session.cut,
    max_size: session.state.level_size ?? session.cut.max_size,
  });
  const keys = /** @type {const} */ (["open", "level_size", "attributes", ...CUT]);
  const isCurrent = () =>
    !session.state.open.includes("levels") || session.keyOf(query()) === shown;
  const { mark, update } = freshness(session, frame, [...keys], isCurrent);

  /** @param {Block[]} path */
  function zoom(path) {
    if (levels) levels = { ...levels, path };
    draw();
  }
  function draw() {
    if (!levels || size.width === 0) return;
    const { path, titles } = levels;
    drawLevels(chart, levels, size, { tip, onZoom: zoom });
    const steps = path.map((block, at) =>
      button(shortTitle(blockName(block, titles), 24), () => zoom(path.slice(0, at + 1)), {
        "aria-pressed": at === path.length - 1,
        "data-key": at,
      }),
    );
    fill(trail, ...steps);
  }

  session.watch([...keys], async ({ level_size }, signal) => {
    if (isCurrent()) return;
    const wanted = query();
    const listing = { include: "clusters,profile", top: MOST_BLOCKS, traits: TITLE_TRAITS };
    /** @type {Partitions} */
    const { partitions } = await session
      .get("levels", { ...wanted, ...listing }, signal)
      .catch((error) => {
        // Such a button would change the view's limit, and not the card's own.
        if (level_size !== null && error instanceof Problem)
          error.choices = error.choices.filter((choice) => !choice.max_size);
        throw error;
      });
    const titles = partitions.map(({ profile }) => titlesOf(profile));
    levels = { ks: partitions.map(({ k }) => k), titles, path: [nest(partitions)] };
    shown = session.keyOf(wanted);
    caption.explain(
      MEANING,
      partitions.length === 1 && " The graph has one scale of its own; give a size to go finer.",
      partitions.some(({ rest }) => rest) &&
        ` Only the ${whole(MOST_BLOCKS)} largest of a level are drawn.`,
    );
    draw();
    update();
  });

  async function download() {
    const url = session.url("levels", { ...query(), format: "csv" });
    await request(url, { signal: session.signal }, asBlob).then(
      (file) => save(file, `${stemOf(session.place.title)}-levels.csv`),
      (error) => ask("The levels were not saved", [notice("error", error)]),
    );
  }
  const tools = h("div", { class: "row" }, sizeField(session), button("Save as CSV", download));
  return card("levels", "Levels", [trail, mark, tools], frame, caption.element);
}

/** @param {Session} session */
function sizeField(session) {
  const input = sizeInput((level_size) => session.set({ level_size }));
  session.watch(["level_size", "max_size"], ({ level_size, max_size }) => {
    input.value = String(level_size ?? "");
    input.placeholder = String(max_size ?? "any");
  });
  return h("label", { class: "row" }, "Divide down to", input, "nodes");
}
