// Generated files. They are seeded, so opening one twice stores it once.

import { seededRandom } from "../ui/maths.js";

const HEADER = "source,target\n";

export const SAMPLES = [
  { name: "A company", about: "Twelve teams in three divisions", generate: company },
  { name: "An island's roads", about: "A mesh of junctions, around lakes", generate: roads },
  { name: "A million edges", about: "Twenty towns in four regions", generate: million },
  {
    name: "Rings and arcs",
    about: "A table of points in five shapes",
    kind: "points",
    generate: shapes,
  },
];

function company() {
  const random = seededRandom(7);
  const divisions = [
    ["Backend", "Mobile", "Data", "Security", "Design"],
    ["Retail", "Partners", "Marketing", "Support"],
    ["Finance", "Legal", "Hiring"],
  ];
  const people = divisions.flatMap((teams, division) =>
    teams.flatMap((team) => {
      const length = 22 + Math.floor(random() * 18);
      return Array.from({ length }, (_, at) => ({ name: `${team} ${at + 1}`, team, division, at }));
    }),
  );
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
  return [HEADER, ...rows];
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
  return rows;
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
  return ["x,y\n", ...rows];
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
  return [rows.join("")];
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
