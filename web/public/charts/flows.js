// A flow diagram: one column of clusters for each k, and ribbons for the nodes that pass on.

import { stackColumns } from "../layout/columns.js";
import { titlesOf } from "../state/load-attributes.js";
import { assign, fill, h, measure, svg } from "../ui/dom.js";
import {
  clusterName,
  compact,
  count,
  nodeCount,
  percent,
  shortTitle,
  whole,
} from "../ui/format.js";
import { paint } from "../ui/palette.js";
import { tooltip } from "../ui/tooltip.js";

/**
 * @import { Agreement, Partitions } from "../api/types.js"
 * @import { Colouring } from "../layout/colouring.js"
 * @import { Bar, Ribbon } from "../layout/columns.js"
 */

/** Thinner ribbons are faint, so that hundreds of them do not hide the main streams. */
const TRICKLE = 0.7;
const BAR_WIDTH = 30;
const MARGIN = { top: 24, right: 72, bottom: 32 };
/** The width of a usual letter, and the least that is worth a title. */
const [LETTER, LEAST_ROOM] = [6, 40];
/** How far below the columns the two measures stand. */
const MEASURE_ROWS = [15, 29];
const FATES = { whole: "stays whole", split: "splits off", reshuffled: "reshuffled", folded: "" };

/** @param {(ks: number[], k: number, cluster: number | null) => void} onChoose */
export function flowChart(onChoose) {
  const chart = svg("svg", { role: "img", "aria-label": "Flows of nodes between values of k" });
  const tip = tooltip();
  const waiting = h("span", { class: "pending" }, "Cutting");
  const element = h("div", { class: "frame flows" }, chart, waiting, tip.element);
  const size = measure(element, draw);
  /** @type {{ answer: Partitions, colours: Colouring } | null} */
  let shown = null;

  /** @type {(title: string, line: string) => Record<string, (event: PointerEvent) => void>} */
  const explained = (title, line) => ({
    onpointermove: (event) => tip.show(event, title, line),
    onpointerleave: tip.hide,
  });

  function draw() {
    if (!shown || size.width === 0) return;
    const { answer, colours } = shown;
    const height = size.height - MARGIN.top - MARGIN.bottom;
    const { columns, ribbons } = stackColumns(answer, height);
    const ks = columns.map(({ k }) => k);
    const pitch = (size.width - MARGIN.right - BAR_WIDTH) / Math.max(1, columns.length - 1);
    const titles = answer.partitions.map(({ profile }) => titlesOf(profile));
    /** @type {(id: number | null, column: number) => string} */
    const nameOf = (id, at) => (id === null ? "Smaller clusters" : clusterName(id, titles[at]));
    const bands = ribbons.map((ribbon) => {
      const [{ from, to, fate, size: nodes }, at] = [ribbon.flow, ribbon.column];
      const line = [count(nodes, "node"), FATES[fate]].filter(Boolean).join(", ");
      return assign(
        ribbonMark(ribbon, pitch, colours),
        explained(`${nameOf(from, at)} → ${nameOf(to, at + 1)}`, line),
      );
    });
    const stacks = columns.map(({ k, bars }, at) => {
      const isLast = at === columns.length - 1;
      const room = isLast ? MARGIN.right - 5 : pitch - BAR_WIDTH - 10;
      /** @param {Bar} bar */
      function beside({ id, size: nodes }) {
        const title = room >= LEAST_ROOM && titles[at].get(id);
        if (title) return shortTitle(title, Math.floor(room / LETTER));
        return isLast ? nodeCount(nodes) : "";
      }
      const marks = bars.map((bar) =>
        assign(barMark(bar, beside(bar)), {
          ...paint(colours.of(bar.id)),
          ...explained(
            `${nameOf(bar.id, at)}, at k = ${whole(k)}${bar.shortened ? ", not to scale" : ""}`,
            count(bar.size, "node"),
          ),
          onclick: () => onChoose(ks, k, bar.id),
        }),
      );
      const heading = svg(
        "text",
        { class: "column-title", y: -9 },
        pitch > 70 ? `k = ${whole(k)}` : compact(k),
      );
      return svg("g", { transform: `translate(${at * pitch})` }, heading, ...marks);
    });
    const roomy = pitch > 130;
    const measures = answer.agreement.map((agreement, at) =>
      agreementMark(agreement, (at + 0.5) * pitch + BAR_WIDTH / 2, height, roomy),
    );
    if (!roomy) measures.push(measureNames(size.width - MARGIN.right, height));
    const steps = answer.agreement.map(
      ({ from_k, to_k, nested }) =>
        `from k = ${from_k} to ${to_k}, ${percent(1 - nested)} are reshuffled`,
    );
    assign(chart, { "aria-label": `Flows of nodes: ${steps.join("; ") || "none"}` });
    fill(
      chart,
      svg("g", { transform: `translate(0 ${MARGIN.top})` }, ...bands, ...stacks, ...measures),
    );
    tip.hide();
  }

  /** @type {(answer: Partitions, colours: Colouring) => void} */
  function show(answer, colours) {
    shown = { answer, colours };
    draw();
  }
  /** @param {Colouring} colours */
  function recolour(colours) {
    if (shown && shown.colours !== colours) show(shown.answer, colours);
  }
  return { element, chart, show, recolour };
}

/** @type {(agreement: Agreement, x: number, y: number, roomy: boolean) => SVGElement} */
function agreementMark({ ari, nested }, x, y, roomy) {
  return svg(
    "g",
    { class: "agreement" },
    svg(
      "text",
      { class: "index", x, y: y + MEASURE_ROWS[0] },
      `${roomy ? "Agreement " : ""}${ari.toFixed(2)}`,
    ),
    svg(
      "text",
      { x, y: y + MEASURE_ROWS[1] },
      `${percent(1 - nested)}${roomy ? " reshuffled" : ""}`,
    ),
  );
}

/**
 * Where the measures have no room for their names, these stand once at the end of their rows.
 * @param {number} x
 * @param {number} y
 */
function measureNames(x, y) {
  const name = (/** @type {string} */ text, /** @type {number} */ row) =>
    svg("text", { x, y: y + MEASURE_ROWS[row] }, text);
  return svg("g", {}, ...["agreement", "reshuffled"].map(name));
}

/** @type {(ribbon: Ribbon, pitch: number, colours: Colouring) => SVGElement} */
function ribbonMark({ column, flow, from, to }, pitch, colours) {
  const [left, right] = [column * pitch + BAR_WIDTH, (column + 1) * pitch];
  const middle = (left + right) / 2;
  const curve = (/** @type {number} */ start, /** @type {number} */ x, /** @type {number} */ y) =>
    `C${middle} ${start} ${middle} ${y} ${x} ${y}`;
  const d =
    `M${left} ${from.y}${curve(from.y, right, to.y)}v${to.height}` +
    `${curve(to.y + to.height, left, from.y + from.height)}Z`;
  return svg("path", {
    class: `ribbon ${flow.fate}${from.height < TRICKLE ? " trickle" : ""}`,
    d,
    ...paint(colours.of(flow.fate === "folded" ? null : (flow.to ?? flow.from))),
  });
}

/**
 * @param {Bar} bar
 * @param {string} beside
 */
function barMark({ id, y, height, shortened }, beside) {
  const middle = y + height / 2;
  return svg(
    "g",
    { class: "block" },
    svg("rect", { y, width: BAR_WIDTH, height, rx: 2 }),
    shortened &&
      svg("path", {
        class: "break",
        d: `M0 ${y + height - 8}l${BAR_WIDTH} -6m0 -5L0 ${y + height - 13}`,
      }),
    height > 10 && svg("text", { class: "id", x: BAR_WIDTH / 2, y: middle }, String(id ?? "rest")),
    height > 10 && beside && svg("text", { class: "beside", x: BAR_WIDTH + 5, y: middle }, beside),
  );
}
