// Edge lists whose clusters are known.

import { seededRandom } from "../../public/ui/maths.js";

/**
 * A ring of cliques, each joined to the next by one edge. Node `c2n0` is the first of clique 2.
 * @param {number[]} sizes
 */
export function cliques(sizes) {
  const rows = sizes.flatMap((size, c) => {
    const nodes = Array.from({ length: size }, (_, n) => `c${c}n${n}`);
    const inside = nodes.flatMap((a, n) => nodes.slice(n + 1).map((b) => `${a},${b}\n`));
    return [...inside, `c${c}n0,c${(c + 1) % sizes.length}n1\n`];
  });
  return `source,target\n${rows.join("")}`;
}

/** Two large halves with a crumb that is cheaper to cut off, and a pair apart from it all. */
export function lopsided() {
  const ties = Array.from({ length: 40 }, (_, at) =>
    [2, 3, 4].map((step) => `c0n${at},c1n${(at + step) % 40}\n`).join(""),
  );
  const crumb = "abcde"
    .split("")
    .flatMap((a, at, all) => all.slice(at + 1).map((b) => `${a},${b}\n`));
  return `${cliques([40, 40])}${ties.join("")}${crumb.join("")}a,c0n0\nfar,away\n`;
}

/** Three rings of four cliques each, in a ring. Node `r1c2n0` is in clique 2 of ring 1. */
export function ringOfRings() {
  const rows = [0, 1, 2].map((r) => {
    const ring = cliques([6 + r, 6 + r, 6 + r, 6 + r]).replace("source,target\n", "");
    return `${ring.replaceAll("c", `r${r}c`)}r${r}c0n2,r${(r + 1) % 3}c2n3\n`;
  });
  return `source,target\n${rows.join("")}`;
}

/** Four groups that are hard to part, and a crumb that hangs on one edge. */
export function giantAndCrumb() {
  const ties = Array.from({ length: 4 * 30 }, (_, at) => {
    const [c, n] = [at % 4, at >> 2];
    const others = [1, 2, 3].flatMap((ahead) =>
      [2, 5, 9].map((step) => `c${(c + ahead) % 4}n${(n + step) % 30}`),
    );
    return others.map((other) => `c${c}n${n},${other}\n`).join("");
  });
  return `${cliques([30, 30, 30, 30])}${ties.join("")}a,b\nb,c\nc,d\nd,a\na,c\nb,d\na,c0n0\n`;
}

/**
 * Planted groups with a few edges between them. Node `g2n0` is the first of group 2.
 * @param {number[]} sizes
 * @param {[inside: number, between: number]} chances
 */
export function planted(sizes, [inside, between], random = seededRandom(1)) {
  const nodes = sizes.flatMap((length, g) => Array.from({ length }, (_, n) => [g, `g${g}n${n}`]));
  const rows = nodes.flatMap(([g, a], at) =>
    nodes
      .slice(at + 1)
      .flatMap(([h, b]) => (random() < (g === h ? inside : between) ? `${a},${b}\n` : [])),
  );
  return `source,target\n${rows.join("")}`;
}
