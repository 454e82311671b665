// A dendrogram whose vertical axis is k. Below the cut, branches take their cluster's colour.

import { fill, svg } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { clamp, kScale, sum } from "../ui/maths.js";
import { paint } from "../ui/palette.js";

/**
 * @import { Treetop } from "../api/types.js"
 * @import { Colouring } from "../layout/colouring.js"
 * @import { Size } from "../layout/discs.js"
 *
 * @typedef {object} Branch
 * @property {number} id Its cluster's id, which is the lowest of its leaves.
 * @property {number} size
 * @property {number} last The highest k at which it is whole.
 * @property {Branch[]} parts
 * @property {number} slot Its place among the leaves.
 *
 * @typedef {object} Shown
 * @property {number | null} k Without it, the leaves are the clusters, and heights have no numbers.
 * @property {number | null} emphasised
 * @property {Colouring} colours
 * @property {Map<number | null, string>} titles
 */

const MARGIN = { left: 38, right: 8, top: 4, bottom: 6 };
/** The room on either side of the cut, for the clusters' ids. */
const CLEARANCE = 9;
/** The least length of a leaf. */
const STEM = 14;
/** Ids that would be closer than this are left out. */
const BADGE_PITCH = 15;

/**
 * @param {SVGElement} chart
 * @param {Treetop} tree
 * @param {Shown} cut
 * @param {Size} size
 * @returns {(y: number) => number} The k of a cut at a height.
 */
export function drawTree(chart, tree, cut, { width, height }) {
  const leaves = tree.leaves.length;
  const [k, { emphasised, colours }] = [cut.k ?? leaves, cut];
  const root = grow(tree);
  const scale = kScale({ first: 1, last: leaves });
  const [across, down] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const levels = down - 2 * CLEARANCE - STEM;
  const y = (/** @type {number} */ at) =>
    MARGIN.top + levels * scale.place(at) + CLEARANCE * (1 + Math.sign(at - k));
  const cutY = y(k);
  const x = (/** @type {Branch} */ { slot }) => MARGIN.left + (across * (slot + 0.5)) / leaves;
  const foot = (/** @type {Branch} */ { parts, last }) =>
    parts.length ? y(last + 0.5) : MARGIN.top + down;
  /** @type {SVGElement[]} */
  const lines = [];
  /** @type {{ x: number, id: number }[]} */
  const badges = [];

  /** @type {(branch: Branch, parent: Branch | null, cluster: number | null) => void} */
  function visit(branch, parent, cluster) {
    const thickness = 1 + Math.min(6, across / leaves / 2) * Math.sqrt(branch.size / root.size);
    const line = (/** @type {string} */ d, /** @type {number | null} */ id) => {
      const faded = id !== null && emphasised !== null && id !== emphasised;
      lines.push(
        svg("path", {
          class: faded ? "branch faded" : "branch",
          d,
          "stroke-width": thickness,
          ...paint(colours.of(id)),
        }),
      );
    };
    const start = parent
      ? `M${x(parent)} ${foot(parent)}H${x(branch)}`
      : `M${x(branch)} ${MARGIN.top}`;
    const isCut = cluster === null && branch.last >= k;
    line(`${start}V${isCut ? y(k) : foot(branch)}`, cluster);
    if (isCut) {
      line(`M${x(branch)} ${y(k)}V${foot(branch)}`, branch.id);
      badges.push({ x: x(branch), id: branch.id });
    }
    for (const part of branch.parts) visit(part, branch, isCut ? branch.id : cluster);
  }
  visit(root, null, null);

  const ticks = scale.ticks(down).filter((tick) => Math.abs(y(tick) - cutY) > 12);
  const numbers = [
    ...ticks.map((tick) =>
      svg("text", { class: "level", x: MARGIN.left - 7, y: y(tick) }, whole(tick)),
    ),
    svg("path", { class: "cut", d: `M${MARGIN.left - 3} ${cutY}H${width}` }),
    svg("text", { class: "level current", x: MARGIN.left - 7, y: cutY }, whole(k)),
  ];
  const apart = badges.filter(({ id }) => id === emphasised);
  for (const badge of badges)
    if (apart.every((other) => Math.abs(other.x - badge.x) > BADGE_PITCH)) apart.push(badge);
  fill(
    chart,
    ...lines,
    ...(cut.k === null ? [] : numbers),
    ...apart.map((badge) => badgeAt(badge.x, cutY, badge.id, cut)),
  );
  return (at) =>
    scale.kAt((at - MARGIN.top - CLEARANCE - clamp(at - cutY, -CLEARANCE, CLEARANCE)) / levels);
}

/** @param {Treetop} tree */
function grow({ leaves, merges }) {
  /** @type {Branch[]} */
  const branches = leaves.map(({ id, size }, at) => ({
    id: id ?? at,
    size,
    last: leaves.length,
    parts: [],
    slot: 0,
  }));
  merges.forEach(([left, right, , size], at) => {
    const parts = [branches[left], branches[right]].sort((a, b) => a.id - b.id);
    branches.push({ id: parts[0].id, size, last: merges.length - at, parts, slot: 0 });
  });
  let next = 0;
  /** @param {Branch} branch */
  function number(branch) {
    branch.parts.forEach(number);
    branch.slot = branch.parts.length ? sum(branch.parts, ({ slot }) => slot) / 2 : next++;
    return branch;
  }
  return number(branches[branches.length - 1]);
}

/** @type {(x: number, y: number, id: number, cut: Shown) => SVGElement} */
function badgeAt(x, y, id, { colours, titles }) {
  const props = { class: "disc", transform: `translate(${x} ${y})`, ...paint(colours.of(id)) };
  return svg(
    "g",
    props,
    titles.has(id) && svg("title", {}, titles.get(id)),
    svg("circle", { r: 8 }),
    svg("text", { class: "id", "font-size": Math.min(9, 22 / String(id).length) }, String(id)),
  );
}
