// The picture of nested levels.

import assert from "node:assert/strict";
import { test } from "node:test";

import { icicle, nest } from "../public/layout/icicle.js";
import { seededRandom } from "../public/ui/maths.js";
import {
  assertAccessible,
  download,
  eventually,
  explore,
  press,
  settled,
  visit,
} from "./support/browser.js";
import { ringOfRings } from "./support/graphs.js";

test("levels are folded away, can be zoomed into by keyboard, and are saved", async (t) => {
  const { page, server, id } = await explore(t, ringOfRings(), "&objective=modularity");
  assert.equal(await page.locator(".level-block").count(), 0);
  await press(page, "Levels");
  await page.getByLabel("Divide down to").fill("4");
  await page.keyboard.press("Enter");
  const query = "levels?objective=modularity&max_size=4";
  const { partitions } = await server.get(`/${id}/${query}`);
  const all = partitions.flatMap(({ clusters }) => clusters);
  await eventually(() => page.locator(".level-block").count(), all.length);
  assert.ok(partitions.length > 1);
  await assertAccessible(page);

  const [largest] = partitions[0].clusters.toSorted((a, b) => b.size - a.size);
  const parts = partitions[1].clusters.filter(({ parent }) => parent === largest.id);
  const into = page.locator(".levels svg").getByRole("button", { expanded: false });
  await into.first().press("Enter");
  await eventually(() => into.count(), parts.length);
  const heights = await into
    .locator("rect")
    .evaluateAll((rects) => rects.map((one) => one.getBBox().height + 1));
  const whole = heights.reduce((a, b) => a + b);
  assert.deepEqual(
    heights.map((height) => Math.round((largest.size * height) / whole)),
    parts.map(({ size }) => size).sort((a, b) => b - a),
  );
  // The focus has stayed on the block, which now leads out again.
  await page.keyboard.press("Enter");
  await eventually(() => into.count(), partitions[0].k);

  const saved = await download(page, "Save as CSV");
  const table = await (await fetch(`${server.url}/v1/graphs/${id}/${query}&format=csv`)).text();
  assert.deepEqual([saved.name, saved.bytes.toString()], ["test-levels.csv", table]);
  await eventually(() => page.url(), /&open=levels&level_size=4$/);
  const narrow = await visit(t, page.url(), { viewport: { width: 340, height: 700 } });
  await settled(narrow);
  await narrow.locator(".level-block").first().waitFor();
  assert.equal(await narrow.evaluate(() => document.documentElement.scrollWidth), 340);
});

test("zooming reaches every cluster, however many and however small", () => {
  const random = seededRandom(8);
  const fine = Array.from({ length: 3000 }, (_, id) => ({
    id,
    parent: id % 3,
    size: Math.ceil(1e4 * random() ** 30),
  }));
  const coarse = [0, 1, 2].map((id) => ({
    id,
    parent: null,
    size: fine.reduce((total, { parent, size }) => total + (parent === id ? size : 0), 0),
  }));
  const reached = new Set();
  (function zoom(focus, depth) {
    assert.ok(depth < 10);
    const placed = icicle(focus, 400).filter(({ path }) => path.length === 1);
    assert.ok(placed.length < 100);
    if (placed.length > 0) assert.ok(Math.abs(placed.at(-1).y + placed.at(-1).height - 400) < 1e-6);
    for (const { path } of placed) {
      if (path[0].cluster) reached.add(path[0].cluster);
      zoom(path[0], depth + 1);
    }
  })(nest([{ clusters: coarse }, { clusters: fine }]), 0);
  assert.equal(reached.size, coarse.length + fine.length);
});
