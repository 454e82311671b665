// Generated files. They are seeded, so opening one twice stores it once.

import { clamp, seededRandom } from "../ui/maths.js";

/**
 * @typedef {object} Sample
 * @property {string[]} rows
 * @property {string[]} [nodes] The rows of a table of nodes.
 * @property {import("../api/types.js").Query} [options]
 */

const HEADER = "source,target\n";

/** @type {{ name: string, about: string, generate: () => Sample }[]} */
export const SAMPLES = [
  { name: "A company", about: "Twelve teams in three divisions", generate: company },
  { name: "An island", about: "A mesh of roads around lakes", generate: roads },
  { name: "A million edges", about: "Twenty towns in four regions", generate: million },
  { name: "Rings and arcs", about: "A table of points in five shapes", generate: shapes },
  { name: "Tasting notes", about: "Six teas, scored in twelve ways", generate: teas },
];

const OFFICES = ["Lisbon", "Nairobi", "Oslo"];

/**
 * A staff number that does not give the team away. The modulus is prime, so none comes twice.
 * @param {number} at
 */
const staffNumber = (at) => `E${100 + ((at * 337) % 887)}`;

/** @param {() => number} random Gives a bell of mean 0 and deviation 1. */
const bell = (random) => 2 * (random() + random() + random() - 1.5);

function company() {
  const random = seededRandom(7);
  /** @type {Record<string, string[]>} */
  const divisions = {
    Product: ["Backend", "Mobile", "Data", "Security", "Design"],
    Sales: ["Retail", "Partners", "Marketing", "Support"],
    Operations: ["Finance", "Legal", "Hiring"],
  };
  const people = Object.entries(divisions)
    .flatMap(([division, teams]) =>
      teams.flatMap((team) => {
        const length = 22 + Math.floor(random() * 18);
        return Array.from({ length }, (_, at) => ({ team, division, at }));
      }),
    )
    .map((person, index) => ({ ...person, name: staffNumber(index) }));
  const rows = people.flatMap((a, index) =>
    people.slice(index + 1).flatMap((b) => {
      const inTeam = a.at === 0 ? 0.9 : 0.24;
      const chance =
        a.team === b.team
          ? inTeam
          : a.division === b.division
            ? 0.04 / divisions[a.division].length
            : 0.0007;
      return random() < chance ? [`${a.name},${b.name}\n`] : [];
    }),
  );
  /** @type {Record<string, number>} The years that are usual, where they are not 4. */
  const tenures = { Legal: 11, Finance: 8, Mobile: 2, Support: 1.5 };
  const nodes = people.map(({ name, team, division }) => {
    const tenure = (tenures[team] ?? 4) * Math.exp(0.35 * bell(random));
    const age = Math.round(24 + tenure + 14 * random());
    const office = OFFICES[Math.floor(random() * OFFICES.length)];
    return `${[name, team, division, office, tenure.toFixed(1), age]}\n`;
  });
  return { rows: [HEADER, ...rows], nodes: ["id,team,division,office,tenure,age\n", ...nodes] };
}

function roads() {
  const random = seededRandom(3);
  const [width, height] = [64, 42];
  const lakes = [
    [17, 14, 7],
    [40, 11, 5],
    [31, 29, 7],
    [50, 26, 5],
  ];
  /** @type {(x: number, y: number) => boolean} */
  const isLand = (x, y) =>
    Math.hypot(x / width - 0.5, y / height - 0.5) < 0.5 &&
    lakes.every(([east, south, radius]) => Math.hypot(x - east, y - south) > radius);
  const rows = [HEADER];
  for (let at = 0; at < width * height; at++) {
    const [x, y] = [at % width, Math.floor(at / width)];
    const ends = [[x + 1, y], [x, y + 1], ...(random() < 0.4 ? [[x + 1, y + 1]] : [])];
    for (const [east, south] of ends) {
      if (isLand(x, y) && isLand(east, south)) rows.push(`E${x} S${y},E${east} S${south}\n`);
    }
  }
  return { rows };
}

function shapes() {
  const random = seededRandom(2);
  const arcs = [
    { x: 0, y: 0, radius: 4, from: 0, turn: 2, points: 700 },
    { x: 0, y: 0, radius: 2.2, from: 0, turn: 2, points: 400 },
    { x: 0, y: 0, radius: 0.3, from: 0, turn: 2, points: 150 },
    { x: 8.2, y: -0.5, radius: 2.6, from: 0, turn: 1, points: 350 },
    { x: 10.8, y: 0.5, radius: 2.6, from: 1, turn: 1, points: 350 },
  ];
  const scatter = () => 0.36 * (random() + random() + random() - 1.5);
  const rows = arcs.flatMap(({ x, y, radius, from, turn, points }) =>
    Array.from({ length: points }, (_, at) => {
      const angle = Math.PI * (from + (turn * at) / points);
      const place = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      return `${place.map((value) => (value + scatter()).toFixed(3))}\n`;
    }),
  );
  return { rows: ["x,y\n", ...rows], options: { kind: "points" } };
}

function teas() {
  const random = seededRandom(5);
  const scores = "body,sweet,bitter,brisk,floral,fruity,grassy,malty,nutty,smoky,earthy,savoury";
  /** @type {[tea: string, cups: number, usual: number[]][]} */
  const kinds = [
    ["Assam", 150, [8, 4, 6, 8, 2, 3, 2, 8, 4, 3, 4, 2]],
    ["Darjeeling", 130, [4, 5, 4, 6, 7, 8, 3, 3, 3, 2, 2, 2]],
    ["Sencha", 140, [4, 4, 6, 5, 3, 2, 8, 2, 3, 2, 2, 8]],
    ["Oolong", 110, [5, 8, 2, 2, 8, 4, 4, 2, 6, 2, 2, 4]],
    ["Lapsang", 80, [7, 4, 4, 4, 2, 3, 2, 5, 5, 8, 5, 5]],
    ["Pu-erh", 90, [8, 6, 3, 2, 2, 3, 2, 4, 4, 3, 8, 6]],
  ];
  const cups = kinds.flatMap(([tea, length, usual]) =>
    Array.from({ length }, (_, at) => {
      // One cup of each tea was scored at random.
      const score = (/** @type {number} */ mean) =>
        at === 0 ? 10 * random() : clamp(mean + 0.9 * bell(random), 0, 10);
      return [tea, ...usual.map((mean) => score(mean).toFixed(1))];
    }),
  );
  const rows = cups.map((cup, at) => `Cup ${at + 1},${cup}\n`);
  return { rows: [`id,tea,${scores}\n`, ...rows], options: { kind: "points", columns: "-tea" } };
}

function million() {
  const random = seededRandom(11);
  const everyone = { from: 0, size: 125_000 };
  const rows = [HEADER];
  for (const region of divide(everyone, 4, random)) {
    for (const town of divide(region, 5, random)) {
      for (let node = town.from; node < town.from + town.size; node++) {
        // Each pair is drawn from one end only: ahead in the town, or back in earlier towns.
        const others = new Set();
        while (others.size < 8) {
          const draw = random();
          const first = draw < 0.0005 ? everyone.from : draw < 0.012 ? region.from : town.from;
          const ahead = Math.floor((town.size / 2) ** (random() ** 1.4));
          others.add(
            first < town.from
              ? first + Math.floor(random() * (town.from - first))
              : town.from + ((node - town.from + ahead) % town.size),
          );
        }
        rows.push([...others].map((other) => `${node},${other}\n`).join(""));
      }
    }
  }
  return { rows: [rows.join("")] };
}

/**
 * @param {{ from: number, size: number }} group
 * @param {number} parts
 * @param {() => number} random
 */
function divide({ from, size }, parts, random) {
  const inner = Array.from({ length: parts - 1 }, (_, at) => (at + 0.7 + 0.6 * random()) / parts);
  const bounds = [0, ...inner, 1].map((share) => from + Math.round(share * size));
  return bounds.slice(1).map((end, at) => ({ from: bounds[at], size: end - bounds[at] }));
}
