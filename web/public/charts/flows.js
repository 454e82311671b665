// A flow diagram: one column of clusters for each k, and ribbons for the nodes that pass on.

import { stackColumns } from "../layout/columns.js";
import { assign, fill, h, measure, svg } from "../ui/dom.js";
import { compact, count, whole } from "../ui/format.js";
import { paint } from "../ui/palette.js";
import { tooltip } from "../ui/tooltip.js";

/**
 * @import { Partitions } from "../api/types.js"
 * @import { Session } from "../explore/session.js"
 * @import { Bar, Ribbon } from "../layout/columns.js"
 */

/** Thinner ribbons are faint, so that hundreds of them do not hide the main streams. */
const TRICKLE = 0.7;
const BAR_WIDTH = 30;
const MARGIN = { top: 24, right: 40 };

/** @param {Session} session */
export function flowChart(session) {
  const chart = svg("svg", { role: "img" });
  const tip = tooltip();
  const waiting = h("span", { class: "pending" }, "Cutting");
  const element = h("div", { class: "frame flows" }, chart, waiting, tip.element);
  const size = measure(element, draw);
  /** @type {Partitions | null} */
  let shown = null;

  /** @type {(title: string, nodes: number) => Record<string, (event: PointerEvent) => void>} */
  const explained = (title, nodes) => ({
    onpointermove: (event) => tip.show(event, title, count(nodes, "node")),
    onpointerleave: tip.hide,
  });

  function draw() {
    if (!shown || size.width === 0) return;
    const { columns, ribbons } = stackColumns(shown, size.height - MARGIN.top);
    const pitch = (size.width - MARGIN.right - BAR_WIDTH) / Math.max(1, columns.length - 1);
    const bands = ribbons.map((ribbon) => {
      const { from, to, size: nodes } = ribbon.flow;
      return assign(ribbonMark(ribbon, pitch), explained(`${nameOf(from)} → ${nameOf(to)}`, nodes));
    });
    const stacks = columns.map(({ k, bars }, at) => {
      const marks = bars.map((bar) =>
        assign(barMark(bar, at === columns.length - 1), {
          ...explained(
            `${nameOf(bar.id)} at k = ${whole(k)}${bar.shortened ? ", not to scale" : ""}`,
            bar.size,
          ),
          onclick: () => session.set({ k, cluster: bar.id, node: null }),
        }),
      );
      const title = svg(
        "text",
        { class: "column-title", y: -9 },
        pitch > 70 ? `k = ${whole(k)}` : compact(k),
      );
      return svg("g", { transform: `translate(${at * pitch})` }, title, ...marks);
    });
    assign(chart, {
      "aria-label": `Flows of nodes between k = ${columns.map(({ k }) => k).join(", ")}`,
    });
    fill(chart, svg("g", { transform: `translate(0 ${MARGIN.top})` }, ...bands, ...stacks));
    tip.hide();
  }

  /** @param {Partitions} answer */
  function show(answer) {
    shown = answer;
    draw();
  }
  return { element, show };
}

/** @param {number | null} id */
const nameOf = (id) => (id === null ? "Smaller clusters" : `Cluster ${id}`);

/**
 * @param {Ribbon} ribbon
 * @param {number} pitch
 */
function ribbonMark({ column, flow, from, to }, pitch) {
  const [left, right] = [column * pitch + BAR_WIDTH, (column + 1) * pitch];
  const middle = (left + right) / 2;
  const curve = (/** @type {number} */ start, /** @type {number} */ x, /** @type {number} */ y) =>
    `C${middle} ${start} ${middle} ${y} ${x} ${y}`;
  const d =
    `M${left} ${from.y}${curve(from.y, right, to.y)}v${to.height}` +
    `${curve(to.y + to.height, left, from.y + from.height)}Z`;
  return svg("path", {
    class: from.height < TRICKLE ? "ribbon trickle" : "ribbon",
    d,
    ...paint(flow.to ?? flow.from),
  });
}

/**
 * @param {Bar} bar
 * @param {boolean} sized Whether there is room beside it for its size.
 */
function barMark({ id, size, y, height, shortened }, sized) {
  const middle = y + height / 2;
  return svg(
    "g",
    { class: "block", ...paint(id) },
    svg("rect", { y, width: BAR_WIDTH, height, rx: 2 }),
    shortened &&
      svg("path", {
        class: "break",
        d: `M0 ${y + height - 8}l${BAR_WIDTH} -6m0 -5L0 ${y + height - 13}`,
      }),
    height > 8 && svg("text", { class: "id", x: BAR_WIDTH / 2, y: middle }, String(id ?? "rest")),
    height > 8 &&
      sized &&
      svg("text", { class: "size", x: BAR_WIDTH + 5, y: middle }, compact(size)),
  );
}
