// Points of many dimensions, their outliers, and how firmly each lies in its cluster.

import assert from "node:assert/strict";
import { test } from "node:test";

import { seededRandom } from "../public/ui/maths.js";
import {
  assertAccessible,
  drawing,
  eventually,
  findNode,
  settled,
  sizes,
  typeK,
  unfold,
  visit,
} from "./support/browser.js";
import { startServer } from "./support/server.js";

const DIMENSIONS = 12;

/** Three clouds that differ only in their last coordinates, and two points far from all. */
function clouds() {
  const random = seededRandom(4);
  const near = (axis, distance) =>
    Array.from(
      { length: DIMENSIONS },
      (_, at) => (at === axis ? distance : 0) + random() + random(),
    );
  const rows = [90, 70, 50].flatMap((length, c) =>
    Array.from({ length }, (_, n) => `p${c}n${n},${near(DIMENSIONS - 1 - c, 6)}\n`),
  );
  const header = Array.from({ length: DIMENSIONS }, (_, at) => `x${at}`);
  return `id,${header}\n${rows.join("")}far,${near(4, 30)}\nlost,${near(5, -30)}\n`;
}

const server = await startServer();
const id = await server.upload(clouds(), "name=clouds&kind=points");

test("points of many dimensions are drawn in two, each among its own and alike every time", async (t) => {
  const page = await visit(t, `${server.url}/#graph=${id}&k=3`);
  await settled(page, 3);
  await page.getByText("Longer distances and the axes mean nothing").waitFor();
  const { dots } = await drawing(page, "points");
  assert.equal(dots.length, 212);
  const nearest = (dot) =>
    dots
      .filter((other) => other !== dot)
      .reduce((a, b) =>
        Math.hypot(a.x - dot.x, a.y - dot.y) < Math.hypot(b.x - dot.x, b.y - dot.y) ? a : b,
      );
  assert.ok(dots.filter((dot) => nearest(dot).fill !== dot.fill).length <= 2);
  assert.equal(new Set(dots.map(({ x, y }) => `${x} ${y}`)).size, dots.length);
  await page.reload();
  await settled(page, 3);
  assert.deepEqual((await drawing(page, "points")).dots, dots);
});

test("outliers are left out and marked, and strength colours the doubtful points", async (t) => {
  const page = await visit(t, `${server.url}/#graph=${id}`);
  await unfold(page);
  await page.getByLabel("Leave out outliers").check();
  await eventually(() => sizes(page), [90, 70, 50]);
  await page.getByText("In no cluster: 2 outliers").waitFor();
  await settled(page, 3);
  const { dots, source } = await drawing(page, "points");
  assert.deepEqual([dots.length, source.match(/<polyline/g).length], [210, 2 * 2]);
  await findNode(page, "lost");
  await page.getByText("It is an outlier, so it is in no cluster.").waitFor();
  await page.getByRole("button", { name: "Close", exact: true }).click();
  await typeK(page, 999);
  await page.keyboard.press("Enter");
  await settled(page, 210);

  await typeK(page, 5);
  await page.getByLabel("Colour by").selectOption("strength");
  await page.locator(".colour-key", { hasText: "in its own cluster" }).waitFor();
  await settled(page, 5);
  const { strength } = await server.get(`/${id}/partitions/5?outliers=true&include=strength`);
  const doubtful = strength.filter((share) => share !== null && share < 0.9).length;
  assert.ok(doubtful > 0);
  const unsure = async () =>
    (await drawing(page, "points")).dots.filter(({ fill }) => fill !== "#3558cf").length;
  await eventually(unsure, doubtful);
  await assertAccessible(page);
  await eventually(() => page.url(), /&k=5&objective=ncut&outliers=true&colour=strength$/);
});
