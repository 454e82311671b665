// The blocks of nested levels, from the coarse on the left to the fine on the right.

import { icicle } from "../layout/icicle.js";
import { assign, fill, svg } from "../ui/dom.js";
import { count, leadersOf, nodeCount, nodeList, percent, shortTitle, whole } from "../ui/format.js";

/**
 * @import { Size } from "../layout/discs.js"
 * @import { Block } from "../layout/icicle.js"
 * @import { tooltip } from "../ui/tooltip.js"
 *
 * @typedef {object} Levels
 * @property {number[]} ks
 * @property {Map<number | null, string>[]} titles Those of each level.
 * @property {Block[]} path From the whole graph to the block that fills the picture.
 */

const [HEADING, GAP, PADDING] = [22, 3, 7];
/** The height of a line of text, and the width of a usual letter. */
const [LINE, LETTER] = [14, 6.3];
/** Narrower columns say nothing, so the finest levels wait for a zoom. */
const LEAST_WIDTH = 100;

/**
 * @param {Block} block
 * @param {Levels["titles"]} titles
 */
export function blockName({ cluster, level, parts }, titles) {
  if (!cluster) return level < 0 ? "All" : count(parts.length, "small cluster");
  return titles[level].get(cluster.id) ?? nodeList(leadersOf(cluster).slice(0, 3));
}

/**
 * @param {SVGElement} chart
 * @param {Levels} levels
 * @param {Size} size
 * @param {{ tip: ReturnType<typeof tooltip>, onZoom: (path: Block[]) => void }} handlers
 */
export function drawLevels(chart, { ks, titles, path }, size, { tip, onZoom }) {
  const [focus, room] = [path[path.length - 1], size.height - HEADING];
  const first = Math.max(0, focus.level);
  const columns = Math.min(ks.length - first, Math.max(2, Math.floor(size.width / LEAST_WIDTH)));
  const pitch = (size.width + GAP) / columns;
  const headings = ks.slice(first, first + columns).map((k, at) => {
    const text = `Level ${first + at}${pitch > 170 ? `: ${count(k, "cluster")}` : ` (${whole(k)})`}`;
    return svg("text", { class: "column-title", x: at * pitch, y: 12 }, text);
  });

  /** @type {(block: Block, y: number, height: number, to: Block[]) => SVGElement} */
  function mark(block, y, height, to) {
    const { cluster, size: nodes, level } = block;
    const [name, letters] = [blockName(block, titles), Math.floor((pitch - 2 * PADDING) / LETTER)];
    const hubs = cluster && titles[level].has(cluster.id) ? nodeList(leadersOf(cluster)) : "";
    const lines = [name, nodeCount(nodes), hubs].filter(Boolean);
    const isTall = height >= LINE * lines.length + PADDING;
    const isWide = letters >= name.length + lines[1].length + 3;
    const shown = isTall ? lines : height < LINE ? [] : [name];
    const aside = !isTall && isWide && svg("tspan", { dx: 8 }, lines[1]);
    const top = Math.min(PADDING, (height - 1 - LINE * shown.length) / 2) + LINE / 2;
    const inside = cluster ? `, ${percent(cluster.association)} inside` : "";
    const zoom = () => onZoom(to);
    const element = svg(
      "g",
      {
        class: cluster ? "level-block" : "level-block bundle",
        transform: `translate(${(level - first) * pitch} ${HEADING + y})`,
        "--share": (cluster?.association ?? 0) ** 2,
        onclick: zoom,
        onpointermove: (/** @type {PointerEvent} */ event) =>
          tip.show(event, name, `${count(nodes, "node")}${inside}`, hubs),
        onpointerleave: tip.hide,
      },
      svg("rect", {
        width: (cluster ? 1 : first + columns - level) * pitch - GAP,
        height: Math.max(0.5, height - 1),
        rx: 3,
      }),
      ...shown.map((line, at) =>
        svg("text", { x: PADDING, y: top + at * LINE }, shortTitle(line, letters), aside),
      ),
    );
    // The keyboard goes one step in or out at a time.
    if (to.length > path.length + 1) return element;
    return assign(element, {
      role: "button",
      tabindex: 0,
      "aria-expanded": block === focus,
      ...(shown.length === 0 && { "aria-label": name }),
      "data-key": cluster && `${level} ${cluster.id}`,
      onkeydown(/** @type {KeyboardEvent} */ event) {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        zoom();
      },
    });
  }
  const blocks = icicle(focus, room).flatMap(({ path: below, y, height }) => {
    const block = below[below.length - 1];
    return block.level < first + columns ? mark(block, y, height, [...path, ...below]) : [];
  });
  fill(chart, ...headings, focus.cluster && mark(focus, 0, room, path.slice(0, -1)), ...blocks);
  tip.hide();
}
