// Edge lists whose clusters are known.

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
